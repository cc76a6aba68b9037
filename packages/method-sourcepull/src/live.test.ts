import { distanceFromCircle } from "@noisewave/rf";
import { describe, expect, test } from "vitest";
import { scatterOf, timeOf } from "../../../benchmarks/sourcepull.mjs";
import { worst } from "../../../test/edited-case.support.js";
import { codesOf, errorsOf, mean, measure, testLab } from "../../../test/lab.support.js";
import { gammasOf, messagesOf, pullRecipe, seriesOf, worstShare } from "./pull.support.js";
import { idealStates } from "./tuner/constellations.js";

/** The inferred correlation reads the pair's common-mode noise as well, which is up to 0.16 dB. */
const WITH_BIAS = [0.2, 1.2, 0.03];
const TIGHT = [0.05, 0.8, 0.02];
const sizes = (got, p) => gammasOf(got, p).map((gamma) => Math.hypot(...gamma));

async function readingsOf(lab, { run }) {
  const { readings } = await lab.show(run);
  return readings.filter(({ origin }) => origin.run === run).map(({ name }) => name);
}

describe("on the virtual bench", () => {
  test("swept states are well spread at every frequency, and within maxGamma", async () => {
    const sweep = { start: "2 GHz", stop: "3 GHz", points: 11 };
    const [lab, recipe] = [testLab(), pullRecipe({ sweep, states: 15, maxGamma: 0.7 })];
    const got = await measure(lab, recipe, "virtual");
    expect(worstShare(got, "s-band", WITH_BIAS)).toBeLessThan(1);
    expect(codesOf(got)).toEqual(["simulated", "method-bias"]);
    expect(Math.max(...sizes(got, 10))).toBeLessThan(0.7);
    expect(Math.max(...sizes(got, 10))).toBeGreaterThan(0.67);
    for (const [p, distance] of got.results.circleDistance.entries()) {
      expect(distance / distanceFromCircle(idealStates(15, Math.max(...sizes(got, p))))).toBeGreaterThan(0.9);
    }
    expect((await lab.plan(recipe, { bench: "virtual" })).seconds / got.benchSeconds).toBeCloseTo(1, 1);
  });

  test("per-frequency tunes to listed reflections, and can measure the cascade", async () => {
    const listed = [
      [0, 0],
      [0.3, 10],
      [0.3, 190],
      [0.6, 45],
      [0.6, 135],
      [0.6, -135],
      [0.6, -45],
    ];
    const states = listed.map(([magnitude, angle]) => ({ magnitude, angle: `${angle} deg` }));
    const recipe = pullRecipe({ strategy: "per-frequency", states, cascade: "measured" });
    const got = await measure(testLab(), recipe, { virtual: { tuner: { firmware: "stm32", controllers: 1 } } });
    expect(worstShare(got, "s-band", WITH_BIAS)).toBeLessThan(1);
    const wanted = listed.flatMap(([size, angle]) =>
      [Math.cos, Math.sin].map((f) => size * f((angle * Math.PI) / 180)),
    );
    for (const p of [0, 1, 2]) expect(worst(gammasOf(got, p).flat(), wanted)).toBeLessThan(0.006);
  });

  test.each([true, false])("measured correlation has no bias, with crossOutputs %s", async (crossOutputs) => {
    const got = await measure(
      testLab(),
      pullRecipe({ correlation: "measured", samples: 100_000, crossOutputs }),
      "virtual",
    );
    expect(Math.abs(mean(errorsOf(got, "s-band", "nfMinDb")))).toBeLessThan(0.03);
    expect(worstShare(got, "s-band", TIGHT)).toBeLessThan(1);
    expect(codesOf(got)).toEqual(crossOutputs ? ["simulated"] : ["simulated", "method-bias"]);
  });

  test.each([
    ["sourcepull-couplers", "cold-source", "swept", "s-band"],
    ["sourcepull-couplers", "y-factor", "swept", "s-band"],
    ["sourcepull-two-port", "cold-source", "swept", "s-band-two-port"],
    ["sourcepull-two-port", "y-factor", "per-frequency", "s-band-two-port"],
  ])("%s by %s, %s, reads the truth", async (method, technique, strategy, amplifier) => {
    const got = await measure(testLab(), pullRecipe({ technique, strategy }, method), "virtual");
    expect(worstShare(got, amplifier, TIGHT)).toBeLessThan(1);
    expect(codesOf(got)).toEqual(["simulated"]);
  });

  test.each([
    [{ kind: "interference", instrument: "tuner", at: 55 }, "the amplifier"],
    [{ kind: "stuck-probe", at: 8 }, undefined],
  ])("survives %o", async (fault, whose) => {
    const got = await measure(testLab(), pullRecipe({ states: 10 }), { virtual: { faults: [fault] } });
    expect(worstShare(got, "s-band", WITH_BIAS)).toBeLessThan(1);
    expect(messagesOf(got, "bad-state")).toEqual(whose ? [expect.stringContaining(whose)] : []);
  });

  test("a probe that sticks under the amplifier is named", async () => {
    const states = [
      [0, 0],
      ...[0, 500, 1000, 1500, 2000].flatMap((at) => [
        [at, 3000 + at / 2],
        [at + 250, 5600 - at / 2],
      ]),
    ];
    const recipe = pullRecipe({ states: states.map(([carriage, probe]) => ({ carriage, probe })) });
    const lab = testLab();
    const first = await measure(lab, recipe, "virtual");
    expect((await readingsOf(lab, first)).join()).not.toContain("sweeps");
    const faults = [{ kind: "stuck-probe", at: 15 }];
    const got = await measure(lab, { ...recipe, reuse: `run:${first.run}` }, { virtual: { faults } });
    expect(messagesOf(got, "bad-state")[0]).toContain("the amplifier");
    expect(worstShare(got, "s-band", WITH_BIAS)).toBeLessThan(1);
  });
});

