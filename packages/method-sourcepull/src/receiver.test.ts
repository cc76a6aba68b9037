import { describe, expect, test } from "vitest";
import { editedCase, worst } from "../../../test/edited-case.support.js";
import { codesOf, expectReferenceCase, mean, rms } from "../../../test/lab.support.js";
import { excessAt, normals, runReceiver, SOURCES, TRUTH } from "./circuits.support.js";
import { messagesOf, PARAMETERS, seriesOf } from "./pull.support.js";

const uncertainty = { trials: 300 };
const leftOut = (got) => seriesOf(got, "stateUsed").map((used) => used.filter((x) => !x).length);
const errorsIn = ({ results }, column = "nfMinDb") => results[column].map((x) => (x ?? Number.NaN) - TRUTH[column]);
const swap = (a, b) => (i) => (i === a ? b : i === b ? a : i);
function noise(share, seed = 7) {
  const normal = normals(seed);
  return () => 1 + share * normal();
}

test("terminations-receiver holds against ngspice, and its only hot source is named as unchecked", async () => {
  const got = await expectReferenceCase("terminations-receiver");
  expect(codesOf(got)).toEqual(["ill-conditioned", "unchecked-state"]);
  expect(messagesOf(got, "unchecked-state")[0]).toContain("state 10 (hot.dat");
});

test("a receiver of unknown match brings a warning", async () => {
  const spoilt = editedCase("terminations-receiver");
  spoilt.replace("recipe.yaml", /^ {2}receivers: .*\n/m, "");
  expect(codesOf(await spoilt.run())).toContain("receivers-guessed");
});

test.each(["weighted", "lane"])("%s takes |Γ| of 1 and a little more, and a cold load", async (fit) => {
  const sources = [
    [0, 0, 0],
    [0, 0, 0, 77],
    [1, 0, 0],
    [1.01, 180, 5],
    [1, 90, 5],
    [0.99, -90, 5],
  ];
  const got = await runReceiver({ sources, fit, channels: 3, data: { targetSource: "200 ohm" } });
  for (const column of PARAMETERS) expect(worst(errorsIn(got, column), [0, 0, 0]), column).toBeLessThan(1e-6);
  expect(leftOut(got)).toEqual([0, 0, 0, 0, 0, 0]);
  expect(got.results.targetTeK[0]).toBeCloseTo((290 * excessAt([0.6, 0])) / 0.64, 5);
  expect(got.results.receiverGainDb[0]).toBeCloseTo(10 * Math.log10(2e-15), 6);
});

test.each([
  [SOURCES.slice(0, 4), /has 4 in its list.*five sources.*another temperature/],
  [SOURCES.toSpliced(1, 1), /one temperature.*Add a noise source/],
  [SOURCES.map(([size, angle, turn]) => [size, angle, turn, 77]), /one temperature/],
  [[SOURCES[1], ...[0, 80, 170, 260].map((angle) => [0.9, angle, 0])], /Add a matched load/],
  [[0, 0, 0, 0, 900].map((kelvin) => [0.2, 0, 0, kelvin || undefined]), /fewer than four distinct.*an open/],
])("refuses the sources %#, and says which to add", async (sources, reason) => {
  await expect(runReceiver({ sources, channels: 2 })).rejects.toThrow(reason);
});

test("refuses spectra on and off that are swapped", async () => {
  await expect(runReceiver({ channels: 3, order: swap(0, 1) })).rejects.toThrow(/on and off are not swapped/);
});

describe("the scatter", () => {
  const randomPart = async ({ lab, run }) =>
    (await lab.budget(run, "nfMinDb")).contributions.find(({ name }) => name === "radiometer").u95 / 1.96;

  test.each([
    ["nine states", SOURCES],
    ["five states, which leave no residual", SOURCES.slice(0, 5)],
  ])("is found with %s, and sets the interval's random part", async (_, sources) => {
    const got = await runReceiver({ sources, channels: 400, error: noise(0.01) });
    expect(messagesOf(got, "scatter-found")).toEqual([expect.stringMatching(/by (0\.9\d|1\.0\d) %.*0\.20 % was/)]);
    expect(codesOf(got)).not.toContain("poor-fit");
    expect(Math.max(...leftOut(got))).toBeLessThan(3);
    const scatter = rms(errorsIn(got).filter(Number.isFinite));
    expect(Math.abs((await randomPart(got)) / scatter - 1)).toBeLessThan(0.2);
  });

  test("that is stated is left as it is, and the budget has neither a tuner nor a power calibration", async () => {
    const got = await runReceiver({ error: noise(0.01), ifBandwidth: "10 kHz", detectorTime: "1 s" });
    expect(codesOf(got)).toEqual(["unchecked-state"]);
    const rows = (await got.lab.budget(got.run, "nfMinDb")).contributions.map(({ name }) => name);
    expect(rows).toContain("radiometer");
    for (const absent of ["tuner", "misfit", "sourcePower", "noiseBandwidth"]) expect(rows).not.toContain(absent);
  });

  test("a lasting error four times as large widens the intervals", async () => {
    const exactVna = { ...uncertainty, reflection: 0, transmissionPhase: "0 deg" };
    const widthWith = async (share) => {
      const got = await runReceiver({
        channels: 40,
        uncertainty: exactVna,
        error: (i) => 1 + share * Math.sin(2.3 * i),
      });
      return [mean(got.results.gammaOptImU95), codesOf(got).includes("misfit-found")];
    };
    const [[small], [large, told]] = [await widthWith(0.004), await widthWith(0.016)];
    expect([large / small > 1.5, told]).toEqual([true, true]);
  });
});

describe("a state", () => {
  test("that is 4 % off under 1 % of scatter is out over the band, though no one channel shows it", async () => {
    const scatter = noise(0.01);
    const got = await runReceiver({ channels: 800, error: (i) => scatter() * (i === 6 ? 1.04 : 1) });
    expect(leftOut(got)[6]).toBe(800);
    expect(messagesOf(got, "bad-state")[0]).toMatch(/state 7 .* at every frequency. Suspect a loose connector/);
    expect(codesOf(got)).not.toContain("swapped-files");
  });

  test("with interference is out only there", async () => {
    const scatter = noise(0.005);
    const got = await runReceiver({ error: (i, p) => scatter() * (i === 6 && p >= 50 && p < 60 ? 1.5 : 1) });
    expect(leftOut(got)).toEqual([0, 0, 0, 0, 0, 0, 10, 0, 0]);
  });

  test.each([9, 7])("that is swapped with another of %i is named, and both are out everywhere", async (count) => {
    const got = await runReceiver({ sources: SOURCES.slice(0, count), error: noise(0.005), order: swap(3, 5) });
    expect(messagesOf(got, "swapped-files")).toEqual([expect.stringMatching(/state 4 .* and state 6 .*look swapped/)]);
    expect(leftOut(got)).toEqual([0, 0, 0, 200, 0, 200, 0, 0, 0].slice(0, count));
    expect(Math.abs(mean(errorsIn(got).filter(Number.isFinite)))).toBeLessThan(0.02);
  });

  test("that spoils a fit too small to single it out never passes a limit", async () => {
    const limits = [{ column: "nfMinDb", max: "9 dB" }];
    const run = (error) => runReceiver({ sources: SOURCES.slice(0, 6), channels: 3, limits, uncertainty, error });
    const [sound, spoilt] = [await run(() => 1), await run((i) => (i === 2 ? 1.15 : 1))];
    expect(codesOf(spoilt)).toContain("poor-fit");
    expect([sound.verdict.outcome, spoilt.verdict.outcome]).toEqual(["pass", "inconclusive"]);
  });
});
