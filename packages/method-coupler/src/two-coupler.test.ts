import { describe, expect, test } from "vitest";
import {
  behindLines,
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
  measure,
  repository,
  rms,
  testLab,
  truthOf,
} from "../../../test/lab.support.js";

/** A perfectly symmetric circuit has no Sdc21, which in decibels cannot be computed. */
const warningsOf = (got) => codesOf(got).filter((code) => code !== "not-computable");

function withModel(name, model) {
  const copy = editedCase(`two-coupler-${name}`);
  copy.replace("recipe.yaml", /model: .*/, `model: "${model}"`);
  return copy;
}

/** The classical equations, written out for one frequency. */
function classicalDb(model, { te, g, i, o, a, room }) {
  const [g1, g2] = [i, o].map(([x, y]) => power(x) + power(y));
  const entry = (row, col) => (model === "balanced" && row !== col ? [0, 0] : a[row][col]);
  const w = [0, 1].map((col) => plus(times(o[0], entry(0, col)), times(o[1], entry(1, col))));
  const [all, h] = [power(w[0]) + power(w[1]), power(plus(times(w[0], i[0]), times(w[1], i[1])))];
  const p = model === "balanced" ? 1 - g2 : 1 - power(plus(o[0], times([-1, 0], o[1]))) / 2;
  const kelvin =
    model === "ideal"
      ? g1 * (te - (room * (1 - g2)) / g) - room * (1 - g1)
      : (te * h - room * (all - h) - room * p) / all;
  return 10 * Math.log10(1 + kelvin / 290);
}

