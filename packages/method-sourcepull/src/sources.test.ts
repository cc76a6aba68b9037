import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  editedCase,
  networkOf,
  plus,
  polar,
  power,
  refusedRun,
  times,
  worst,
} from "../../../test/edited-case.support.js";
import {
  codesOf,
  errorsOf,
  expectReferenceCase,
  measure,
  repository,
  scratchFolder,
  testLab,
} from "../../../test/lab.support.js";
import { ROOM_K, readingAt, TRUTH, touchstone } from "./circuits.support.js";
import { messagesOf, PARAMETERS, pullRecipe, seriesOf, worstShare } from "./pull.support.js";

test("terminations-two-port holds against ngspice, with no tuner in its budget", async () => {
  expect(codesOf(await expectReferenceCase("terminations-two-port"))).toEqual(["unchecked-state"]);
  const lab = testLab();
  const { run } = await measure(lab, editedCase("terminations-two-port").path("recipe.yaml"));
  const rows = (await lab.budget(run, "rnOhm")).contributions.map(({ name }) => name);
  expect([rows.includes("sourceRepeatability"), rows.includes("tuner")]).toEqual([true, false]);
});

test("a tuner's device side as a `source` gives what the tuner gives", async () => {
  const spoilt = editedCase("sourcepull-transistors");
  const tuned = await spoilt.run();
  spoilt.replace("recipe.yaml", /tuner: (\S+),/g, "source: {file: $1, ports: [3, 4]},");
  const got = await spoilt.run();
  for (const column of PARAMETERS) expect(worst(got.results[column], tuned.results[column])).toBeLessThan(1e-9);
});

describe("a differential input with a single output", () => {
  // The two-port of `readingAt` behind an ideal balun, whose common mode is matched. The receiver is matched and noiseless.
  const HERTZ = [1e8, 2e8];
  const GAIN = 10;
  const S11 = [0.1, -0.15];
  const real = (x) => [x, 0];
  const half = (sign) => times(real(sign / 2), S11);
  const forward = (sign) => real((sign * GAIN) / Math.SQRT2);
  const watts = (kelvin) => `Frequency (Hz),Power (W)\n${HERTZ.map((f) => `${f},${kelvin * 1.380649e-17}`).join("\n")}`;
  const GAMMAS = [real(0), real(1), real(-1), polar(0.98, 90), polar(0.98, -90), polar(0.5, 40)];
  const lines = (rows) => HERTZ.map((f) => `${f} ${rows.map((row) => row.flat().join(" ")).join("\n")}`);
  const none = real(0);
  const root = (sign) => real(sign * Math.SQRT1_2);
  const threePort = (rows) => ["# Hz S RI R 50", ...lines(rows), ""].join("\n");

  function run(method, sourceOf, data = {}, more = []) {
    const cwd = scratchFolder({
      "dut.s3p": threePort([
        [half(1), half(-1), none],
        [half(-1), half(1), none],
        [forward(1), forward(-1), none],
      ]),
      "hybrid.s3p": threePort([
        [none, none, root(1)],
        [none, none, root(-1)],
        [root(1), root(-1), none],
      ]),
      "rx.s1p": touchstone(HERTZ, () => none),
      "rx.csv": watts(ROOM_K + 100),
    });
    const states = GAMMAS.map((gamma, i) => {
      writeFileSync(
        join(cwd, `${i}.s1p`),
        touchstone(HERTZ, () => gamma),
      );
      writeFileSync(join(cwd, `${i}.csv`), watts(GAIN ** 2 * readingAt(gamma) + 100));
      return { source: sourceOf(`${i}.s1p`), outputNoise: `${i}.csv` };
    });
    return measure(testLab({ cwd }), {
      method,
      ambient: `${ROOM_K} K`,
      noiseBandwidth: "1 MHz",
      ports: { input: [1, 2], output: [3] },
      uncertainty: { trials: 100 },
      data: { dut: "dut.s3p", receivers: ["rx.s1p"], receiverNoise: "rx.csv", states: [...states, ...more], ...data },
    });
  }
  const pair = (file) => [file, file];

  test.each([
    ["sourcepull", pair, {}],
    ["sourcepull-couplers", (file) => file, { inputCoupler: "hybrid.s3p" }],
  ])("works with %s, on ideal opens and shorts too", async (method, sourceOf, data) => {
    const got = await run(method, sourceOf, { ...data, targetSource: "400 ohm" });
    const { results } = got;
    const truth = { ...TRUTH, rnOhm: 2 * TRUTH.rnOhm };
    for (const column of PARAMETERS) expect(results[column][0], column).toBeCloseTo(truth[column], 6);
    expect(results.rnOhmU95[0]).toBeLessThan(3);
    expect([results.gainDb[0], results.sdd11Db[0]]).toEqual(
      [20, 10 * Math.log10(power(S11))].map((x) => expect.closeTo(x, 6)),
    );
    const loop = power(plus(real(1), times(real(-0.6), S11)));
    expect(results.targetGainDb[0]).toBeCloseTo(10 * Math.log10((GAIN ** 2 * 0.64) / loop), 6);
    expect(results.targetTeK[0]).toBeCloseTo((readingAt(real(0.6), 0) * loop) / 0.64, 4);
    expect(codesOf(got)).not.toContain("method-bias");
  });

  test("leaves out a state whose two sources differ, and doubts such a target", async () => {
    const unlike = ["1.s1p", "0.s1p"];
    const got = await run("sourcepull", pair, { targetSource: unlike }, [{ source: unlike, outputNoise: "1.csv" }]);
    expect(messagesOf(got, "unbalanced-state")).toEqual([expect.stringMatching(/state 7.*noise-matrix/)]);
    expect(codesOf(got)).toContain("target-unbalanced");
    expect(got.results.nfMinDb[0]).toBeCloseTo(TRUTH.nfMinDb, 6);
  });

  test("needs a source for both inputs", async () => {
    await expect(run("sourcepull", (file) => file)).rejects.toThrow(/Give a pair/);
  });
});

