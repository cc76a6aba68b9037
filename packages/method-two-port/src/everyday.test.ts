// The Y-factor with plain numbers in place of files, and the errors that then remain.
import { describe, expect, test } from "vitest";
import { EXACT } from "../../../benchmarks/mismatched-readings.mjs";
import { liveRecipe } from "../../../test/edited-case.support.js";
import { codesOf, measure, scratchFolder, testLab } from "../../../test/lab.support.js";

const ROOM_K = 300;
const HOT_K = 290 * (1 + 10 ** 1.52);
const ANALYZER_K = 1200;

/** What the analyzer reads of a cold and a hot source through `path`, which turns one temperature into another. */
function readings(path, sources = [ROOM_K, HOT_K]) {
  const dbm = sources.map((kelvin) => 10 * Math.log10(1.380649e-14 * (path(kelvin) + ANALYZER_K)));
  return `Frequency (GHz),cold (dBm),hot (dBm)\n1,${dbm}\n2,${dbm}\n`;
}

const direct = (kelvin) => kelvin;
const amplifier = (kelvin) => 100 * (kelvin + 75);
const pad = (lossDb, padK) => (kelvin) => padK + (kelvin - padK) / 10 ** (lossDb / 10);

function bench(path, { sources, files } = {}) {
  const traces = { "calibration.csv": readings(direct, sources), "measurement.csv": readings(path, sources) };
  const lab = testLab({ cwd: scratchFolder({ ...traces, ...files }) });
  const given = { enr: "15.2 dB", calibration: "calibration.csv", measurement: "measurement.csv" };
  const run = ({ data, ...keys } = {}) => {
    const recipe = { method: "y-factor", ambient: `${ROOM_K} K`, uncertainty: "off", ...keys };
    return measure(lab, JSON.parse(JSON.stringify({ ...recipe, data: { ...given, ...data } })));
  };
  return { lab, run };
}

describe("plain numbers", () => {
  test("give the ENR and a pad on each side, also at its own temperature", async () => {
    const { run } = bench((kelvin) => pad(10, ROOM_K)(amplifier(pad(6, 20)(kelvin))));
    const data = { inputFixture: { loss: "6 dB", temperature: "20 K" }, outputFixture: ["4 dB", "6dB"] };
    const { results } = await run({ data });
    expect(results.teK[1]).toBeCloseTo(75, 8);
    expect(results.gainDb[1]).toBeCloseTo(20, 8);
  });

  test("give an adapter that only the calibration went through", async () => {
    const files = { "calibration.csv": readings(pad(0.3, ROOM_K)) };
    const { results } = await bench(amplifier, { files }).run({
      data: { receiverAdapter: { delay: "60 ps", loss: "0.3 dB" } },
    });
    expect(results.teK[0]).toBeCloseTo(75, 8);
    expect(results.gainDb[0]).toBeCloseTo(20, 8);
  });

  test("give a load in liquid nitrogen against one in the room", async () => {
    const { run } = bench(amplifier, { sources: [77.4, 295] });
    const { results } = await run({ hot: "295 K", cold: "77.4 K", data: { enr: undefined } });
    expect(results.teK[0]).toBeCloseTo(75, 8);
    expect(results.gainDb[0]).toBeCloseTo(20, 8);
  });

  test.each([
    [{ data: { enr: 15.2 } }, /data\.enr.*has no unit/],
    [{ data: { enr: "15,2 dB" } }, /data\.enr.*comma/],
    [{ data: { enr: "150 dB" } }, /data\.enr.*over 60 dB/],
    [{ data: { enr: "C:\new.enr" } }, /control character/],
    [{ data: { enr: undefined } }, /has no enr/],
    [{ data: { calibration: undefined } }, /has no calibration/],
    [{ data: { inputFixture: "-3 dB" } }, /inputFixture.*without the minus sign/],
    [{ hot: "373 K" }, /given twice/],
    [{ hot: "77 K", cold: "295 K", data: { enr: undefined } }, /not above `cold`/],
    [{ secondStage: "none", data: { outputFixture: "3 dB" } }, /leave out `data\.outputFixture`/],
  ])("refuse %j", async (keys, message) => {
    await expect(bench(amplifier).run(keys)).rejects.toThrow(message);
  });
});

describe("with no second stage", () => {
  test("a receiver is measured whole, behind a pad, and has no gain", async () => {
    const data = { calibration: undefined, inputFixture: "3 dB" };
    const got = await bench(pad(3, ROOM_K)).run({ secondStage: "none", data });
    expect(got.results.teK[0]).toBeCloseTo(ANALYZER_K, 7);
    expect(Object.keys(got.results)).toEqual(["frequencyHz", "nfDb", "teK", "yFactorDb"]);
    expect(codesOf(got)).toEqual([]);
  });

  test("a bench measures its analyzer, as its calibration does", async () => {
    const lab = testLab();
    const whole = await measure(lab, liveRecipe("y-factor", { secondStage: "none" }), "virtual");
    const usual = await measure(lab, liveRecipe("y-factor"), "virtual");
    expect(whole.results.nfDb[5]).toBeCloseTo(usual.results.analyzerNfDb[5], 1);
    expect(whole.benchSeconds).toBeLessThan(0.6 * usual.benchSeconds);
  });
});

