import { existsSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bytesOf, expectClose, refusal } from "../formats.support.js";
import { readNetwork } from "../index.js";
import { parseTouchstone } from "./read.js";

const parse = (text: string, name = "a.s2p") => parseTouchstone(bytesOf(text), { name });
const realParts = (text: string, name?: string) => parse(text, name).s.data.filter((_, at) => at % 2 === 0);
const v2 = (options: string, ports: number, rest: string) =>
  `[Version] 2.1\n# ${options}\n[Number of Ports] ${ports}\n${rest}\n[End]\n`;
const pairs = (...values: number[]) => values.map((value) => `${value} 0`).join(" ");

describe("spellings of one two-port", () => {
  const body = "0.1 0 0 10 0.01 0 -1 0";
  test.each([
    ["plain", `# GHz S RI R 50\n0.12 ${body}\n`],
    ["any order and case", `  #r 50.0 ri s mhz\r\n120\t${body} ! note\r\n`],
    ["a bare R", `# GHz S RI R\n0.12 ${body}\n`],
    ["a complex R that is real", `# GHz S RI R (50+0j)\n0.12 ${body}\n`],
    ["defaults", "#\n.12 .1 0 10 90 .01 0 1 180"],
    ["decibels", "# kHz DB\r1.2E+005 -20 0 20 90 -40 0 0 -180\r\x1a"],
    ["wrapped", "# Hz RI\n120000000\n0.1 0 0\n! between\n\n10 0.01 0 -1 0\n"],
    ["commas between values", `# GHz, S, RI, R 50\n0.12,${body.replaceAll(" ", ",")}\n`],
    ["decimal commas", `# GHz S RI R 50,00\n0,12 ${body.replaceAll(".", ",")}\n`],
    ["Fortran and typography", "\uFEFF# GHz RI\n1.2D-1\u00a01d-1 0 0 10 0.01 0 \u22121 0\n"],
    ["12_21", v2("GHz RI", 2, "[two-port data order] 12_21\n[Network Data]\n0.12 0.1 0 0.01 0 0 10 -1 0")],
    [
      "an information block",
      v2(
        "GHz RI",
        2,
        `[Two-Port Data Order] 21_12\n[Begin Information]\n[Maker] x\n1 2\n[End Information]\n[Network Data]\n0.12 ${body}`,
      ),
    ],
  ])("%s", (_, text) => {
    for (const bytes of [bytesOf(text), Buffer.from(text, "utf16le")]) {
      const { network } = readNetwork(bytes, { name: "A.S2P" });
      expect([...network.frequencyHz]).toEqual([120e6]);
      expectClose(network.s.data, [0.1, 0, 0.01, 0, 0, 10, -1, 0]);
    }
  });
});

