import { fromDb, toDb } from "@noisewave/rf";
import { describe, expect, test } from "vitest";
import { mean, openBench, terminalAt } from "../../bench.support.js";

const ZERO_SPAN = "INIT:CONT OFF;:FREQ:CENT 1e9;SPAN 0;:BAND 1e6;:SWE:TIME 1;:POW:ATT 0;GAIN ON";
const TRACE = { "x-series": "TRAC? TRACE1", siglent: "TRAC:DATA? 1", rigol: "TRAC:DATA? TRACE1" };
const MEAN_POWER = {
  "x-series": "CORR:NOIS:FLO OFF;:DET:TRAC AVER;:AVER:TYPE RMS",
  siglent: "DET:TRAC1 AVER;:AVER:TYPE POW",
  rigol: "DET:TRAC1 RAV",
};
const EULER = 0.5772156649;
const LOG_DB = toDb(Math.exp(-EULER));
const VOLTAGE_DB = toDb(Math.PI / 4);

async function openAnalyzer(analyzer) {
  const { bench, link } = await openBench({ analyzer });
  await link(["noiseSource.1", "analyzer.1"]);
  const { ask, tell } = terminalAt(bench.instruments.analyzer.address);
  expect(await tell(ZERO_SPAN)).toBe(0);
  /** The trace's mean power in dBm, after these settings. */
  async function level(settings) {
    if (settings) expect(await tell(settings)).toBe(0);
    const trace = (await ask(`INIT;*WAI;:${TRACE[analyzer]}`)).replace(/,$/, "").split(",");
    return toDb(mean(trace.map((dbm) => fromDb(Number(dbm)))));
  }
  return { bench, ask, tell, level };
}

test.each(Object.keys(TRACE))(
  "the %s reads the mean power that the FSV does, by its own bandwidth",
  async (analyzer) => {
    const fsv = await openBench();
    await fsv.link(["noiseSource.1", "analyzer.1"]);
    const { noisePower } = await fsv.role("analyzer");
    const truth = await noisePower.measure({ frequencyHz: [1e9], receivers: [1], ifBandwidthHz: 1e6, seconds: 1 });
    const { bench, level } = await openAnalyzer(analyzer);
    const milliwattsAHertz =
      fromDb(await level(MEAN_POWER[analyzer])) / (1e6 * bench.instruments.analyzer.noiseBandwidth.ratio);
    expect(toDb(milliwattsAHertz / ((1000 * truth.watts[0][0]) / truth.noiseBandwidthHz))).toBeCloseTo(0, 1);
  },
);

test.each([
  ["x-series", "CORR:NOIS:FLO OFF;:DET:TRAC AVER", LOG_DB],
  ["x-series", "CORR:NOIS:FLO OFF;:DET:TRAC AVER;:AVER:TYPE SCAL", VOLTAGE_DB],
  ["siglent", "DET:TRAC1 AVER", LOG_DB],
  ["siglent", "DET:TRAC1 AVER;:AVER:TYPE VOLT", VOLTAGE_DB],
  ["rigol", "DET:TRAC1 AVER;:AVER:TYPE RMS", VOLTAGE_DB],
  // The highest of n samples has the mean ln n + γ.
  ["siglent", "", toDb(Math.log(1e6 / 751) + EULER)],
  ["rigol", "", toDb(Math.log(1e6 / 801) + EULER)],
])("the %s after %j reads noise %d dB off", async (analyzer, settings, errorDb) => {
  const { level } = await openAnalyzer(analyzer);
  const wrong = await level(settings);
  expect(Math.abs(wrong - (await level(MEAN_POWER[analyzer])) - errorDb)).toBeLessThan(0.08);
});

describe("the X-series", () => {
  test("starts with noise floor extension, which outlasts a preset and spoils the Y factor", async () => {
    const { level, tell } = await openAnalyzer("x-series");
    await tell(`*RST;:${ZERO_SPAN};:DET:TRAC AVER;:AVER:TYPE RMS`);
    const yDb = async () => (await level("SOUR:NOIS ON")) - (await level("SOUR:NOIS OFF"));
    const extended = await yDb();
    await tell("CORR:NOIS:FLO OFF");
    // Y = (Th + Te)/(Ta + Te), with an ENR of 15.21 dB and a noise figure of 8 dB.
    const ownK = 290 * (fromDb(8) - 1);
    const plain = await yDb();
    expect(plain).toBeCloseTo(toDb((290 * (1 + fromDb(15.21)) + ownK) / (296.5 + ownK)), 1);
    expect(extended - plain).toBeGreaterThan(8);
  });

  test("gives times and levels in turn, and has no preamplifier above 3.6 GHz in the low band", async () => {
    const { ask, level } = await openAnalyzer("x-series");
    const low = await level(`${MEAN_POWER["x-series"]};:FREQ:CENT 4e9;:SWE:POIN 3`);
    const pairs = (await ask("READ:SAN1?")).split(",").map(Number);
    expect(pairs).toEqual([0, 0.5, 1].flatMap((seconds) => [seconds, expect.closeTo(low, 1)]));
    expect(low - (await level("POW:GAIN:BAND FULL"))).toBeGreaterThan(10);
  });
});

test("a Siglent has no RMS, no 28 V and no filter over 3 MHz", async () => {
  const { ask, tell } = await openAnalyzer("siglent");
  expect([await tell("AVER:TYPE RMS"), await tell("SOUR:NOIS ON")]).toEqual([-141, -113]);
  expect(Number(await ask("BWID 5 MHz;BWID?"))).toBe(3e6);
});
