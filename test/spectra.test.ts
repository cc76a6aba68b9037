// Spectra as a spectrometer writes them: two bare columns, in counts.
import { readFileSync } from "node:fs";
import { runJson } from "@noisewave/core";
import { expect, test } from "vitest";
import { codesOf, mean, measure, repository, rms, scratchFolder, testLab } from "./lab.support.js";

const HOT_K = 290 * (1 + 10 ** 1.5);
const ANALYZER_K = 500;
const GAIN = 100;
const DEVICE_K = 120;
const CHANNELS = 512;
const megahertzOf = (channel) => 40 + channel * 0.0240058608;

/** Seeded normal draws, as the sum of twelve uniform ones. */
function normals(seed) {
  let state = seed;
  const uniform = () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
  return () => Array.from({ length: 12 }, uniform).reduce((sum, x) => sum + x) - 6;
}

/** A Y-factor's four spectra. `shape` multiplies a channel of the device's cold one. */
function spectra({ scatter = 0, shape = (_channel) => 1, level = (counts) => counts } = {}) {
  const normal = normals(7);
  const file = (kelvin, own = (_channel) => 1, digits = 9) =>
    Array.from({ length: CHANNELS }, (_, channel) => {
      const counts = 1e4 * (1 + channel / CHANNELS) * kelvin * own(channel) * (1 + scatter * normal());
      return `${megahertzOf(channel).toFixed(digits)} ${level(counts)}`;
    }).join("\n");
  return {
    "enr.csv": "Frequency (GHz),ENR (dB)\n0.01,15\n1,15",
    "off.dat": file(290 + ANALYZER_K, undefined, 3),
    "on.dat": file(HOT_K + ANALYZER_K),
    "dut-off.dat": file(GAIN * (290 + DEVICE_K) + ANALYZER_K, shape),
    "dut-on.dat": file(GAIN * (HOT_K + DEVICE_K) + ANALYZER_K),
  };
}

const RECIPE = {
  method: "y-factor",
  ambient: "290 K",
  uncertainty: "off",
  files: { unit: "counts", frequencyUnit: "MHz" },
  data: { enr: "enr.csv", calibration: ["off.dat", "on.dat"], measurement: ["dut-off.dat", "dut-on.dat"] },
};
const labWith = (files) => testLab({ cwd: scratchFolder(files) });
const run = (keys, files = spectra()) => measure(labWith(files), { ...RECIPE, ...keys });
const worst = (values, truth) => Math.max(...values.map((value) => Math.abs((value ?? Number.NaN) - truth)));

test("counts or relative decibels, on grids rounded differently, give the noise temperature", async () => {
  const inDb = spectra({ level: (counts) => 10 * Math.log10(counts) });
  for (const got of [await run({}), await run({ files: { unit: "dB", frequencyUnit: "MHz" } }, inDb)]) {
    expect(got.results.teK).toHaveLength(CHANNELS);
    expect(worst(got.results.teK, DEVICE_K)).toBeLessThan(1e-6);
    expect(codesOf(got)).toEqual([]);
  }
});

test("a method that needs the true power refuses counts, and so does a mixture of scales", async () => {
  const files = { ...spectra(), "dut.s2p": "# GHz S MA R 50\n0.01 0 0 10 0 0 0 0 0\n1 0 0 10 0 0 0 0 0" };
  const data = { dut: "dut.s2p", receiverNoise: "off.dat", outputNoise: "dut-off.dat" };
  await expect(run({ method: "cold-source", noiseBandwidth: "24 kHz", data }, files)).rejects.toThrow(/relative/);
  const mixed = { ...RECIPE.data, calibration: [{ file: "off.dat", unit: "fW" }, "on.dat"] };
  await expect(run({ data: mixed })).rejects.toThrow(/relative \(counts\) in on.dat, but absolute in off.dat/);
});

test("grids half a channel apart are not the same", async () => {
  const files = spectra();
  files["dut-on.dat"] = files["dut-on.dat"].replace(/^\S+/gm, (megahertz) => `${Number(megahertz) + 0.012}`);
  await expect(run({}, files)).rejects.toThrow(/different frequencies/);
});

test("`band` picks the files' own channels, and a new analysis can move or drop it", async () => {
  const lab = labWith(spectra());
  const band = { from: "41 MHz", to: "42 MHz", without: [{ from: "41.2 MHz", to: "41.9 MHz" }] };
  const first = await measure(lab, { ...RECIPE, band });
  const channels = [42, 43, 44, 45, 46, 47, 48, 49, 80, 81, 82, 83];
  expect(first.results.frequencyHz).toEqual(channels.map((channel) => expect.closeTo(megahertzOf(channel) * 1e6, 2)));
  const again = async (changes) => runJson(await lab.reanalyze(first.run, changes).done).results.teK;
  expect(await again({ "band.without": null })).toHaveLength(42);
  expect(await again({ band: null })).toHaveLength(CHANNELS);
  // Eight channels below the gap, and four above it.
  expect(await again({ average: 3 })).toHaveLength(3);
  await expect(again({ band: { from: "1 GHz" } })).rejects.toThrow(/band holds none of the 512 frequencies/);
});

test("a table that ends within the band advises a `band` that works", async () => {
  const files = { ...spectra(), "enr.csv": "Frequency (MHz),ENR (dB)\n45,15\n50,15" };
  await expect(run({}, files)).rejects.toThrow("`band: { from: 45 MHz, to: 50 MHz }`");
  expect((await run({ band: { from: "45 MHz", to: "50 MHz" } }, files)).results.teK).toHaveLength(208);
});

