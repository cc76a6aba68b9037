import { toDb } from "@noisewave/rf";
import { sharedSession } from "@noisewave/scpi";
import { expect, test } from "vitest";
import { codesOf, errorsOf, measure, repository, rms, testLab } from "../../../test/lab.support.js";
import { openBench, refused } from "../../scpi/src/virtual-bench.support.js";
import plugin from "./index.js";

const ANALYZERS = ["x-series", "siglent", "rigol"];

test.each(ANALYZERS)("the example y-factor recipe reads ngspice's noise figure on the %s", async (analyzer) => {
  const got = await measure(testLab(), repository("examples", "y-factor.yaml"), { virtual: { analyzer } });
  expect(rms(errorsOf(got, "uhf-two-port"))).toBeLessThan(0.05);
  expect(codesOf(got)).not.toContain("not-safe");
});

/** The noise of a load, read by a driver that sends `instead` in place of each setting with that header. */
async function loadDb(analyzer, instead = {}, hertz = 1e9) {
  const lab = await openBench([plugin], { analyzer });
  await lab.rewire(["load1.1", "analyzer.1"]);
  const instrument = await lab.connect("analyzer");
  const { session } = sharedSession(instrument);
  const set = session.set.bind(session);
  session.set = async (header, value, options) =>
    instead[header] === null || set(header, instead[header] ?? value, options);
  const sweep = { frequencyHz: [hertz], receivers: [1], ifBandwidthHz: 1e6, seconds: 0.1 };
  return toDb((await instrument.noisePower.measure(sweep)).watts[0][0]);
}

// The mean of the logarithm of Rayleigh noise is 2.51 dB low, and the mean of its voltage π/4, or 1.05 dB.
test.each([
  ["x-series", { "AVER:TYPE": null }, -2.51],
  ["siglent", { "AVER:TYPE": null }, -2.51],
  ["rigol", { "DET:TRAC1": "AVER" }, -1.05],
])("on the %s, a driver with %j would be off by %s dB", async (analyzer, instead, db) => {
  expect((await loadDb(analyzer, instead)) - (await loadDb(analyzer))).toBeCloseTo(db, 1);
});

test.each([
  ["x-series", "CORR:NOIS:FLO", 1e9],
  ["x-series", "DET:TRAC", 1e9],
  ["x-series", "POW:GAIN:BAND", 5e9],
  ["siglent", "DET:TRAC1", 1e9],
  ["rigol", "DET:TRAC1", 1e9],
])("on the %s, a driver that left %s alone would be off by over 3 dB", async (analyzer, header, hertz) => {
  const error = (await loadDb(analyzer, { [header]: null }, hertz)) - (await loadDb(analyzer, {}, hertz));
  expect(Math.abs(error)).toBeGreaterThan(3);
});

test.each(["siglent", "rigol"])("the %s takes a narrower filter for longer, and says so", async (analyzer) => {
  const lab = await openBench([plugin], { analyzer });
  await lab.rewire(["load1.1", "analyzer.1"]);
  const { noisePower } = await lab.connect("analyzer");
  const sweep = { frequencyHz: [1e9], receivers: [1], ifBandwidthHz: 2e6, seconds: 0.1 };
  const warnings = [];
  await noisePower.check(sweep, (message) => warnings.push(message));
  expect(warnings).toEqual([expect.stringMatching(/no filter of 2 MHz, so it uses 1 MHz/)]);
  const { ifBandwidthHz, noiseBandwidthHz, samples } = await noisePower.measure(sweep);
  expect([ifBandwidthHz, samples / noiseBandwidthHz]).toEqual([1e6, expect.closeTo(0.2, 4)]);
});

test.each(ANALYZERS)(
  "the %s refuses a frequency that it lacks, and takes its unconfirmed commands",
  async (analyzer) => {
    const instrument = await (await openBench([plugin], { analyzer })).connect("analyzer");
    await expect(instrument.noisePower.check({ frequencyHz: [1e9, 90e9] })).rejects.toMatchObject(refused("FREQ:CENT"));
    expect((await instrument.diagnose()).filter(({ status }) => status === "rejected")).toEqual([]);
  },
);

test("an X-series does not align while it measures, and does again once it is safe", async () => {
  const instrument = await (await openBench([plugin], { analyzer: "x-series" })).connect("analyzer");
  const { session } = sharedSession(instrument);
  await instrument.noisePower.check({ frequencyHz: [1e9] });
  expect(await session.query("CAL:AUTO?")).toBe("OFF");
  await instrument.safeState();
  expect(await session.query("CAL:AUTO?")).toBe("ON");
});

test("an ENR file's uncertainties come with its table", async () => {
  const files = { "a.enr": "[Filetype ENR]\n1 GHz, 15.2, 0.15\n2 GHz, 15.1, 0.2\n" };
  const { connect } = await openBench([plugin], { analyzer: "x-series" }, files);
  const table = await (await connect("analyzer", { enr: "a.enr" })).noiseSource.enr();
  expect([...table.uncertaintyDb]).toEqual([0.15, 0.2]);
});