describe("from files", () => {
  test.each([
    ["ideal", []],
    ["balanced", []],
    ["fully-differential", []],
    ["no-vna", ["hybrids-unchecked"]],
    ["mismatched", ["hybrid-mismatch"]],
  ])("matches ngspice on two-coupler-%s", async (name, warnings) => {
    expect(warningsOf(await expectReferenceCase(`two-coupler-${name}`))).toEqual(warnings);
  });

  test.each(["ideal", "balanced", "fully-differential"])(
    "`model: %s` is the classical equation, also where that is wrong, and says so",
    async (model) => {
      const copy = withModel("mismatched", model);
      copy.replace("recipe.yaml", "mismatch: correct\n", "");
      const got = await copy.run();
      const [dut, input, output] = ["dut.s4p", "input-coupler.s3p", "output-coupler.s3p"].map(copy.path).map(networkOf);
      const [room, hot] = [296.5, 290 * (1 + 10 ** 1.542)];
      const [alone, all] = ["calibration.csv", "measurement.csv"].map((file) => {
        const [cold, on] = tableOf(copy.path(file))[0]
          .slice(1)
          .map((dbm) => 10 ** (dbm / 10));
        return { te: (hot - (on / cold) * room) / (on / cold - 1), rise: on - cold };
      });
      const g = all.rise / alone.rise;
      const [i, o, a] = [input[0].s.map((row) => row[2]), output[0].s[2], dut[0].s.slice(2)];
      expect(got.results.nfDb[0]).toBeCloseTo(classicalDb(model, { te: all.te - alone.te / g, g, i, o, a, room }), 9);
      expect(worst(got.results.nfDb, copy.truth.nfDb)).toBeGreaterThan(0.05);
      expect(codesOf(got)).toContain("mismatch-ignored");
    },
  );

  test.each([
    ["balanced", "fully-differential", ["cmrr-misfit"]],
    ["fully-differential", "balanced", ["cmrr-misfit"]],
    ["fully-differential", "ideal", ["hybrid-imbalance"]],
    ["balanced", "ideal", ["hybrid-imbalance", "cmrr-misfit"]],
  ])("warns when two-coupler-%s is read as %s", async (name, model, codes) => {
    const warnings = new Set(warningsOf(await withModel(name, model).run()));
    warnings.delete("gains-differ");
    expect([...warnings]).toEqual(codes);
  });

  test("warns of mode conversion, and of S-parameters that are another amplifier's", async () => {
    const copy = editedCase("two-coupler-ideal");
    copy.network("dut.s4p", (s) => behindLines(s, [[1, 0], polar(0.6, 10), [1, 0], [1, 0]]));
    expect(codesOf(await copy.run())).toEqual(expect.arrayContaining(["mode-conversion", "gains-differ"]));
  });

  test("the ideal model gives the gain with no S-parameters of the amplifier", async () => {
    const { sdd21Db } = (await editedCase("two-coupler-ideal").run()).results;
    const copy = editedCase("two-coupler-ideal");
    copy.replace("recipe.yaml", "dut: dut.s4p, ", "");
    const { results } = await copy.run();
    expect(worst(results.gainDb, sdd21Db)).toBeLessThan(0.001);
    expect(worst(results.nfDb, copy.truth.nfDb)).toBeLessThan(0.01);
    expect(results).not.toHaveProperty("cmrrDb");
  });

  test("one path a hybrid will do, with a warning", async () => {
    const copy = editedCase("two-coupler-no-vna");
    copy.replace("recipe.yaml", /, \w+-coupler-minus.csv/g, "");
    const got = await copy.run();
    expect(worst(got.results.nfDb, copy.truth.nfDb)).toBeLessThan(0.01);
    expect(codesOf(got)).toContain("one-hybrid-path");
  });

  test("counts a hybrid's measured noise apart from its loss, as [2.2] does", async () => {
    const copy = editedCase("two-coupler-no-vna");
    const [cold, hot] = tableOf(copy.path("calibration.csv"))[0]
      .slice(1)
      .map((dbm) => 10 ** (dbm / 10));
    const more = (40 * (hot - cold)) / (290 * (1 + 10 ** 1.542) - 301);
    const before = (await copy.run()).results.teK[0];
    for (const path of ["plus", "minus"])
      copy.traces(`input-coupler-${path}.csv`, (row) => row.map((dbm) => 10 * Math.log10(10 ** (dbm / 10) + more)));
    const got = await copy.run();
    // 40 K more at a path's output raises F1 by 40/(G1·T0), and [2.2] then lowers F by G1 times that.
    expect(got.results.teK[0]).toBeCloseTo(before - 40, 5);
    expect(codesOf(got)).toContain("hybrid-noise");
  });

  test.each([
    ["ideal", /model: .*\n/, "", /model.*ideal/s],
    ["balanced", "dut: dut.s4p, ", "", /needs the amplifier's S-parameters/],
    ["ideal", "inputCoupler: input-coupler.s3p, ", "", /input hybrid is unknown.*inputCouplerYFactor/],
    ["ideal", "model:", "mismatch: correct\nmodel:", /takes every part as matched/],
    ["balanced", "model:", "couplers: y-factor\nmodel:", /needs the hybrids' phases/],
    ["no-vna", /\[input-coupler.*\]/, "[calibration.csv]", /input hybrid has a gain of 3.01 dB/],
  ])("refuses two-coupler-%s with %s changed", async (name, from, to, message) => {
    const copy = editedCase(`two-coupler-${name}`);
    copy.replace("recipe.yaml", from, to);
    await expect(copy.run()).rejects.toThrow(message);
  });
});

describe("live", () => {
  test("the example reads the truth, and the gain that the VNA sees", async () => {
    const got = await measure(testLab(), repository("examples", "two-coupler.yaml"), "virtual");
    expect(rms(errorsOf(got, "uhf-high-cmrr"))).toBeLessThan(0.05);
    expect(worst(got.results.gainDb, got.results.sdd21Db)).toBeLessThan(0.2);
    expect(codesOf(got)).toEqual(["simulated"]);
  });

  test("with `couplers: y-factor` it needs no VNA, and a later run takes one step", async () => {
    const [lab, recipe] = [testLab(), liveRecipe("two-coupler", { model: "ideal", couplers: "y-factor" })];
    const first = await measure(lab, recipe, "virtual");
    const { readings } = await lab.show(first.run);
    expect(new Set(readings.flatMap(({ origin }) => Object.keys(origin.instruments ?? {})))).toEqual(
      new Set(["analyzer"]),
    );
    expect(rms(errorsOf(first, "uhf-high-cmrr"))).toBeLessThan(0.08);
    const again = liveRecipe("two-coupler", { model: "ideal", reuse: `run:${first.run}` });
    expect((await lab.plan(again, { bench: "virtual" })).steps.map(({ reading }) => reading)).toEqual(["measurement"]);
    const { results } = await measure(lab, again, { virtual: { dut: "uhf-noisy-tail" } });
    expect(worst(results.nfDb, truthOf("uhf-noisy-tail", "nfDb", results.frequencyHz))).toBeLessThan(0.15);
  });
});
