import fc from "fast-check";
import { expect, test } from "vitest";
import { isInputError } from "../errors.js";
import { readEnr, readNetwork, readTable, readTraces } from "./index.js";

const RUNS = 1500;
const PIECES = [
  ...'\n\r\t ,;.-+e019"#![]()\0\xff',
  "9.91E37",
  "1e999",
  "-inf",
  "[End]",
  "[Noise Data]\n",
  "R 0",
  " GHz",
  "END",
];
const edits = fc.array(
  fc.record({
    at: fc.nat(999),
    remove: fc.constantFrom(0, 0, 1, 1, 2, 9, 40, 999),
    insert: fc.constantFrom("", "", "", ...PIECES),
  }),
  { minLength: 1, maxLength: 4 },
);

/** Whatever is done to the text, `read` returns numbers that hold up or throws an InputError naming the file. */
function survives(name: string, text: string, read: (bytes: Uint8Array) => Float64Array): void {
  const outcomes = new Set<string>();
  fc.assert(
    fc.property(edits, (changes) => {
      const mutated = changes.reduce((now, { at, remove, insert }) => {
        const place = at % (now.length + 1);
        return now.slice(0, place) + insert + now.slice(place + remove);
      }, text);
      try {
        const frequencyHz = read(Buffer.from(mutated, "latin1"));
        expect(frequencyHz.length).toBeGreaterThan(0);
        expect(
          frequencyHz.every((hertz, at) => hertz >= 0 && hertz < Infinity && !(hertz <= frequencyHz[at - 1])),
        ).toBe(true);
        outcomes.add("read");
      } catch (error) {
        if (!isInputError(error)) throw error;
        expect(error.message).toMatch(new RegExp(`^${name}(, line \\d+)?: [^\\n]+\\.$`));
        expect(error.message).not.toMatch(/undefined|\[object/);
        outcomes.add("refused");
      }
    }),
    { seed: 6, numRuns: RUNS },
  );
  expect(outcomes.size).toBe(2);
}

test.each([
  ["a.s2p", "! note\n# GHz S DB R 50\n1 -9 1 8 2 -inf 0 -7 3\n2 -9 1 8 2\n-30 0 -7 3\n1 .7 .6 69 .38\n2 .8 .5 9 .4\n"],
  ["a.s1p", "# MHz S RI\n1 .1 .2\n! Port Impedance 30 -10\n2 .3 .4\n! Port Impedance 20 10\n"],
  [
    "a.ts",
    "[Version] 2.0\n# Y RI\n[Number of Ports] 3\n[Number of Frequencies] 1\n[Reference] 50\n50 75\n[Matrix Format] Lower\n" +
      "[Mixed-Mode Order] D1,2 C1,2 S3\n[Network Data]\n1 1 0\n2 0 3 0\n4 0 5 0 6 0\n[End]\n",
  ],
])("mutated Touchstone: %s", { timeout: 60_000 }, (name, text) => {
  survives(name, text, (bytes) => {
    const { network } = readNetwork(bytes, { name, reference: name === "a.s1p" ? "comments" : undefined });
    const { s, frequencyHz, noise } = network;
    expect(s.data.length).toBe(2 * frequencyHz.length * s.rows * s.rows);
    const numbers = [s.data, noise?.fMin, noise?.rnOhm, noise?.gammaOptRe, noise?.gammaOptIm];
    expect(numbers.every((values) => values?.every(Number.isFinite) ?? true)).toBe(true);
    return frequencyHz;
  });
});

test.each([
  ["a.csv", '!CSV\nBEGIN CH1_DATA\nFreq(Hz),"C,1(DBM)","D,1(DBM)"\n1e8,-98.8,-97.3\n2e8,-98.1,-97.2\nEND\n'],
  [
    "a.dat",
    "x-Unit;Hz;\ny-Unit;dBm;\nTrace;1;\nDetector;RMS;\nValues;2;\n100;-92,1;\n200;-92,2;\nTrace;2;\nValues;2;\n100;-9;\n200;-8;\n",
  ],
  ["a.txt", "Title\n\nNo\tFreq\tre:a\tim:a\n\tMHz\tV\tV\n1\t900\t1,3\t-2\n2\t1.000\t1,4\t3\n"],
])("mutated traces: %s", { timeout: 60_000 }, (name, text) => {
  survives(name, text, (bytes) => {
    const { frequencyHz, traces } = readTraces(bytes, { name });
    expect(
      traces.every(
        ({ watts }) => watts.length === frequencyHz.length && !watts.some((value) => value <= 0 || value > 1e5),
      ),
    ).toBe(true);
    return frequencyHz;
  });
});

test("mutated ENR files and tables", { timeout: 60_000 }, () => {
  const [name, text] = ["a.enr", "[Filetype ENR]\n! Frequency ENR\n0.01 GHz, 15.31 dB\n1e9 15.2\n2000 MHz 15.0\n"];
  survives(name, text, (bytes) => readEnr(bytes, { name }).frequencyHz);
  survives(name, text, (bytes) => readTable(bytes, { name }).frequencyHz.subarray(0, 1));
});
