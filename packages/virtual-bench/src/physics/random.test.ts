import { expect, test } from "vitest";
import { covariance, mean, scatter } from "../bench.support.js";
import { addSamples, meanPowers, type PairNoise } from "./radiometer.js";
import { Draws, Random } from "./random.js";

test("Gaussian draws have the normal distribution, out into the tails", () => {
  const [random, count] = [new Random("tails"), 2_000_000];
  const beyond = {
    "-3.7": 0.9998922,
    "-1": 0.8413447,
    0: 0.5,
    0.2: 0.4207403,
    1: 0.1586553,
    2: 0.0227501,
    3: 0.0013499,
    3.7: 0.0001078,
  };
  const draws = Float64Array.from({ length: count }, () => random.gaussian());
  for (const [limit, chance] of Object.entries(beyond)) {
    const edge = Number(limit);
    const found = draws.reduce((sum, x) => sum + (x > edge ? 1 : 0), 0);
    expect(Math.abs(found - count * chance)).toBeLessThan(4 * Math.sqrt(count * chance * (1 - chance)));
  }
  const neighbours = draws.reduce((sum, x, at) => sum + x * (draws[at + 1] ?? 0), 0);
  expect(Math.abs(neighbours)).toBeLessThan(4 * Math.sqrt(count));
});

test("a stream depends on the seed, its key and its repeat, and not on other streams", () => {
  const [busy, idle] = [new Draws(1), new Draws(1)];
  busy.fresh("other").uniform();
  const first = busy.fresh("reading").uniform();
  expect(idle.fresh("reading").uniform()).toBe(first);
  expect(busy.fresh("reading").uniform()).not.toBe(first);
  expect(new Draws(2).fresh("reading").uniform()).not.toBe(first);
});

const NOISE: PairNoise = { first: 2, second: 8, cross: [-2.4, 1.8] };

test.each([1, 5, 250_000])("means of %i samples scatter by 1/√N and correlate by |cross|²/(P3·P4)", (count) => {
  const random = new Random("means", count);
  const draws = Array.from({ length: 40_000 }, () => meanPowers(NOISE, count, random));
  const [first, second] = [0, 1].map((which) => draws.map((pair) => pair[which]));
  for (const [values, power] of [
    [first, 2],
    [second, 8],
  ] as const) {
    expect(Math.abs(mean(values) / power - 1) * Math.sqrt(count)).toBeLessThan(0.02);
    expect((scatter(values) / power) * Math.sqrt(count)).toBeCloseTo(1, 1);
  }
  expect(Math.abs(covariance(first, second) / (scatter(first) * scatter(second)) - 9 / 16)).toBeLessThan(0.02);
});

test("samples have the covariance that was asked for", () => {
  const count = 400_000;
  const [x, y] = [new Float64Array(2 * count), new Float64Array(2 * count)];
  addSamples(NOISE, [x, y], 0, count, new Random("samples"));
  const average = (term: (at: number) => number) => mean(Array.from({ length: count }, (_, p) => term(2 * p)));
  expect(average((at) => x[at] ** 2 + x[at + 1] ** 2)).toBeCloseTo(2, 1);
  expect(average((at) => y[at] ** 2 + y[at + 1] ** 2)).toBeCloseTo(8, 1);
  expect(average((at) => x[at] * y[at] + x[at + 1] * y[at + 1])).toBeCloseTo(-2.4, 1);
  expect(average((at) => x[at + 1] * y[at] - x[at] * y[at + 1])).toBeCloseTo(1.8, 1);
});
