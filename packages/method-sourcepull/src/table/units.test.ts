import { expect, test } from "vitest";
import { codesOf, measure, scratchFolder, testLab } from "../../../../test/lab.support.js";

// F = Fmin + Rn/Gs·|Ys − Yopt|², which holds in any reference. Yopt = 10 mS is Γopt = 1/3 in 50 Ω, and 0 in 100 Ω.
const ADMITTANCES = [
  [0.02, 0],
  [0.005, 0],
  [0.012, -0.016],
  [0.06, 0],
  [0.012, 0.016],
  [0.009, -0.007],
  [0.03, 0.006],
];
const over = ([a, b], [c, d]) => [(a * c + b * d) / (c * c + d * d), (b * c - a * d) / (c * c + d * d)];

const ROWS = ADMITTANCES.map(([g, b]) => {
  const factor = 1.25 + (10 / g) * ((g - 0.01) ** 2 + b ** 2);
  const gammaIn = (ohm) => over([1 - g * ohm, -b * ohm], [1 + g * ohm, b * ohm]);
  return { y: [g, b], z: over([1, 0], [g, b]), gamma: gammaIn(50), gammaIn, factor, nf: 10 * Math.log10(factor) };
});
const polar = ([re, im], turn = 180) => [Math.hypot(re, im), (Math.atan2(im, re) * turn) / Math.PI];
const complex = ([re, im]) => `${re}${im < 0 ? "-" : "+"}${Math.abs(im)}j`;

function fit(head, cells, keys = {}) {
  const lines = [head.replace(/.*$/, "Freq (GHz),$&"), ...ROWS.map((row) => [2, ...cells(row)].join())];
  const cwd = scratchFolder({ "table.csv": lines.join("\n") });
  return measure(testLab({ cwd }), { method: "noise-fit", uncertainty: "off", data: { table: "table.csv" }, ...keys });
}

function expectTruth({ results }, gammaOpt) {
  const got = [results.nfMinDb, results.rnOhm, results.gammaOptRe, results.gammaOptIm].flat();
  expect(got).toEqual([10 * Math.log10(1.25), 10, gammaOpt, 0].map((value) => expect.closeTo(value, 6)));
}

test.each([
  ["Re,Im,Noise factor", ({ gamma, factor }) => [...gamma, factor]],
  ["Re,Im,NF (linear)", ({ gamma, factor }) => [...gamma, factor]],
  ["gammaRe,gammaIm,nfLin", ({ gamma, factor }) => [...gamma, factor]],
  ["Re,Im,Te (K)", ({ gamma, factor }) => [...gamma, 290 * (factor - 1)]],
  ["mag,phaseRad,NFdB", ({ gamma, nf }) => [...polar(gamma, Math.PI), nf]],
  [
    "Gamma mag (dB),Gamma angle (°),NF",
    ({ gamma, nf }) => [20 * Math.log10(polar(gamma)[0] || 1e-12), polar(gamma)[1], nf],
  ],
  ["Gamma,NF", ({ gamma, nf }) => [complex(gamma), `${nf} ± 0.05`]],
  ["Gs (mS),Bs (mS),NF", ({ y, nf }) => [...y.map((part) => part * 1000), nf]],
  ["Rs (Ω),Xs (Ω),NF", ({ z, nf }) => [...z, nf]],
  ["Re(Zs),Im(Zs),NF", ({ z, nf }) => [...z, nf]],
  ["Zs (ohm),NF", ({ z, nf }) => [complex(z), nf]],
  ["|Z| (ohm),Phase (deg),NF", ({ z, nf }) => [...polar(z), nf]],
  ["Re y (normalised),Im y (normalised),NF", ({ y, nf }) => [...y.map((part) => part * 50), nf]],
  ["# Z0 = 75 ohm\nRe,Im,NF", ({ gammaIn, nf }) => [...gammaIn(75), nf]],
])("reads a table headed %j", async (head, cells) => {
  expectTruth(await fit(head, cells), 1 / 3);
});

test("admittances are referred to the recipe's `referenceOhm`", async () => {
  expectTruth(await fit("Re Ys (S),Im Ys (S),NF", ({ y, nf }) => [...y, nf], { referenceOhm: 100 }), 0);
});

test("what a heading leaves open is refused or said", async () => {
  await expect(fit("Mag,Phase,NF", ({ gamma, nf }) => [...polar(gamma, Math.PI), nf])).rejects.toThrow(/radians/);
  await expect(fit("Re Ys,Im Ys,NF", ({ y, nf }) => [y[0] * 1000, y[1] * 1000, nf])).rejects.toThrow(/has no unit/);
  expect(codesOf(await fit("Re,Im,NF (bel)", ({ gamma, nf }) => [...gamma, nf]))).toContain("unit-unknown");
});
