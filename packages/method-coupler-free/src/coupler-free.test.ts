import { describe, expect, test } from "vitest";
import { codesOf, errorsOf, expectReferenceCase, mean, measure, rms, testLab } from "../../../test/lab.support.js";

const LIVE = {
  method: "coupler-free",
  sweep: { start: "100 MHz", stop: "500 MHz", points: 41 },
  ambient: "296.5 K",
  ifBandwidth: "5 MHz",
  detectorTime: "50 ms",
  uncertainty: "off",
};
/** ngspice gives uhf-high-cmrr this much common-mode output noise, which the method counts in. */
const KNOWN_BIAS_DB = 0.07;

describe("from files", () => {
  test.each(["textbook", "warm-room", "infinite-cmrr", "mismatched", "transistors"])(
    "matches ngspice on coupler-free-%s",
    async (name) => {
      const got = await expectReferenceCase(`coupler-free-${name}`);
      expect(codesOf(got)).toContain("method-bias");
    },
  );

  test("reports the textbook circuit's gains and noise waves", async () => {
    const { results, ...got } = await expectReferenceCase("coupler-free-textbook");
    // Its gains are 2.6, −1.5, −1.9 and 2.9, and each input has 290 K from its load, 290 K from its own
    // termination, and 4·R/50 times 290 K from its noise resistor.
    const [first, second] = [290 * (2 + (4 * 14) / 50), 290 * (2 + (4 * 22) / 50)];
    const skew = 2 * Math.PI * 1e8 * 30e-12;
    const halfSum = (a, b) => 10 * Math.log10((a * a + b * b + 2 * a * b * Math.cos(skew)) / 4);
    expect(results.sdd21Db[0]).toBeCloseTo(halfSum(4.1, 4.8), 4);
    expect(results.sdc21Db[0]).toBeCloseTo(halfSum(1.1, -1), 4);
    expect(results.scc21Db[0]).toBeCloseTo(halfSum(1.1, 1), 4);
    expect(results.cmrrDb[0]).toBeCloseTo(halfSum(4.1, 4.8) - halfSum(1.1, 1), 4);
    expect(results.outputPlusK[0]).toBeCloseTo(2.6 ** 2 * first + 1.5 ** 2 * second, 0);
    expect(results.outputMinusK[0]).toBeCloseTo(1.9 ** 2 * first + 2.9 ** 2 * second, 0);
    expect(results.correlationReK[0]).toBeCloseTo((-2.6 * 1.9 * first - 1.5 * 2.9 * second) * Math.cos(skew), 0);
    expect(codesOf(got)).toContain("low-cmrr");
  });
});

describe("live", () => {
  test.each(["zva", "znb"])("reads the truth plus its known bias on a %s", async (vna) => {
    const detectorTime = vna === "zva" ? "50 ms" : "20 ms";
    const got = await measure(testLab(), { ...LIVE, detectorTime }, { virtual: { vna, dut: "uhf-high-cmrr" } });
    expect(rms(errorsOf(got, "uhf-high-cmrr").map((error) => error - KNOWN_BIAS_DB))).toBeLessThan(0.05);
    expect(codesOf(got)).toEqual(["simulated", "method-bias"]);
  });

  test("a skipped receiver calibration gives a clearly wrong number, and says so", async () => {
    const got = await measure(testLab(), { ...LIVE, receiverCalibration: "none" }, "virtual");
    expect(Math.min(...errorsOf(got, "uhf-high-cmrr"))).toBeGreaterThan(10);
    expect(codesOf(got)).toContain("receivers-uncalibrated");
  });

  test("a noise source can stand in for the sensor and the stated bandwidth, also in a later run", async () => {
    const [lab, recipe] = [testLab(), { ...LIVE, receiverCalibration: "noise-source" }];
    const first = await measure(lab, recipe, "virtual");
    expect(rms(errorsOf(first, "uhf-high-cmrr").map((error) => error - KNOWN_BIAS_DB))).toBeLessThan(0.05);
    const second = await measure(lab, { ...LIVE, reuse: `run:${first.run}` }, { virtual: { dut: "uhf-noisy-tail" } });
    expect(mean(errorsOf(second, "uhf-noisy-tail"))).toBeCloseTo(0.37, 1);
    expect(second.benchSeconds).toBeLessThan(first.benchSeconds / 3);
  });
});
