import { describe, expect, test } from "vitest";
import { editedCase, liveRecipe, worst } from "../../../test/edited-case.support.js";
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

describe("from files", () => {
  test("matches ngspice, with no warning", async () => {
    expect(codesOf(await expectReferenceCase("y-factor"))).toEqual([]);
  });

  test("gives a 6 dB pad at the room's temperature its loss and its thermal noise", async () => {
    const copy = editedCase("y-factor");
    const [gain, mW] = [10 ** -0.6, (dbm) => 10 ** (dbm / 10)];
    const behindPad = ([cold, hot]) => [cold, 10 * Math.log10(mW(cold) + gain * (mW(hot) - mW(cold)))];
    copy.traces("measurement.csv", behindPad, copy.path("calibration.csv"));
    const got = await copy.run();
    expect(got.results.gainDb[7]).toBeCloseTo(-6, 9);
    expect(got.results.teK[7]).toBeCloseTo(300 * (1 / gain - 1), 6);
    expect(codesOf(got)).toContain("large-second-stage");
  });

  test("refuses hot that is not above cold", async () => {
    const copy = editedCase("y-factor");
    copy.traces("measurement.csv", ([cold]) => [cold, cold]);
    await expect(copy.run()).rejects.toThrow(/measurement\.csv.*hot is not above cold/);
  });

  test("gives null at one such frequency, and keeps the rest", async () => {
    const copy = editedCase("y-factor");
    copy.traces("calibration.csv", (row, p) => (p === 2 ? row.toReversed() : row));
    const { results, warnings } = await copy.run("");
    expect([results.nfDb[2], results.gainDb[2]]).toEqual([null, null]);
    expect(worst(results.nfDb.toSpliced(2, 1), copy.truth.nfDb.toSpliced(2, 1))).toBeLessThan(0.01);
    expect(warnings).toEqual([{ code: "hot-not-above-cold", message: expect.stringMatching(/At 140 MHz/) }]);
  });

  test("warns when hot is barely above cold", async () => {
    const copy = editedCase("y-factor");
    copy.traces("measurement.csv", ([cold]) => [cold, cold + 0.2]);
    expect(codesOf(await copy.run())).toContain("weak-hot-reading");
  });

  test.each([
    ["an ENR table that misses the band", "enr.csv", /^10000000,.*\n.*\n/m, /the ENR table covers 1 GHz to 4 GHz/],
    ["another source's ENR table", "enr.csv", /,1(\d\.)/g, /further above cold than the ENR table allows/, ",$1"],
    ["an ENR below the room's temperature", "enr.csv", /,1/g, /not above the room's/, ",-1"],
    [
      "calibration and measurement swapped",
      "recipe.yaml",
      "calibration.csv, measurement: measurement.csv",
      /not swapped/,
      "measurement.csv, measurement: calibration.csv",
    ],
    ["a density against a power", "measurement.csv", /dBm/g, /differ in bandwidth or in unit/, "dBm/Hz"],
  ])("refuses %s", async (_, file, from, message, to = "") => {
    const copy = editedCase("y-factor");
    copy.replace(file, from, to);
    await expect(copy.run()).rejects.toThrow(message);
  });
});

describe("live", () => {
  test("the example reads the truth, and agrees with the cold-source method", async () => {
    const lab = testLab();
    const got = await measure(lab, repository("examples", "y-factor.yaml"), "virtual");
    expect(rms(errorsOf(got, "uhf-two-port"))).toBeLessThan(0.03);
    expect(codesOf(got)).toEqual(["simulated"]);
    const other = await measure(lab, liveRecipe("cold-source"), "virtual");
    const { columns } = await lab.compare(got.run, other.run);
    expect(Math.abs(columns.nfDb.meanDifference)).toBeLessThan(0.02);
    expect(Math.abs(columns.gainDb.meanDifference)).toBeLessThan(0.02);
  });

  test("a reused calibration keeps the temperature of its own room", async () => {
    const [lab, detectorTime] = [testLab(), "5 s"];
    const first = await measure(lab, liveRecipe("y-factor", { detectorTime, ambient: "240 K" }), "virtual");
    const reused = await measure(lab, liveRecipe("y-factor", { detectorTime, reuse: `run:${first.run}` }), "virtual");
    const fresh = await measure(lab, liveRecipe("y-factor", { detectorTime }), "virtual");
    // Taking the calibration's cold as 296.5 K would move these by 0.02 dB and over 0.1 dB.
    for (const column of ["gainDb", "analyzerNfDb"])
      expect(Math.abs(mean(reused.results[column]) - mean(fresh.results[column]))).toBeLessThan(0.005);
    expect(reused.benchSeconds).toBeLessThan(0.6 * fresh.benchSeconds);
  });

  test("refuses a calibration of another bandwidth, or from a file", async () => {
    const [lab, sweep] = [testLab(), ["100 MHz", "200 MHz"]];
    const first = await measure(lab, liveRecipe("y-factor", { sweep }), "virtual");
    const narrower = liveRecipe("y-factor", { sweep, ifBandwidth: "1 MHz", reuse: `run:${first.run}` });
    await expect(measure(lab, narrower, "virtual")).rejects.toThrow(/ifBandwidth was 5 MHz/);
    const data = { calibration: repository("reference", "cases", "y-factor", "calibration.csv") };
    await expect(measure(lab, liveRecipe("y-factor", { sweep, data }), "virtual")).rejects.toThrow(
      /one is from a file and one from the bench/,
    );
  });
});
