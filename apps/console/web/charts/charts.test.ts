import fc from "fast-check";
import { expect, test } from "vitest";
import { plotsOf } from "./plots.js";
import { impedance, noiseCircle } from "./source-pull.js";
import { pixelsOf } from "./thinning.js";

const values = Float64Array.of(1, 2);
const column = (label, more = {}) => ({ label, unit: "dB", values, ...more });
const chartsOf = (columns, limits = []) =>
  plotsOf({ run: { simulated: false }, result: { frequencyHz: values, columns }, limits }).map(({ title, traces }) => [
    title,
    ...traces.map(({ label }) => label),
  ]);

test("columns share a chart by plot and unit, and get one if limited or if nothing else is plotted", () => {
  const [a, b] = [column("A", { plot: "P", u95: values }), column("B", { plot: "P" })];
  expect(chartsOf({ a, b, c: { ...b, label: "C", unit: "K" }, d: column("D") })).toEqual([
    ["P", "A", "B"],
    ["P", "C"],
  ]);
  expect(chartsOf({ a, d: column("D") }, [{ column: "d" }, { column: "aU95" }]).map(([title]) => title)).toEqual([
    "P",
    "D",
    "A, 95 % half-width",
  ]);
  expect(chartsOf({ d: column("D"), e: column("E", { headline: true }) })).toEqual([["E", "E"]]);
});

test("an angle is drawn without its jump at 180°", () => {
  const columns = { a: column("A", { unit: "°", values: Float64Array.of(179, -179) }) };
  const [{ traces }] = plotsOf({ run: {}, result: { frequencyHz: values, columns }, limits: [] });
  expect([...traces[0].values]).toEqual([179, 181]);
});

test("thinning 10,001 points keeps every spike and a gap", () => {
  const frequencyHz = Float64Array.from({ length: 10_001 }, (_, p) => p);
  const point = fc.integer({ min: 0, max: 4000 });
  fc.assert(
    fc.property(point, point, (up, down) => {
      const values = new Float64Array(10_001).fill(Number.NaN, 4500, 5500);
      [values[up], values[6000 + down]] = [9, -9];
      const trace = { frequencyHz, values, u95: values.map(() => 1) };
      const pixels = pixelsOf(trace, { first: 0, end: 10_001 }, (hertz) => hertz / 20);
      const drawn = pixels.flatMap((pixel) => pixel.values);
      expect(drawn.length).toBeLessThanOrEqual(1002);
      expect([Math.min(...drawn), Math.max(...drawn)]).toEqual([-9, 9]);
      expect(Math.max(...pixels.map(({ high }) => high))).toBe(10);
      expect(pixels.find(({ x }) => x >= 250).values).toEqual([]);
    }),
    { seed: 1, numRuns: 20 },
  );
});

test("every source on a noise circle has its noise figure, by the admittance form of F", () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const admittance = (re, im) => [1 - re ** 2 - im ** 2, -2 * im].map((x) => x / (100 * ((1 + re) ** 2 + im ** 2)));
  fc.assert(
    fc.property(between(-0.6, 0.6), between(-0.6, 0.6), between(5, 80), between(0, 7), (re, im, rnOhm, angle) => {
      const circle = noiseCircle({ nfMinDb: 2, rnOhm, referenceOhm: 100, gammaOpt: { re, im } }, 3);
      const [g, b] = admittance(
        circle.re + circle.radius * Math.cos(angle),
        circle.im + circle.radius * Math.sin(angle),
      );
      const [gOpt, bOpt] = admittance(re, im);
      expect(10 * Math.log10(10 ** 0.2 + (rnOhm / g) * ((g - gOpt) ** 2 + (b - bOpt) ** 2))).toBeCloseTo(3, 9);
    }),
    { seed: 1 },
  );
  expect(noiseCircle({ nfMinDb: 2, rnOhm: -5, referenceOhm: 100, gammaOpt: { re: 0, im: 0 } }, 3)).toBeUndefined();
  expect(impedance({ re: 0.2, im: -0.4 }, 50)).toBe("50.0 − j50.0 Ω");
});