describe("later runs", () => {
  test("take the characterisation and the receivers, by `reuse` or by name", async () => {
    const lab = testLab();
    const first = await measure(lab, pullRecipe(), "virtual");
    const run = `run:${first.run}`;
    for (const keys of [{ reuse: run }, { data: { receivers: run, tunerCharacterisation: run } }]) {
      const got = await measure(lab, pullRecipe({ ...keys, states: 8 }), "virtual");
      expect((await readingsOf(lab, got)).join()).not.toMatch(/tunerCharacterisation|receiverNoise|receivers/);
      expect(worstShare(got, "s-band", WITH_BIAS)).toBeLessThan(1);
    }

    const { strategy, states, ...plain } = pullRecipe({ data: { receivers: run } }, "coupler-free");
    const figure = await measure(lab, plain, "virtual");
    expect(codesOf(figure)).not.toContain("receivers-guessed");
    expect(mean(errorsOf(figure, "s-band"))).toBeCloseTo(0.14, 1);

    const again = await measure(lab, { ...plain, method: "sourcepull", data: { dut: run, states: run } }, "virtual");
    expect(again.benchSeconds).toBe(0);
    expect(worst(again.results.nfMinDb, first.results.nfMinDb)).toBeLessThan(1e-9);

    // The receivers' pass of a room that was 20 K cooler.
    const data = { constellation: run, states: Array(7).fill({ receiverNoise: run }) };
    const warm = await measure(lab, pullRecipe({ ambient: "316.5 K", data }), "virtual");
    expect(worst(warm.results.receiverNfMinDb1, first.results.receiverNfMinDb1)).toBeLessThan(0.01);
  });

  test.each(["swept", "per-frequency"])(
    "refine narrows the intervals of %s, also across a resume",
    async (strategy) => {
      const [lab, sweep] = [testLab(), ["2 GHz", "2.2 GHz"]];
      const only = {
        sourcePower: "0 dB",
        receiverPower: "0 dB",
        noiseBandwidth: "0 %",
        reflection: 0,
        traceNoise: 0,
        transmission: "0 dB",
        transmissionPhase: "0 deg",
        connectors: "0 dB",
        ambient: "0 K",
        linearity: "0 dB",
        drift: "0 dB",
        compression: "0 dB",
      };
      const recipe = pullRecipe(
        { strategy, sweep, states: 5, uncertainty: only, match: { loads: 0 } },
        "sourcepull-two-port",
      );
      const reuse = `run:${(await measure(lab, recipe, "virtual")).run}`;
      const plain = await measure(lab, { ...recipe, reuse }, "virtual");
      const handle = lab.run({ ...recipe, refine: 3, reuse }, { bench: "virtual" });
      handle.events.subscribe((event) => event.type === "reading" && event.name === "states.5.tuner" && handle.stop());
      await expect(handle.done).rejects.toThrow();
      const { run } = await lab.resume("last").done;
      const refined = await measure(lab, { ...recipe, data: { dut: `run:${run.id}`, states: `run:${run.id}` } });
      expect(seriesOf(refined, "stateUsed").flat()).toEqual(Array(16).fill(1));
      expect(worstShare(refined, "s-band-two-port", TIGHT)).toBeLessThan(1);
      const narrowing = ["rnOhm", "gammaOptRe", "gammaOptIm"].map(
        (column) => mean(refined.results[`${column}U95`]) / mean(plain.results[`${column}U95`]),
      );
      // Three more states placed like the first five would give √(5/8).
      expect(mean(narrowing)).toBeLessThan(Math.sqrt(5 / 8));
    },
  );
});

test("swept scatters far less than the thesis's procedure, and its time hardly grows with the frequencies", async () => {
  const lab = testLab();
  const [thesis, swept] = [await scatterOf(lab, "thesis", 2, 3), await scatterOf(lab, "swept", 2, 3)];
  expect(thesis.scatter.rnOhm / swept.scatter.rnOhm).toBeGreaterThan(2);
  expect(thesis.scatter.gammaOpt / swept.scatter.gammaOpt).toBeGreaterThan(2);
  // The thesis's procedure needs at least 14 moves of 7 s in each of four passes, at every frequency.
  expect((await timeOf(lab, "swept", 201, 1)).measuring).toBeLessThan((201 * 4 * 14 * 7) / 100);
}, 120_000);
