import { existsSync, readFileSync } from "node:fs";
import { isInputError } from "@noisewave/core";
import { magnitudeSquared, readNetwork, real, thermalNoise } from "@noisewave/rf";
import { describe, expect, test } from "vitest";
import { behindLines, editedCase, liveRecipe, polar, refusedRun, worst } from "../../../test/edited-case.support.js";
import { codesOf, repository } from "../../../test/lab.support.js";

const ONE = [1, 0];
const turned = (degrees) => (s) => behindLines(s, [ONE, polar(1, degrees), ONE]);
const reordered = (order) => (s) => order.map((i) => order.map((j) => s[i][j]));
/** Lossless, and with no isolation between its balanced ports. */
const BALUN = [
  [0.5, 0.5, Math.SQRT1_2],
  [0.5, 0.5, -Math.SQRT1_2],
  [Math.SQRT1_2, -Math.SQRT1_2, 0],
].map((row) => row.map((x) => [x, 0]));

describe.each([
  ["coupler-perfect-hybrid", "coupler.s3p", "coupler"],
  ["two-coupler-ideal", "input-coupler.s3p", "inputCoupler"],
  ["two-coupler-ideal", "output-coupler.s3p", "outputCoupler"],
])("%s with a wrong %s", (name, file, key) => {
  test.each([
    ["a 90° hybrid", turned(90), /is a 90° hybrid/],
    ["a nearly 90° hybrid", turned(-78), /is a 90° hybrid: its paths are 102.0° apart/],
    ["a splitter", turned(180), /is a 0° splitter/],
    ["a hybrid with gain", (s) => behindLines(s, [ONE, ONE, [1.3, 0]]), /has a gain of 1\.\d+ dB, but must be passive/],
    ["the Δ port first", reordered([2, 0, 1]), /balanced: \[2, 3\], delta: 1/],
    ["the Δ port second", reordered([0, 2, 1]), /balanced: \[1, 3\], delta: 2/],
    ["a balun with its Δ port first", () => reordered([2, 0, 1])(BALUN), /balanced: \[2, 3\], delta: 1/],
  ])("refuses %s", async (_, edit, message) => {
    const copy = editedCase(name);
    copy.network(file, edit);
    const error = await copy.run().catch((reason) => reason);
    expect(isInputError(error)).toBe(true);
    expect(error.message).toMatch(message);
    expect(error.message).toContain(`data.${key}`);
  });

  test("gives null at one frequency where it is a 90° hybrid, and keeps the rest", async () => {
    const copy = editedCase(name);
    copy.network(file, (s, p) => (p === 20 ? turned(90)(s) : s));
    const { results, warnings } = await copy.run();
    expect(results.nfDb[20]).toBeNull();
    expect(worst(results.nfDb, copy.truth.nfDb.slice(0, 20))).toBeLessThan(0.002);
    expect(warnings.find(({ code }) => code === "hybrid-quadrature").message).toMatch(/At 500 MHz/);
  });

  test("takes the port map that the refusal suggests", async () => {
    const copy = editedCase(name);
    copy.network(file, reordered([2, 0, 1]));
    copy.replace("recipe.yaml", ` ${file}`, ` { file: ${file}, ports: { balanced: [2, 3], delta: 1 } }`);
    expect(worst((await copy.run()).results.nfDb, copy.truth.nfDb)).toBeLessThan(0.002);
  });
});

test("a balun's lack of isolation is no wrong port order", async () => {
  const copy = editedCase("two-coupler-ideal");
  copy.network("output-coupler.s3p", () => BALUN);
  expect((await copy.run()).results.nfDb.every(Number.isFinite)).toBe(true);
});

test("`coupler` warns of a hybrid far from 180°, and refuses one that passes next to nothing", async () => {
  const copy = editedCase("coupler-perfect-hybrid");
  copy.network("coupler.s3p", turned(55));
  expect(codesOf(await copy.run())).toContain("hybrid-imbalance");
  copy.network("coupler.s3p", (s) => behindLines(s, [ONE, ONE, [0.03, 0]]));
  await expect(copy.run()).rejects.toThrow(/hide the real part/);
});

test.each([
  [liveRecipe("coupler"), "output", ["vnaCalibration", "coupler"]],
  [liveRecipe("two-coupler", { model: "balanced" }), "input", ["vnaCalibration", "dut", "inputCoupler"]],
])("live, a 90° hybrid is refused before any noise is read (%#)", async (recipe, side, before) => {
  const { taken, error } = await refusedRun(recipe, { virtual: { hybrids: { [side]: "quadrature" } } });
  expect(isInputError(error)).toBe(true);
  expect(error.message).toMatch(/is a 90° hybrid/);
  expect(taken).toEqual(before);
});

const ADS = repository("..", "shared", "public-files", "Hybrid180_ADS_MLIN_290K");
const hasAds = existsSync(`${ADS}.csv`);
if (!hasAds) console.log(`Skipping the comparison with Keysight ADS: there is no ${ADS}.csv.`);

test.skipIf(!hasAds)("a hybrid's thermal noise agrees with Keysight ADS to 0.002 dB", () => {
  const { s, frequencyHz } = readNetwork(readFileSync(`${ADS}_every5th.s4p`), { name: "hybrid.s4p" }).network;
  const rows = [...readFileSync(`${ADS}.csv`, "utf8").matchAll(/^([\d.]+) ([MG])Hz,(.*)/gm)]
    .filter((_, row) => row % 5 === 0)
    .map(([, value, prefix, figures]) => [value * (prefix === "G" ? 1e9 : 1e6), ...figures.split(",").map(Number)]);
  expect(rows).toHaveLength(frequencyHz.length);
  expect(
    worst(
      frequencyHz,
      rows.map(([hertz]) => hertz),
    ),
  ).toBeLessThan(1);
  for (const i of [0, 1, 2, 3]) {
    const others = [0, 1, 2, 3].filter((j) => j !== i).map((j) => magnitudeSquared(s, i, j));
    const gain = (p) => others.reduce((sum, each) => sum + each[p], 0);
    const nfDb = real(thermalNoise(s, 290), i, i).map((kelvin, p) => 10 * Math.log10(1 + kelvin / (290 * gain(p))));
    expect(
      worst(
        nfDb,
        rows.map((row) => row[i + 1]),
      ),
    ).toBeLessThan(0.002);
  }
});
