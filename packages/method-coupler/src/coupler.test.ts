import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  behindLines,
  conjugate,
  editedCase,
  liveRecipe,
  networkOf,
  plus,
  polar,
  power,
  tableOf,
  times,
  worst,
} from "../../../test/edited-case.support.js";
import {
  codesOf,
  errorsOf,
  expectReferenceCase,
  mean,
  measure,
  repository,
  rms,
  testLab,
} from "../../../test/lab.support.js";

const TRACES = ["receivers.csv", "outputs.csv", "straight.csv", "crossed.csv"];
const kelvinOf = (dbm) => 10 ** (dbm / 10 - 3) / (1.380649e-23 * 1e6);

/** Seeded standard normal draws, by Box and Muller's transform. */
function normalDraws(seed, count) {
  const uniform = fc.sample(fc.noBias(fc.integer({ min: 1, max: 2 ** 30 })), { seed, numRuns: 2 * count });
  return Array.from({ length: count }, (_, i) => {
    const [u, v] = [uniform[2 * i] / 2 ** 30, uniform[2 * i + 1] / 2 ** 30];
    return Math.sqrt(-2 * Math.log(u)) * Math.cos(2 * Math.PI * v);
  });
}

/** The reference cases have perfect loads, and matched receivers where no file gives them. */
const MATCHED = "match: { loads: 0, receiver: 0 }";

describe("from files", () => {
  test.each(["low-cmrr", "noisy-tail", "shared-input", "perfect-hybrid", "mismatched"])(
    "matches ngspice on coupler-%s, with an interval at every frequency",
    async (name) => {
      const got = await expectReferenceCase(`coupler-${name}`);
      // Its Sdc21 is exactly zero, which has no value in decibels.
      const symmetric = name === "shared-input";
      const { results } = await editedCase(`coupler-${name}`).run(MATCHED);
      expect(results.nfDbU95.every((width) => width > 0.1 && width < 0.14)).toBe(true);
      expect(codesOf(got).filter((code) => code !== "imaginary-part-hidden")).toEqual(
        symmetric ? ["not-computable"] : [],
      );
    },
  );

  test("reports ngspice's common-mode noise and complex correlation", async () => {
    const { results } = await editedCase("coupler-low-cmrr").run();
    const amplifier = (extension) => repository("reference", "amplifiers", `uhf-low-cmrr.${extension}`);
    const [noise, network] = [tableOf(amplifier("noise.csv")), networkOf(amplifier("s4p"))];
    for (const [p, hertz] of results.frequencyHz.entries()) {
      const { s } = network.find((point) => point.hertz === hertz);
      const [c33, re, im, c44] = noise.find((row) => row[0] === hertz).slice(-4);
      const loads = (i, j) => plus(times(s[i][0], conjugate(s[j][0])), times(s[i][1], conjugate(s[j][1])));
      const both = (290 * (c33 + c44) + 296.5 * (loads(2, 2)[0] + loads(3, 3)[0])) / 2;
      const cross = [re, im].map((x, part) => 290 * x + 296.5 * loads(2, 3)[part]);
      expect(results.correlationReK[p]).toBeCloseTo(cross[0], 1);
      expect(results.correlationImK[p]).toBeCloseTo(cross[1], 1);
      expect(results.commonModeK[p]).toBeCloseTo(both + cross[0], 1);
      expect(results.differentialModeK[p]).toBeCloseTo(both - cross[0], 1);
    }
  });

  test("leaves the imaginary part empty behind a perfect hybrid, and says why", async () => {
    const { results, warnings } = await editedCase("coupler-perfect-hybrid").run();
    expect(new Set(results.correlationImK)).toEqual(new Set([null]));
    expect(results.commonModeK.every(Number.isFinite)).toBe(true);
    expect(warnings.find(({ code }) => code === "imaginary-part-hidden").message).toMatch(/does not need it/);
  });

  test("keeps its intervals while the hybrid's phase error passes the cut-off", async () => {
    const copy = editedCase("coupler-perfect-hybrid");
    copy.network("coupler.s3p", (s, p) => behindLines(s, [polar(1, 0), polar(1, p / 10), polar(1, 0)]));
    const { results, ...got } = await copy.run(MATCHED);
    const empty = (column) => column.map((x) => x === null);
    expect(new Set(empty(results.correlationImK))).toEqual(new Set([true, false]));
    expect(empty(results.correlationImKU95)).toEqual(empty(results.correlationImK));
    expect(Math.max(...results.nfDbU95) / Math.min(...results.nfDbU95)).toBeLessThan(1.03);
    expect(codesOf(got)).not.toContain("unphysical-trials");
  });

  test("`mismatch: ignore` is the thesis's [2.17], and over 1 dB off at 6 dB of return loss", async () => {
    const copy = editedCase("coupler-mismatched");
    const got = await copy.run("mismatch: ignore\nuncertainty: off");
    const [loads, outputs, straight, crossed] = TRACES.map((file) => tableOf(copy.path(file)));
    const room = 299;
    for (const [p, { s }] of networkOf(copy.path("coupler.s3p")).entries()) {
      const at = (table, column) => kelvinOf(table[p][column]) - kelvinOf(loads[p][column]) + room;
      const [p3, p4, g1, g2] = [at(outputs, 1), at(outputs, 2), power(s[2][0]), power(s[2][1])];
      const alphas = at(straight, 1) + at(crossed, 1) - (g1 + g2) * (p3 + p4) - 2 * (1 - g1 - g2) * room;
      expect(got.results.correlationReK[p]).toBeCloseTo(alphas / (4 * times(s[2][0], conjugate(s[2][1]))[0]), 3);
    }
    expect(worst(got.results.nfDb, copy.truth.nfDb)).toBeGreaterThan(1);
    expect(codesOf(got)).toContain("method-bias");
  });

  test("0.2 % of reading noise scatters coupler-mismatched by under 0.02 dB at every frequency", async () => {
    const [copy, runs, draws] = [editedCase("coupler-mismatched"), [], normalDraws(3, 30 * 6 * 21)];
    expect(rms(draws)).toBeCloseTo(1, 1);
    while (draws.length > 0) {
      for (const file of TRACES) {
        const original = repository("reference", "cases", "coupler-mismatched", file);
        copy.traces(file, (row) => row.map((dbm) => dbm + 10 * Math.log10(1 + 0.002 * draws.pop())), original);
      }
      runs.push((await copy.run()).results.nfDb);
    }
    const scatter = copy.truth.nfDb.map((truth, p) => rms(runs.map((run) => (run[p] ?? Number.NaN) - truth)));
    expect(Math.max(...scatter)).toBeLessThan(0.02);
    expect(Math.min(...scatter)).toBeGreaterThan(0.003);
  });

  test("a missing point is null with a warning, and the rest is kept", async () => {
    const copy = editedCase("coupler-low-cmrr");
    copy.traces("crossed.csv", (row, p) => (p === 4 ? ["NaN"] : row));
    const got = await copy.run("");
    expect(got.results.nfDb[4]).toBeNull();
    expect(worst(got.results.nfDb.toSpliced(4, 1), copy.truth.nfDb.toSpliced(4, 1))).toBeLessThan(0.002);
    expect(got.warnings.find(({ code }) => code === "reading-missing").message).toMatch(/crossed\.csv.*180 MHz/);
  });

  test("warns of readings that make the outputs more than fully correlated", async () => {
    const copy = editedCase("coupler-noisy-tail");
    for (const file of ["straight.csv", "crossed.csv"]) copy.traces(file, ([dbm]) => [dbm + 1]);
    expect(codesOf(await copy.run())).toContain("correlation-too-large");
  });
});

