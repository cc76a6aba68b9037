import { cpSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { firstValueFrom, toArray } from "rxjs";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import {
  codesOf,
  errorsOf,
  mean,
  measure,
  repository,
  scratchFolder,
  testLab,
} from "../../../../../test/lab.support.js";
import { runJson } from "../../index.js";

const LIVE = {
  method: "coupler-free",
  sweep: { start: "100 MHz", stop: "500 MHz", points: 5 },
  ambient: "296.5 K",
  ifBandwidth: "5 MHz",
  uncertainty: "off",
};
const SECOND = { virtual: { dut: "uhf-noisy-tail", seed: 2 } };
/** What the method adds to ngspice's figure for that amplifier. */
const SECOND_BIAS_DB = 0.37;

async function afterFirstRun(recipe = LIVE, bench = "virtual") {
  const cwd = scratchFolder();
  const lab = testLab({ cwd });
  return { lab, cwd, first: `run:${(await measure(lab, recipe, bench)).run}` };
}

const measuredBy = async (lab, { run }) =>
  (await lab.show(run)).readings.filter(({ origin }) => origin.run === run).map(({ name }) => name);

describe("a second amplifier", () => {
  test("takes the whole calibration with `reuse`", async () => {
    const { lab, first } = await afterFirstRun();
    const got = await measure(lab, { ...LIVE, reuse: first }, SECOND);
    expect(await measuredBy(lab, got)).toEqual(["dut", "outputNoise"]);
    expect(Math.abs(mean(errorsOf(got, "uhf-noisy-tail")) - SECOND_BIAS_DB)).toBeLessThan(0.03);
  });

  test("takes one raw reading together with the calibration that scales it", async () => {
    const { lab, first } = await afterFirstRun();
    const got = await measure(lab, { ...LIVE, data: { receiverNoise: first } }, SECOND);
    expect(await measuredBy(lab, got)).toEqual(["vnaCalibration", "dut", "receivers.0", "receivers.1", "outputNoise"]);
    expect(Math.abs(mean(errorsOf(got, "uhf-noisy-tail")) - SECOND_BIAS_DB)).toBeLessThan(0.03);
  });

  test("allows for the room that the receivers were measured in", async () => {
    // The receivers' loads were 60 K warmer then: ignoring that would read 0.013 dB low.
    const quiet = { ...LIVE, detectorTime: "20 s" };
    const { lab, first } = await afterFirstRun({ ...quiet, ambient: "356.5 K" });
    const [reused, fresh] = [await measure(lab, { ...quiet, reuse: first }, SECOND), await measure(lab, quiet, SECOND)];
    expect(Math.abs(mean(reused.results.nfDb) - mean(fresh.results.nfDb))).toBeLessThan(0.005);
    await expect(measure(lab, { ...quiet, data: { outputNoise: first } }, SECOND)).rejects.toThrow(/taken at 356.5 K/);
  });

  test.each([
    ["the IF bandwidth", { ifBandwidth: "1 MHz" }, SECOND, /ifBandwidth was 5 MHz, and is now 1 MHz/],
    [
      "the sweep",
      { sweep: { start: "100 MHz", stop: "500 MHz", points: 9 } },
      SECOND,
      /sweep was 5 points .* now 9 points/,
    ],
    ["the VNA", {}, { virtual: { vna: "znb" } }, /the vna was ZVA.*and is now ZNB/],
  ])("is refused when %s differs", async (_, changes, bench, message) => {
    const { lab, first } = await afterFirstRun();
    await expect(measure(lab, { ...LIVE, ...changes, reuse: first }, bench)).rejects.toThrow(message);
    expect(await lab.runs()).toHaveLength(1);
  });

  test("is refused when the VNA has lost the cal group", async () => {
    const { lab, cwd, first } = await afterFirstRun();
    rmSync(join(cwd, ".noisewave", "runs.db-bench"), { recursive: true });
    await expect(measure(lab, { ...LIVE, reuse: first }, SECOND)).rejects.toThrow(/vna .*noisewave-.*\.cal/);
  });

  test("is warned of an old calibration", async () => {
    const { lab, first } = await afterFirstRun();
    expect(codesOf(await measure(lab, { ...LIVE, reuse: first }, SECOND))).not.toContain("calibration-old");
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 3 * 86_400_000, shouldAdvanceTime: true });
    onTestFinished(() => vi.useRealTimers());
    const { warnings } = await measure(lab, { ...LIVE, reuse: first }, SECOND);
    expect(warnings.find(({ code }) => code === "calibration-old").message).toContain("3 days");
  });

  test("can use a cal group that is stored on the VNA", async () => {
    const { lab, first } = await afterFirstRun();
    const recipe = { ...LIVE, calGroup: `noisewave-${first.slice(4)}.cal` };
    expect((await lab.plan(recipe)).steps[0].rewiring).toBeUndefined();
    expect(
      Math.abs(mean(errorsOf(await measure(lab, recipe, SECOND), "uhf-noisy-tail")) - SECOND_BIAS_DB),
    ).toBeLessThan(0.03);
  });
});

