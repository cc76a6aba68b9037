import { readFileSync, writeFileSync } from "node:fs";
import { runJson } from "@noisewave/core";
import { describe, expect, test } from "vitest";
import { editedCase, worst } from "../../../test/edited-case.support.js";
import { codesOf, expectReferenceCase, repository, testLab } from "../../../test/lab.support.js";

const FOUR_PORT = "noise-matrix-four-port";
const HYBRID = / {2}coupler:.*/s;
const UNEQUAL_PAIRS = / {2}- source: \[open.s1p, load.s1p\].*(?= {2}targetSource)/s;

const messageOf = ({ warnings }, code) => warnings.find((warning) => warning.code === code)?.message;
const inputEntries = (truth) => Object.keys(truth).filter((name) => /^c[12]\d/.test(name));

function twoPort() {
  const copy = editedCase("terminations-two-port");
  copy.replace("recipe.yaml", "sourcepull-two-port", "noise-matrix");
  return copy;
}

test.each([FOUR_PORT, "noise-matrix-three-port"])(
  "%s matches ngspice, with an interval on every entry",
  async (name) => {
    const got = await expectReferenceCase(name);
    expect(codesOf(got).filter((code) => !code.includes("assumed"))).toEqual([]);
    expect(got.results.physical).toEqual(got.results.frequencyHz.map(() => 1));
    const entries = Object.keys(got.results).filter((column) => /^c\d\d.*K$/.test(column));
    expect(entries).toHaveLength(name === FOUR_PORT ? 16 : 9);
    for (const entry of entries) expect(Math.min(...got.results[`${entry}U95`]), entry).toBeGreaterThan(1);
  },
);

test("a two-port needs no `ports`, and has ngspice's noise parameters", async () => {
  const copy = twoPort();
  const { results } = await copy.run();
  for (const [column, within] of Object.entries({ nfMinDb: 0.002, rnOhm: 0.05, gammaOptRe: 0.001, gammaOptIm: 0.001 }))
    expect(worst(results[column], copy.truth[column]), column).toBeLessThan(within);
  const fromPolar = results.gammaOptMag.map((size, p) => size * Math.sin((results.gammaOptDeg[p] * Math.PI) / 180));
  expect(worst(fromPolar, copy.truth.gammaOptIm)).toBeLessThan(0.001);
});

test("`reanalyze` tries another target, a resistance", async () => {
  const copy = twoPort();
  const lab = testLab();
  writeFileSync(copy.path("quick.yaml"), `uncertainty: off\n${readFileSync(copy.path("recipe.yaml"), "utf8")}`);
  const { run } = await lab.run(copy.path("quick.yaml")).done;
  const { results } = runJson(await lab.reanalyze(run.id, { "data.targetSource": "200 ohm" }).done);
  // F = Fmin + 4·Rn·|Γ − Γopt|²/(Z0·(1 − |Γ|²)·|1 + Γopt|²), with Γ = 0.6
  const { nfMinDb, rnOhm, gammaOptRe: re, gammaOptIm: im } = copy.truth;
  const factors = nfMinDb.map(
    (db, p) =>
      10 ** (db / 10) + (4 * rnOhm[p] * ((0.6 - re[p]) ** 2 + im[p] ** 2)) / (32 * ((1 + re[p]) ** 2 + im[p] ** 2)),
  );
  expect(
    worst(
      results.targetNfDb,
      factors.map((factor) => 10 * Math.log10(factor)),
    ),
  ).toBeLessThan(0.002);
  expect(
    worst(
      results.targetTeK,
      factors.map((factor) => 290 * (factor - 1)),
    ),
  ).toBeLessThan(0.5);
  // G = |S21|²·(1 − |Γ|²)/|1 − Γ·S11|²
  const gainsDb = readFileSync(copy.path("dut.s2p"), "utf8")
    .split("\n")
    .filter((line) => /^\d/.test(line))
    .map((line) => line.split(/\s+/).map(Number))
    .map(([, s11Re, s11Im, s21Re, s21Im]) => {
      return 10 * Math.log10((0.64 * (s21Re ** 2 + s21Im ** 2)) / ((1 - 0.6 * s11Re) ** 2 + (0.6 * s11Im) ** 2));
    });
  expect(worst(results.targetGainDb, gainsDb)).toBeLessThan(1e-6);
});

test("without a hybrid, C34 and the noise figures are empty, and the other entries are kept", async () => {
  const copy = editedCase(FOUR_PORT);
  copy.replace("recipe.yaml", HYBRID, "");
  const got = await copy.run();
  for (const column of ["c34ReK", "c34ImK", "nfDb", "commonModeNfDb", "nfMinDb", "targetNfDb"])
    expect(new Set(got.results[column]), column).toEqual(new Set([null]));
  for (const entry of inputEntries(copy.truth))
    expect(worst(got.results[entry], copy.truth[entry]), entry).toBeLessThan(2);
  expect(messageOf(got, "hidden-by-readings")).toMatch(/c34ImK, c34ReK.*`data.coupler`/);
});

