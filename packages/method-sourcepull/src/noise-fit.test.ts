import { expect, test } from "vitest";
import { editedCase, polar } from "../../../test/edited-case.support.js";
import {
  codesOf,
  expectReferenceCase,
  measure,
  repository,
  scratchFolder,
  testLab,
} from "../../../test/lab.support.js";
import { messagesOf, PARAMETERS, seriesOf } from "./pull.support.js";

const TRUTH = { nfMinDb: 1.2, rnOhm: 18, gammaOptRe: 0.3, gammaOptIm: 0.25 };
const STATES = [[0, 0], [0.35, 20], [0.35, 140], [0.35, 260], ...[0, 70, 150, 220, 290].map((angle) => [0.7, angle])];

function nfAt([size, angle], ohm = 50) {
  const [[x, y], { nfMinDb, rnOhm, gammaOptRe: re, gammaOptIm: im }] = [polar(size, angle), TRUTH];
  const excess = (4 * rnOhm * ((x - re) ** 2 + (y - im) ** 2)) / (ohm * ((1 + re) ** 2 + im ** 2) * (1 - size ** 2));
  return 10 * Math.log10(10 ** (nfMinDb / 10) + excess);
}

const HEAD = "Frequency (GHz),Magnitude,Angle (deg),NF (dB)";
const rowsOf = (ghz, states = STATES, ohm = 50) => states.map((state) => [ghz, ...state, nfAt(state, ohm)]);

function fit(head, rows, { table = {}, ...keys } = {}) {
  const cwd = scratchFolder({ "table.csv": [head, ...rows.map((row) => row.join())].join("\n") });
  const recipe = { method: "noise-fit", uncertainty: "off", ...keys, data: { table: { file: "table.csv", ...table } } };
  return measure(testLab({ cwd }), recipe);
}

function expectTruth({ results }, p = 0) {
  for (const column of PARAMETERS) expect(results[column][p], column).toBeCloseTo(TRUTH[column], 6);
}

test("de-embeds fixtures as ngspice does, and needs the gain for the output's", async () => {
  expect(codesOf(await expectReferenceCase("noise-fit-fixtures"))).toEqual([]);
  const spoilt = editedCase("noise-fit-fixtures");
  await expect(spoilt.run("referenceOhm: 75")).rejects.toThrow(/Fixtures need/);
  spoilt.replace("recipe.yaml", /dut: dut.s2p,? ?/, "");
  await expect(spoilt.run()).rejects.toThrow(/data.dut/);
});

test("the example's intervals hold ngspice's figures", async () => {
  const { truth } = editedCase("sourcepull-two-port");
  const { results } = await measure(testLab(), repository("examples", "noise-fit.yaml"));
  const errors = PARAMETERS.flatMap((column) =>
    truth[column].map((value, p) => Math.abs(results[column][p] - value) / results[`${column}U95`][p]),
  );
  // Of 24 values with 95 % intervals, about one lies outside, and none by three standard deviations.
  expect(errors.filter((error) => error > 1).length).toBeLessThanOrEqual(2);
  expect(Math.max(...errors)).toBeLessThan(1.5);
});

test("on the states of a source-pull near the chart's rim, it gives that method's intervals", async () => {
  const pull = editedCase("terminations-two-port");
  const pulled = await pull.run("");
  const [re, im, nf] = ["stateGammaRe", "stateGammaIm", "stateNfDb"].map((name) => seriesOf(pulled, name));
  const rows = nf.map((_, i) => [0.2, re[i][0], im[i][0], nf[i][0]]);
  const { results } = await fit("Frequency (GHz),Re,Im,NF (dB)", rows, { uncertainty: {} });
  for (const column of ["gammaOptReU95", "gammaOptImU95"])
    expect(Math.abs(Math.log2(results[column][0] / pulled.results[column][0])), column).toBeLessThan(1);
});

const rectangular = ([ghz, size, angle, nf]) => [ghz, ...polar(size, angle), nf];