test.each([{ uncertainty: { radiometer: "1 %" } }, { ifBandwidth: "10 kHz", detectorTime: "1 s", uncertainty: {} }])(
  "averaging narrows the budget's random part as it does the scatter: %j",
  async (keys) => {
    const lab = labWith(spectra({ scatter: 0.01 }));
    async function widths(average) {
      const { results } = await measure(lab, {
        ...RECIPE,
        ...keys,
        uncertainty: { ...keys.uncertainty, trials: 400 },
        average,
      });
      const { contributions } = await lab.budget("last", "teK");
      expect(mean(results.frequencyHz) / 1e6).toBeCloseTo(megahertzOf((CHANNELS - 1) / 2), 6);
      const stated = contributions.find(({ name }) => name === "radiometer").u95;
      return { seen: 1.96 * rms(results.teK.map((teK) => teK - DEVICE_K)), stated };
    }
    const single = await widths(1);
    const averaged = await widths(4);
    expect(single.stated / averaged.stated).toBeCloseTo(2, 1);
    expect(Math.abs(averaged.seen / averaged.stated - 1)).toBeLessThan(0.2);
  },
);

test("averaging over a ripple is doubted", async () => {
  const files = spectra({ shape: (channel) => 1 + 0.2 * Math.cos(channel / 10) });
  expect(codesOf(await run({ average: 4 }, files))).toEqual([]);
  expect(codesOf(await run({ average: 32 }, files))).toEqual(["average-too-wide"]);
});

const SPURS = [100, 300, 301, 302, 303, 304];
const spurious = (scatter) => spectra({ scatter, shape: (channel) => (SPURS.includes(channel) ? 1.1 : 1) });

test("a narrow spur is flagged and passes no limit, and noise, a step or a ripple is none", async () => {
  const limits = [{ column: "nfDb", max: "3 dB" }];
  const got = await run({ limits }, spurious(0.005));
  expect([codesOf(got), got.verdict.outcome]).toEqual([["spur"], "inconclusive"]);
  expect((await run({ limits, spurs: "keep" }, spurious(0.005))).verdict.outcome).toBe("pass");
  const shape = (channel) => (channel > 200 ? 1.3 : 1) * (1 + 0.1 * Math.cos(channel / 4));
  for (const scatter of [0, 0.005]) expect(codesOf(await run({}, spectra({ scatter, shape })))).toEqual([]);
});

test("a spur can be left out, of the results or of their averages", async () => {
  const { results } = await run({ spurs: "leave-out" }, spurious(0.005));
  expect([...results.teK.keys()].filter((p) => results.teK[p] === null)).toEqual(SPURS);
  const averaged = await run({ spurs: "leave-out", average: 8 }, spurious(0));
  expect(codesOf(averaged)).toEqual(["spur-left-out"]);
  expect(worst(averaged.results.teK, DEVICE_K)).toBeLessThan(1e-6);
});

test.each([
  ["Rf Att;0;dB", "Rf Att;10;dB", "attenuation"],
  ["Preamp;ON", "Preamp;OFF", "preamplifier"],
  ["Ref Offset;0", "Ref Offset;3", "offset"],
])("%s against %s is refused, unless the recipe means it", async (one, other, setting) => {
  const files = spectra();
  files["off.dat"] = `# ${one}\n${files["off.dat"]}`;
  files["dut-on.dat"] = `# ${other}\n${files["dut-on.dat"]}`;
  await expect(run({}, files)).rejects.toThrow(`ignoreSettings: [${setting}]`);
  expect(codesOf(await run({ files: { ...RECIPE.files, ignoreSettings: [setting] } }, files))).toEqual([]);
});

test("the sheets of a workbook are files", async () => {
  const files = {
    "book.xlsx": readFileSync(repository("test", "fixtures", "workbook.xlsx")),
    "bad.xlsx": "PK\x03\x04",
  };
  const data = { enr: "book.xlsx#ENR", calibration: "book.xlsx#calibration", measurement: "book.xlsx#LNA 1" };
  const { results } = await run({ files: {}, data }, files);
  expect([results.frequencyHz, results.nfDb]).toEqual([[1.125e9], [expect.closeTo(1.7742, 3)]]);
  const withEnr = (enr) => run({ files: {}, data: { ...data, enr } }, files);
  await expect(withEnr("book.xlsx")).rejects.toThrow(/several sheets. Name one of "ENR", "Calibration", "LNA 1"/);
  await expect(withEnr("bad.xlsx")).rejects.toThrow(/cannot be read as an Excel workbook/);
});

test("a bench refuses `average`, and its run can be averaged afterwards", async () => {
  const lab = testLab();
  const sweep = { start: "100 MHz", stop: "130 MHz", points: 4 };
  const recipe = { method: "coupler-free", ambient: "296 K", uncertainty: "off", sweep };
  await expect(measure(lab, { ...recipe, average: 2 }, "virtual")).rejects.toThrow(/raise `detectorTime`/);
  const { nfDb } = (await measure(lab, recipe, "virtual")).results;
  const { results } = runJson(await lab.reanalyze("last", { average: 2 }).done);
  expect(results.frequencyHz).toEqual([105e6, 125e6]);
  expect(results.nfDb).toEqual([nfDb.slice(0, 2), nfDb.slice(2)].map((pair) => expect.closeTo(mean(pair), 2)));
});
