import { describe, expect, test } from "vitest";
import { EXACT, fitOf, recipeFor, SETUPS, writeMismatchedReadings } from "../../../benchmarks/mismatched-readings.mjs";
import { codesOf, measure, scratchFolder, testLab } from "../../../test/lab.support.js";

const BENCH = { source: 0.07, sourceChange: 0.05, receiver: 0.3, loads: 0.04 };
const TRANSISTOR = { gainDb: 12, nfDb: 2, match: { ...BENCH, input: 0.5, output: 0.8 } };

function labWith(amplifier, points) {
  const folder = scratchFolder();
  writeMismatchedReadings(folder, amplifier, { points });
  return testLab({ cwd: folder });
}

const worstError = (values, truth) => Math.max(...values.map((value) => Math.abs(value - truth)));

describe("the Y-factor's mismatch is corrected", () => {
  const { data } = SETUPS["y-factor with every match"];
  const { noiseSourceMatch: _, ...others } = data;
  const recipe = { method: "y-factor", ambient: "296.5 K", uncertainty: "off" };

  test.each([
    [".s1p files", data],
    ["the .enr file", { ...others, enr: "source.enr" }],
  ])("exactly, with the noise source's reflections from %s", async (_, data) => {
    const got = await measure(labWith({ ...TRANSISTOR, lange: 0 }, 30), { ...recipe, data });
    expect(worstError(got.results.nfDb, 2)).toBeLessThan(1e-9);
    expect(worstError(got.results.gainDb, 12)).toBeLessThan(1e-9);
    expect(worstError(got.results.analyzerNfDb, 10 * Math.log10(1 + 900 / 290))).toBeLessThan(1e-9);
  });

  test("also between hybrids", async () => {
    const got = await measure(labWith({ ...TRANSISTOR, lange: 0 }, 30), {
      ...recipe,
      method: "two-coupler",
      model: "balanced",
      mismatch: "correct",
      data: { ...data, ...SETUPS["two-coupler"].data, dut: "pair.s4p" },
    });
    expect(worstError(got.results.nfDb, 2)).toBeLessThan(1e-9);
    expect(worstError(got.results.gainDb, 12)).toBeLessThan(1e-9);
  });

  test("and is large without those files", async () => {
    const got = await measure(labWith({ ...TRANSISTOR, lange: 0 }, 30), { ...recipe, data: SETUPS["y-factor"].data });
    expect(worstError(got.results.nfDb, 2)).toBeGreaterThan(0.3);
    expect(worstError(got.results.gainDb, 12)).toBeGreaterThan(2);
  });
});

describe("intervals fit exact readings at random phases", () => {
  const amplifiers = {
    "a transistor": TRANSISTOR,
    "a quiet stage of low gain": { gainDb: 8, nfDb: 0.5, match: { ...BENCH, input: 0.8, output: 0.6 } },
    "a matched block": { gainDb: 25, nfDb: 8, match: { ...BENCH, input: 0.15, output: 0.15 } },
  };
  test.each([
    ["y-factor", "a transistor"],
    ["y-factor", "a quiet stage of low gain"],
    ["y-factor with the device's file", "a matched block"],
    ["two-coupler", "a transistor"],
    ["cold-source", "a transistor"],
    ["cold-source with the receiver's file", "a quiet stage of low gain"],
  ])("%s on %s", async (setup, name) => {
    const amplifier = amplifiers[name];
    const recipe = recipeFor(SETUPS[setup], amplifier, { ...EXACT, trials: 400 });
    const { result } = await labWith(amplifier, 150).run(recipe).done;
    const { share, excess } = fitOf(result.columns.nfDb, amplifier.nfDb);
    expect(share).toBeGreaterThanOrEqual(0.9);
    expect(excess).toBeLessThanOrEqual(1.5);
    expect(result.uncertainty.assumed).toBeUndefined();
    expect(codesOf(result)).not.toContain("match-unused");
  });
});

describe("the recipe's match", () => {
  const run = (lab, match, setup = "y-factor") => measure(lab, { ...recipeFor(SETUPS[setup], TRANSISTOR), match });

  test("is the same as a number, a VSWR or a return loss", async () => {
    const lab = labWith(TRANSISTOR, 2);
    const widthWith = async (input) => (await run(lab, { input })).results.nfDbU95[0];
    const width = await widthWith(0.2);
    for (const input of ["VSWR 1.5", "vswr 1.5:1", "13.9794 dB", "−13.9794dB"])
      expect(await widthWith(input), input).toBeCloseTo(width, 6);
    expect(await widthWith(0.6)).toBeGreaterThan(1.5 * width);
  });

  test.each([1.5, -0.1, "VSWR 0.8", "0 dB", "good", "14"])("refuses %j", async (input) => {
    await expect(run(labWith(TRANSISTOR, 1), { input })).rejects.toThrow(/match\.input.*"VSWR 1\.5" or "14 dB"/);
  });

  test("names what was assumed, and warns of what a file or the method makes idle", async () => {
    const got = await run(labWith(TRANSISTOR, 2), { source: 0.05, input: 0.5 }, "y-factor with the device's file");
    expect(got.uncertainty.assumed.match(/match\.\w+/g)).toEqual(["match.sourceChange", "match.receiver"]);
    expect(got.warnings.find(({ code }) => code === "match-unused").message).toMatch(/match\.input/);
  });
});