test.each([
  ["source: open.s1p, ", "", /data.states\[1\] has no `source` or `tuner`/],
  ["source: open.s1p, ", "source: open.s1p, tuner: dut.s2p, ", /must be passive|has both/],
  [/source: \w+.s1p/g, "source: load.s1p", /fewer than four distinct states.*an open/],
  [/^ {2}- \{source: line.*\n/gm, "", /has 3 in its list.*an open behind a line/],
])("%s as %s is refused", async (from, to, reason) => {
  const spoilt = editedCase("terminations-two-port");
  spoilt.replace("recipe.yaml", from, to);
  await expect(spoilt.run()).rejects.toThrow(reason);
});

describe("live", () => {
  const kitRecipe = (sources, method, keys = {}) =>
    pullRecipe({ sources, strategy: undefined, states: undefined, ...keys }, method);

  test.each([
    ["sourcepull", "switch", "s-band", { correlation: "measured", samples: 100_000 }],
    ["sourcepull-couplers", "terminations", "s-band", {}],
    ["sourcepull-two-port", "terminations", "s-band-two-port", {}],
  ])("%s with `sources: %s` reads the truth", async (method, sources, amplifier, keys) => {
    const got = await measure(testLab(), kitRecipe(sources, method, keys), "virtual");
    expect(worstShare(got, amplifier, [0.05, 0.8, 0.02])).toBeLessThan(1);
    expect(seriesOf(got, "stateUsed")).toHaveLength(sources === "switch" ? 6 : 5);
  });

  test.each([
    ["sourcepull", "switch"],
    ["sourcepull-couplers", "terminations"],
  ])("%s with `sources: %s` reads the noise figure of an amplifier with one output", async (method, sources) => {
    const keys = { sweep: ["300 MHz", "400 MHz"], ports: { input: [1, 2], output: [3] } };
    const got = await measure(testLab(), kitRecipe(sources, method, keys), { virtual: { dut: "uhf-single-output" } });
    expect(worst(errorsOf(got, "uhf-single-output"), [0, 0])).toBeLessThan(0.05);
  });

  test("a two-path tuner serves an amplifier with one output", async () => {
    // s-band with its second output on a load.
    const folder = scratchFolder();
    const points = networkOf(repository("reference", "amplifiers", "s-band.s4p"));
    const rows = points.map(
      ({ hertz, s }) =>
        `${hertz} ${s
          .slice(0, 3)
          .map((row) => row.slice(0, 3).flat().join(" "))
          .join("\n")}`,
    );
    writeFileSync(join(folder, "a.s3p"), ["# Hz S RI R 50", ...rows, ""].join("\n"));
    const table = readFileSync(repository("reference", "amplifiers", "s-band.noise.csv"), "utf8")
      .trim()
      .split("\n");
    const kept = table[0].split(",").map((heading) => !heading.includes("4"));
    writeFileSync(
      join(folder, "a.noise.csv"),
      table.map((line) => line.split(",").filter((_, k) => kept[k])).join("\n"),
    );
    const bench = { virtual: { dut: { s: join(folder, "a.s3p"), noise: join(folder, "a.noise.csv") } } };
    const ports = { input: [1, 2], output: [3] };
    const { strategy, states, ...plain } = pullRecipe({ ports }, "cold-source");
    const figure = await measure(testLab(), plain, bench);
    const got = await measure(testLab(), pullRecipe({ ports }), bench);
    expect(worst(got.results.nfDb, figure.results.nfDb)).toBeLessThan(0.05);
  });

  test("`reuse` takes the kit and the receivers", async () => {
    const lab = testLab();
    const recipe = kitRecipe("switch", "sourcepull-two-port");
    const first = await measure(lab, recipe, "virtual");
    const { steps } = await lab.plan({ ...recipe, reuse: `run:${first.run}` }, { bench: "virtual" });
    expect(steps.map(({ reading }) => reading).join()).not.toMatch(/kit\.switch\.|receiverNoise/);
    const again = await measure(lab, { ...recipe, reuse: `run:${first.run}` }, "virtual");
    expect(worstShare(again, "s-band-two-port", [0.05, 0.8, 0.02])).toBeLessThan(1);
  });

  test.each([
    [{ technique: "y-factor" }, /`technique: y-factor` needs a tuner/],
    [{ refine: true }, /`refine` needs a tuner/],
  ])("%o is refused with a kit", async (keys, reason) => {
    const { taken, error } = await refusedRun(kitRecipe("switch", "sourcepull-two-port", keys), "virtual");
    expect([taken, error.message]).toEqual([[], expect.stringMatching(reason)]);
  });
});