describe("another method", () => {
  const TWO_PORT = { ...LIVE, method: "cold-source" };

  test("takes a calibration of more ports and receivers than it needs", async () => {
    const { lab, first } = await afterFirstRun();
    const got = await measure(lab, { ...TWO_PORT, reuse: first }, "virtual");
    expect(await measuredBy(lab, got)).toEqual(["dut", "outputNoise"]);
    expect(Math.abs(mean(errorsOf(got, "uhf-two-port")))).toBeLessThan(0.03);
  });

  test("is refused a reading of another wiring, with a bench or without", async () => {
    const { lab, first } = await afterFirstRun();
    await expect(measure(lab, { ...TWO_PORT, data: { outputNoise: first } }, "virtual")).rejects.toThrow(
      /outputNoise .* another wiring/,
    );
    const hybrids = `run:${(await measure(lab, { ...LIVE, method: "two-coupler", model: "ideal" }, "virtual")).run}`;
    await expect(measure(lab, { ...LIVE, method: "y-factor", data: { measurement: hybrids } })).rejects.toThrow(
      /measurement .* another wiring/,
    );
  });
});

test("a port map that nothing uses brings a warning", async () => {
  expect(codesOf(await measure(testLab(), { ...LIVE, ports: [1, 3, 2, 4] }, "virtual"))).toContain("ports-unused");
});

test("the gains stream out before the noise is measured, and a dry run foretells the bench time", async () => {
  const lab = testLab();
  const handle = lab.run(LIVE, { bench: "virtual" });
  const results = await firstValueFrom(handle.results.pipe(toArray()));
  expect(results.some(({ columns, complete }) => !complete && columns.sdd21Db && !columns.nfDb)).toBe(true);
  expect(results.at(-1).complete).toBe(true);
  expect((await lab.plan(LIVE)).seconds / (await handle.done).run.benchSeconds).toBeCloseTo(1, 1);
});

describe("analysing again", () => {
  test("with a corrected room temperature moves the noise factor by the closed form", async () => {
    const { lab } = await afterFirstRun();
    const before = runJson(await lab.show("last"));
    const after = runJson(await lab.reanalyze("last", { ambient: "306.5 K" }).done);
    // 10 K more from the loads, of which the receivers' share comes back divided by the gain.
    const gain = 10 ** (before.results.sdd21Db[0] / 10);
    expect(after.results.teK[0] - before.results.teK[0]).toBeCloseTo(-10 + 20 / gain, 0);
    await expect(lab.reanalyze("last", { ifBandwidth: "1 MHz" }).done).rejects.toThrow(
      /cannot change after the bench has measured/,
    );
  });

  test("needs no files, unless it must read them otherwise, and then refuses changed ones", async () => {
    const cwd = scratchFolder();
    cpSync(repository("reference", "cases", "coupler-free-textbook"), cwd, { recursive: true });
    const lab = testLab({ cwd });
    const first = await measure(lab, "recipe.yaml");
    writeFileSync(join(cwd, "outputs.csv"), "Frequency (MHz),a (dBm),b (dBm)\n100,-90,-90\n");
    expect(runJson(await lab.reanalyze("last", { "uncertainty.trials": 200 }).done).results.nfDb).toEqual(
      first.results.nfDb,
    );
    await expect(lab.reanalyze("last", { noiseBandwidth: "2 MHz" }).done).rejects.toThrow(
      /outputs.csv has changed since/,
    );
  });
});