describe("each further error has the width of its closed form, and a row in the budget", () => {
  const MATCHED = { source: 0, sourceChange: 0, input: 0, output: 0, receiver: 0, loads: 0 };
  const NONE = { ...EXACT, hot: "0 K", cold: "0 K", fixtureTemperature: "0 K", trials: 4000 };
  const PER_DB = Math.LN10 / 10;
  /** Of the amplifier with the analyzer, whose noise the second-stage correction takes off again. */
  const chainK = 75 + ANALYZER_K / 100;
  const y = (HOT_K + chainK) / (ROOM_K + chainK);
  /** An ENR that is higher by a share raises Th, and so Te + Ta, which the analyzer's own error partly takes back. */
  const perEnrDb = (PER_DB * (HOT_K - 290) * (75 + ROOM_K - ROOM_K / 100)) / (HOT_K - ROOM_K);
  const TABLE = { "source.enr": "[Filetype ENR]\n500 MHz 15.2 0.3\n3 GHz 15.2 0.3\n" };

  async function expectWidth({ lab, run }, keys, row, sigmaK, tolerance = 0.05) {
    const uncertainty = { ...NONE, ...keys.uncertainty };
    const { results } = await run({ ...keys, match: MATCHED, uncertainty });
    expect(Math.abs(results.teKU95[0] / (1.96 * sigmaK) - 1)).toBeLessThan(tolerance);
    expect((await lab.budget("last")).contributions.map(({ name }) => name)).toEqual([row]);
  }

  test("an ENR table's own uncertainty, unless the recipe states one", async () => {
    const [setup, data] = [bench(amplifier, { files: TABLE }), { enr: "source.enr" }];
    await expectWidth(setup, { data, uncertainty: { enr: undefined } }, "enr", 0.15 * perEnrDb);
    await expectWidth(setup, { data, uncertainty: { enr: "0.07 dB" } }, "enr", 0.07 * perEnrDb);
  });

  test("linearity", async () => {
    const slope = 0.1 * PER_DB * Math.log10(y);
    const sigmaK = (slope * y * (HOT_K - ROOM_K)) / (y - 1) ** 2;
    const keys = { secondStage: "none", data: { calibration: undefined }, uncertainty: { linearity: "0.1 dB" } };
    await expectWidth(bench(amplifier), keys, "linearity", sigmaK);
  });

  test("drift between files, which count as ten minutes apart", async () => {
    const sigmaK = ((0.6 / 6) * PER_DB * ANALYZER_K) / 100;
    await expectWidth(bench(amplifier), { uncertainty: { drift: "0.6 dB" } }, "drift", sigmaK);
  });

  test("a fixture's temperature", async () => {
    const setup = bench((kelvin) => amplifier(pad(6, ROOM_K)(kelvin)));
    const keys = { data: { inputFixture: "6 dB" }, uncertainty: { fixtureTemperature: "3 K" } };
    await expectWidth(setup, keys, "fixtureTemperature", 3 * (1 - 10 ** -0.6));
  });

  test("the cold load's temperature", async () => {
    const setup = bench(direct, { sources: [77, 295] });
    const data = { enr: undefined, calibration: undefined };
    const keys = { hot: "295 K", cold: "77 K", secondStage: "none", data, uncertainty: { cold: "2 K" } };
    await expectWidth(setup, keys, "hotAndCold", (2 * (295 + ANALYZER_K)) / (295 - 77));
  });

  test("a term that the user names", async () => {
    const keys = { uncertainty: { extra: { "bias tee": "0.05 dB" } } };
    await expectWidth(bench(amplifier), keys, "extra: bias tee", 0.05 * PER_DB * (290 + 75));
  });
});

describe("a point that no device can have passes no limit", () => {
  const limits = [{ column: "nfDb", max: "8 dB" }];
  test.each([
    ["a noise figure below 0 dB", (kelvin) => 100 * (kelvin - 30), "negative-noise-figure"],
    ["less noise than its loss", pad(6, 150), "below-loss"],
  ])("%s", async (_, path, code) => {
    const got = await bench(path).run({ limits });
    expect(codesOf(got)).toContain(code);
    expect(got.verdict.outcome).toBe("inconclusive");
  });

  test("a pad at the room's temperature is possible", async () => {
    expect((await bench(pad(6, ROOM_K)).run({ limits })).verdict.outcome).toBe("pass");
  });
});