test("a frequency at which the lines add nothing loses the noise parameters, and keeps its noise figure", async () => {
  const copy = twoPort();
  const whole = (await copy.run()).results;
  const firstRow = /^200000000.*/m;
  for (const end of ["open.s1p", "short.s1p", "open-output.csv", "short-output.csv"])
    copy.replace(`line${end}`, firstRow, firstRow.exec(readFileSync(copy.path(end), "utf8"))[0]);
  const got = await copy.run();
  for (const column of ["c12ImK", "gammaOptIm"])
    expect(got.results[column].map((value) => value === null).lastIndexOf(true), column).toBe(0);
  expect(worst(got.results.nfDb, whole.nfDb)).toBeLessThan(0.002);
  expect(messageOf(got, "hidden-by-readings")).toMatch(/Add these sources: line with open.*\(At 200 MHz\.\)/);
});

describe("bad input says what cannot be seen, and which source to add", () => {
  test("equal sources only", async () => {
    const copy = editedCase(FOUR_PORT);
    copy.replace("recipe.yaml", UNEQUAL_PAIRS, "");
    copy.traces("open-open.csv", (row, p) => (p === 5 ? ["NaN", "NaN"] : row));
    await expect(copy.run()).rejects.toThrow(/equal on the two inputs.*cannot show c11K.*Add these.*\[short, open\]/);
  });

  test("too few sources", async () => {
    const copy = twoPort();
    copy.replace("recipe.yaml", / {2}- \{source: lineopen.*/s, "");
    await expect(copy.run()).rejects.toThrow(/too few sources: 3.*c12ImK.*Add these sources: line with open\./);
  });

  test("a hybrid's readings without the hybrid", async () => {
    const copy = editedCase(FOUR_PORT);
    copy.replace("recipe.yaml", "  coupler: coupler.s3p\n", "");
    await expect(copy.run()).rejects.toThrow(/Give `data.coupler`/);
  });
});

describe("a spoilt reading", () => {
  test("is named and left out", async () => {
    const copy = editedCase(FOUR_PORT);
    copy.traces("short-load.csv", (row) => row.map((dbm) => dbm + 0.5));
    const got = await copy.run();
    expect(messageOf(got, "bad-state")).toMatch(/state 7 \(short-load.csv.*by 0.50 dB/);
    expect(new Set(got.results.stateUsed7)).toEqual(new Set([0]));
    for (const entry of inputEntries(copy.truth))
      expect(worst(got.results[entry], copy.truth[entry]), entry).toBeLessThan(0.1);
  });

  test("that too few states cannot single out makes the fit poor, and passes no limit", async () => {
    const copy = twoPort();
    copy.traces("open-output.csv", (row) => row.map((dbm) => dbm + 0.5));
    const got = await copy.run("uncertainty: { trials: 100 }\nlimits: [{ column: nfDb, max: 20 dB }]");
    expect(codesOf(got)).toContain("poor-fit");
    expect(got.verdict.outcome).not.toBe("pass");
  });

  test("through the hybrid, which no other reading checks, makes the matrix unphysical", async () => {
    const copy = editedCase(FOUR_PORT);
    for (const file of ["straight.csv", "crossed.csv"]) copy.traces(file, (row) => row.map((dbm) => dbm + 1));
    const got = await copy.run();
    expect(new Set(got.results.physical)).toEqual(new Set([0]));
    expect(codesOf(got)).toContain("unphysical-matrix");
  });
});

test("the written table holds ngspice's matrix in units of 290 K", async () => {
  const folder = repository("reference", "cases", "noise-matrix-three-port");
  const copy = editedCase("noise-matrix-three-port");
  writeFileSync(copy.path("quick.yaml"), `uncertainty: off\n${readFileSync(`${folder}/recipe.yaml`, "utf8")}`);
  const { files } = (await testLab().run(copy.path("quick.yaml")).done).result;
  expect(Object.keys(files)).toEqual(["noisewave-amplifier.s3p", "noisewave-amplifier.noise.csv"]);
  const [head, ...rows] = files["noisewave-amplifier.noise.csv"]
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  expect(head.join()).toBe("Frequency (Hz),c11,c12_re,c12_im,c13_re,c13_im,c22,c23_re,c23_im,c33");
  expect(
    worst(
      rows.map((row) => 290 * row[head.indexOf("c13_im")]),
      copy.truth.c13ImK,
    ),
  ).toBeLessThan(0.1);
});