test.each([
  [HEAD, (row) => row, {}],
  ["freq [GHz],|Γ|,∠Γ,NF", (row) => row, {}],
  [
    "Frequency (GHz),Noise Figure (dB),gamma_mag,gamma_phase (rad)",
    ([f, m, a, nf]) => [f, nf, m, (a * Math.PI) / 180],
    {},
  ],
  ["Frequency (GHz),Re(Gamma),Im(Gamma),NF (dB)", rectangular, {}],
  ["frequencyHz,gammaRe,gammaIm,nfDb", ([f, ...rest]) => rectangular([f * 1e9, ...rest]), {}],
  ["", rectangular, { gamma: "rectangular", frequencyUnit: "GHz" }],
  ["Frequency (GHz),Gain,a,b,c", ([f, ...rest]) => [f, 12, ...rest], { gamma: "polar", columns: ["a", "b", "c"] }],
])("reads a table headed %s", async (head, layout, table) => {
  expectTruth(await fit(head, rowsOf(2).map(layout), { table }));
});

test("takes any number of rows a frequency, in any order, at any reference", async () => {
  const rows = [...rowsOf(3, STATES.slice(2), 100), ...rowsOf(1, STATES.slice(0, 3), 100), ...rowsOf(2, STATES, 100)];
  const got = await fit(HEAD, rows, { referenceOhm: "100 ohm", uncertainty: {} });
  for (const p of [1, 2]) expectTruth(got, p);
  expect([got.results.nfMinDb[0], got.results.stateUsed9, got.results.stateNfDb9[2]]).toEqual([
    null,
    [null, 1, 0],
    null,
  ]);
  expect(codesOf(got)).toContain("too-few-states");
  expect(codesOf(got)).not.toContain("bad-state");
});

test("weighs rows by their stated scatter, which also sets the intervals", async () => {
  const rows = rowsOf(2).map((row, i) => (i === 5 ? [...row.with(3, row[3] + 1), 100] : [...row, 0.01]));
  const got = await fit(`${HEAD},Sigma (dB)`, rows);
  expect([got.results.nfMinDb[0], got.results.stateUsed6[0]]).toEqual([expect.closeTo(1.2, 5), 1]);
  const only = {
    sourcePower: "0 dB",
    receiverPower: "0 dB",
    noiseBandwidth: "0 %",
    reflection: 0,
    tunerRepeatability: 0,
  };
  const width = async (scatter) =>
    (await fit(HEAD, rowsOf(2), { table: { scatter }, uncertainty: only })).results.rnOhmU95[0];
  expect((await width("0.04 dB")) / (await width("0.01 dB"))).toBeCloseTo(4, 1);
});

test("names a bad row, and a row that nothing checks", async () => {
  const got = await fit(
    HEAD,
    rowsOf(2).map((row, i) => (i === 1 ? row.with(3, row[3] + 3) : row)),
  );
  expectTruth(got);
  expect(messagesOf(got, "bad-state")).toEqual([expect.stringMatching(/state 2 .* by 3.00 dB/)]);
  expect(messagesOf(await fit(HEAD, rowsOf(2, STATES.toSpliced(1, 3))), "unchecked-state")[0]).toContain("state 1");
});

test.each([
  [HEAD, rowsOf(2, STATES.slice(4)), /lie on one circle/],
  [
    HEAD,
    rowsOf(
      2,
      [-0.6, -0.2, 0, 0.3, 0.7].map((x) => [Math.abs(x), x < 0 ? 180 : 0]),
    ),
    /one circle \(or line\)/,
  ],
  [HEAD, [...rowsOf(2, STATES.slice(0, 3)), ...rowsOf(2, STATES.slice(0, 3))], /fewer than four distinct/],
  [HEAD, [...rowsOf(2), [2, 1.2, 0, 3]], /table.csv: row 10 of those at 2 GHz has \|Γ\| = 1.20/],
  ["Frequency (GHz),a,b,c", rowsOf(2), /do not show Γ.*`gamma: polar`/],
  [HEAD.replace("NF (dB)", "NF (K)"), rowsOf(2), /is in K/],
  [HEAD.replace("Magnitude", "Magnitude (dB)"), rowsOf(2), /as a plain number/],
])("refuses table %#", async (head, rows, reason) => {
  await expect(fit(head, rows)).rejects.toThrow(reason);
});
