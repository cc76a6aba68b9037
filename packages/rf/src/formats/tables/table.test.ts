import { csvParseRows } from "d3-dsv";
import fc from "fast-check";
import { expect, test } from "vitest";
import { bytesOf } from "../formats.support.js";
import { readTable } from "./table.js";
import { writeCsv } from "./write-csv.js";

test("a table keeps its order, its repeats, and names that only look like units", () => {
  const text = "Frequency (GHz),c12_re,nf(1),NF [dB],angle (deg),note\n2,1,2,3,4,a\n1,5,6,7,8,b\n2,9,10,11,12,c\n";
  expect(readTable(bytesOf(text), { name: "a.csv" })).toEqual({
    frequencyHz: Float64Array.of(2e9, 1e9, 2e9),
    columns: [
      { name: "c12_re", values: Float64Array.of(1, 5, 9) },
      { name: "nf(1)", values: Float64Array.of(2, 6, 10) },
      { name: "NF", unit: "dB", values: Float64Array.of(3, 7, 11) },
      { name: "angle", unit: "deg", values: Float64Array.of(4, 8, 12) },
    ],
    warnings: [],
  });
});

test("written numbers read back exactly, and NaN as NaN", () => {
  const finite = fc.double({ min: -1e30, max: 1e30, noNaN: true }).map((value) => value + 0);
  const row = fc.tuple(finite.map(Math.abs), finite, fc.oneof(finite, fc.constant(Number.NaN)));
  fc.assert(
    fc.property(fc.array(row), (rows) => {
      const [frequencyHz, nfDb, rnOhm] = [0, 1, 2].map((at) =>
        Float64Array.from([...rows, [1, 2, 3]], (one) => one[at]),
      );
      const table = readTable(bytesOf(writeCsv({ frequencyHz, nfDb, rnOhm })), { name: "a.csv" });
      expect(table.frequencyHz).toEqual(frequencyHz);
      expect(table.columns).toEqual([
        { name: "nfDb", values: nfDb },
        { name: "rnOhm", values: rnOhm },
      ]);
    }),
    { seed: 4, numRuns: 200 },
  );
});

test("written text stays in its cell and is no formula under any separator", () => {
  const texts = fc.string({ unit: fc.constantFrom(...'=+-@\t\r\n",; a1') });
  fc.assert(
    fc.property(texts, (text) => {
      const csv = writeCsv({ [`x${text}`]: [text], last: [1] });
      const cells = csvParseRows(csv).map((row) => row.map((cell) => cell.replaceAll("'", "")));
      expect(cells).toEqual([
        [`x${text}`, "last"],
        [text, "1"],
      ]);
      expect(csv).not.toMatch(/(^|[;\t\r\n])[ "]*[=+\-@]/);
    }),
    { seed: 5, numRuns: 500 },
  );
  expect(writeCsv({ a: [-1, Number.NaN], b: ["=1+1", "ok"] })).toBe("a,b\n-1,'=1+1\n,ok\n");
});