describe("live", () => {
  const sweep = { start: "100 MHz", stop: "500 MHz", points: 41 };

  test("reads uhf-low-cmrr to 0.05 dB RMS", async () => {
    const got = await measure(testLab(), repository("examples", "coupler.yaml"), { virtual: { dut: "uhf-low-cmrr" } });
    expect(rms(errorsOf(got, "uhf-low-cmrr"))).toBeLessThan(0.05);
    expect(codesOf(got)).toEqual(["simulated"]);
  });

  test("reads uhf-noisy-tail to 0.05 dB RMS, and `compare` shows the coupler-free method's 0.37 dB", async () => {
    const [lab, bench] = [testLab(), { virtual: { dut: "uhf-noisy-tail" } }];
    const exact = await measure(lab, liveRecipe("coupler", { sweep, uncertainty: {} }), bench);
    expect(rms(errorsOf(exact, "uhf-noisy-tail"))).toBeLessThan(0.05);
    const biased = await measure(lab, liveRecipe("coupler-free", { sweep, uncertainty: {} }), bench);
    const { columns, agree } = await lab.compare(exact.run, biased.run);
    expect(Math.abs(columns.nfDb.meanDifference - 0.37)).toBeLessThan(0.02);
    expect(agree).toBe(false);
  });

  test("a noise source calibrates the receivers, and a later run reuses that and the hybrid", async () => {
    const [lab, recipe] = [testLab(), liveRecipe("coupler", { receiverCalibration: "noise-source" })];
    const first = await measure(lab, recipe, "virtual");
    const again = { ...recipe, reuse: `run:${first.run}` };
    const { steps } = await lab.plan(again, { bench: "virtual" });
    expect(steps.map(({ reading }) => reading)).toEqual(["dut", "outputNoise", "straight", "crossed"]);
    const second = await measure(lab, again, { virtual: { dut: "uhf-low-cmrr" } });
    expect(Math.abs(mean(errorsOf(first, "uhf-high-cmrr")))).toBeLessThan(0.03);
    expect(rms(errorsOf(second, "uhf-low-cmrr"))).toBeLessThan(0.05);
  });
});