test("numbers are JavaScript's, exactly up to 15 digits", () => {
  const numbers = fc.tuple(fc.double({ min: -1e30, max: 1e30, noNaN: true }), fc.integer({ min: 1, max: 25 }));
  fc.assert(
    fc.property(numbers, fc.double({ min: 1e-6, max: 1e6, noNaN: true }), ([any, digits], usual) => {
      const [a, b] = [any.toPrecision(digits), usual.toPrecision(Math.min(digits, 15))];
      const { data } = parse(`# RI\n1 ${a} ${b}`, "a.s1p").s;
      expect(Math.abs(data[0] - Number(a))).toBeLessThanOrEqual(2e-15 * Math.abs(any));
      expect(data[1]).toBe(Number(b));
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test("-inf dB is zero", () => {
  expectClose(parse("# DB\n1 -inf 0 0 0 -Infinity 0 -1.#INF 0").s.data, [0, 0, 0, 0, 1, 0, 0, 0]);
});

// 50 Ω in series, then 50 Ω to ground. With 50 Ω ports: Zin = 75, Zout = 100/3, and S21 = 2·25/125.
describe.each([
  ["Z", [100, 50, 50, 50], [2, 1, 1, 1]],
  ["Y", [0.02, -0.02, -0.02, 0.04], [1, -1, -1, 2]],
  ["H", [50, -1, 1, 0.02], [1, -1, 1, 1]],
  ["G", [0.01, 0.5, -0.5, 25], [0.5, 0.5, -0.5, 0.5]],
])("%s-parameters of an L pad", (parameter, plain, normalised) => {
  const data = `[Two-Port Data Order] 21_12\n[Network Data]\n1 ${pairs(...plain)}`;
  test("are normalised in version 1 and not in version 2", () => {
    expectClose(realParts(`# ${parameter} RI R 50\n1 ${pairs(...normalised)}`), [0.2, 0.4, 0.4, -0.2]);
    expectClose(realParts(v2(`${parameter} RI R 50`, 2, data)), [0.2, 0.4, 0.4, -0.2]);
  });
  test("do not depend on the ports' references", () => {
    const text = v2(`${parameter} RI`, 2, `[Reference] 20\n75\n${data}`);
    expect(parse(text).referenceOhm).toEqual([20, 75]);
    expectClose(readNetwork(bytesOf(text), { name: "a.ts" }).network.s.data, [0.2, 0, 0.4, 0, 0.4, 0, -0.2, 0]);
  });
});

test("matrices go row by row, whole or as a triangle", () => {
  expectClose(
    realParts(`# RI\n1 ${pairs(1, 2, 3)}\n${pairs(4, 5, 6)}\n${pairs(7, 8, 9)}`, "a.txt"),
    [1, 2, 3, 4, 5, 6, 7, 8, 9],
  );
  const triangle = (format: string) =>
    v2("RI", 3, `[Matrix Format] ${format}\n[Network Data]\n1 ${pairs(1, 2, 3, 4, 5, 6)}`);
  expectClose(realParts(triangle("Lower")), [1, 2, 4, 2, 3, 5, 4, 5, 6]);
  expectClose(realParts(triangle("UPPER")), [1, 2, 3, 2, 4, 5, 3, 5, 6]);
});

test("version 1.1 gives each port its reference in the option line", () => {
  expect(parse(`# RI R 50 75\n1 ${pairs(0, 1, 1, 0)}`).referenceOhm).toEqual([50, 75]);
});

test("[Mixed-Mode Order] is undone with its polarity", () => {
  // Port 2 alone drives the differential mode of ports 3 (+) and 1 (−).
  const text = v2(
    "RI",
    3,
    `[Mixed-Mode Order] D3,1\nS2 C3,1\n[Network Data]\n1 ${pairs(0, Math.SQRT2, 0, 0, 0, 0, 0, 0, 0)}`,
  );
  expect(parse(text)).toMatchObject({ mixedModeOrder: ["D3,1", "S2", "C3,1"], referenceOhm: [100, 50, 25] });
  const { data } = readNetwork(bytesOf(text), { name: "a.ts" }).network.s;
  expectClose(
    data,
    [0, -1, 0, 0, 0, 0, 0, 1, 0].flatMap((value) => [value, 0]),
  );
});

describe("a noise block", () => {
  const network = `# GHz RI R 25\n1 ${pairs(0, 1, 1, 0)}\n2 ${pairs(0, 1)}\n${pairs(1, 0)}\n`;
  test.each([[[0.5, 1.5, 3]], [[2]], [[2, 3]], [[3, 4]]])("may stand at %j GHz", (gigahertz) => {
    const { frequencyHz, noise } = parse(network + gigahertz.map((at) => `${at} 10 0.5 90 0.4\n`).join(""));
    expect([...frequencyHz]).toEqual([1e9, 2e9]);
    expect([...(noise?.frequencyHz ?? [])]).toEqual(gigahertz.map((at) => at * 1e9));
    expectClose(
      [noise?.fMin, noise?.gammaOptRe, noise?.gammaOptIm, noise?.rnOhm].map((one) => Number(one?.[0])),
      [10, 0, 0.5, 10],
    );
  });
  test("has Rn in ohms in version 2, and is renormalised with the network", () => {
    const text = v2("RI R 100", 2, `[Network Data]\n1 ${pairs(0, 1, 1, 0)}\n[Noise Data]\n5 1 0 0 19`);
    const { noise } = readNetwork(bytesOf(text), { name: "a.ts" }).network;
    expectClose([noise?.rnOhm[0], noise?.gammaOptRe[0], noise?.referenceOhm].map(Number), [19, 1 / 3, 50]);
  });
});

test("frequencies are sorted, and a repeat that agrees counts once", () => {
  const { network, warnings } = readNetwork(bytesOf("# RI\n2 .2 0\n1 .1 0\n2 .201 0"), { name: "a.s1p" });
  expectClose(network.s.data, [0.1, 0, 0.2, 0]);
  expect(warnings.map(({ code }) => code)).toEqual(["frequency-order"]);
});

test.each([
  ["a.s1p", "# RI\n1 .1 0\n1 .5 0", /two records differ at 1 GHz/],
  ["a.s2p", "# RI\n1 .1 0\n2 .1 0\n3 .1 0", /line 2: .*rename the file to \.s1p/],
  ["a.s4p", `# RI\n${`1 ${pairs(0, 1, 1, 0)}\n`.repeat(8)}`, /line 2: .*rename the file to \.s2p/],
  ["a.s2p", `# RI\n1 ${pairs(0, 1, 1, 0)}\n2 0 0 1 0`, /line 3: .*needs 8 values.*has only 4/],
  ["a.s1p", "# RI\n1 0 0\n2 0\n3 0 0\n", /line 3: .*ends in the middle of line 4/],
  ["a.s1p", "# RI\n1 9.91E37 0", /line 2: "9.91E37" is an instrument's marker/],
  ["a.s1p", "# RI\n1 nan 0", /line 2: "nan" is not a number/],
  ["a.s1p", "# RI\n1 -inf 0", /line 2: "-inf" is not a number/],
  ["a.s1p", "# RI\n1 0.1.2 0", /line 2: "0.1.2" is not a number/],
  ["a.s1p", "# RI\n1 0 0\n# MA\n2 0 0", /line 3: a different option line/],
  ["a.s1p", "# GHz MHz\n1 0 0", /line 1: the option line contradicts itself/],
  ["a.s1p", "My amplifier\n# RI\n1 0 0", /line 1: .*start it with "!"/],
  ["a.s1p", "1 0 0", /no option line/],
  ["a.s1p", "# Z RI\n1 -1 0", /1 GHz give no finite S-parameters/],
  ["a.s1p", "# H RI\n1 1 0", /only for two-ports/],
  ["a.s1p", "", /no network data/],
  ["a.s999p", "# RI\n1 0 0", /limits of 1 to 128/],
  ["a.ts", v2("RI", 1, "[Number of Frequencies] 2\n[Network Data]\n1 0 0"), /is 2, but the file holds 1/],
  ["a.ts", v2("RI", 1, "[Number of Frequencies] 99999999999"), /line 4: more than the limit/],
  ["a.ts", v2("RI", 2, `[Network Data]\n1 ${pairs(0, 9, 0, 0)}`), /\[Two-Port Data Order\]/],
  ["a.ts", v2("RI", 2, `[Reference] 50\n[Network Data]\n1 ${pairs(0, 0, 0, 0)}`), /line 4: \[Reference\]/],
  [
    "a.ts",
    v2("RI", 2, `[Mixed-Mode Order] D1,2 D1,2\n[Network Data]\n1 ${pairs(0, 0, 0, 0)}`),
    /line 4: .*does not fit/,
  ],
  ["a.ts", v2("RI", 1, "[Sparse Matrix Mapping]"), /line 4: .*not a keyword/],
])("refuses %s holding %j", (name, text, message) => {
  expect(refusal(() => readNetwork(bytesOf(text), { name }))).toMatch(message);
});

const publicFiles = new URL("../../../../../../shared/public-files/", import.meta.url);
test("other people's files read as scikit-rf reads them", ({ skip }) => {
  if (!existsSync(publicFiles)) {
    console.log("Skipped: ../shared/public-files is not there.");
    skip();
  }
  const expected = JSON.parse(readFileSync(new URL("expected.json", publicFiles), "utf8"));
  for (const name of Object.keys(expected)) {
    const { firstS, tolerance = 1e-6, ...wanted } = expected[name];
    const { s, frequencyHz, referenceOhm, noise } = parseTouchstone(readFileSync(new URL(name, publicFiles)), { name });
    expect([name, s.points, referenceOhm, noise?.fMin.length ?? 0]).toEqual([
      name,
      wanted.points,
      wanted.referenceOhm,
      wanted.noisePoints,
    ]);
    expectClose([frequencyHz[0], frequencyHz[s.points - 1]], [wanted.firstHz, wanted.lastHz], 0.5);
    expectClose(s.data.subarray(0, 2 * s.rows * s.rows), firstS.flat(2), tolerance);
  }
});
