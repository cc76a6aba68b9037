// What makes the trials fast must not change their numbers.
import fc from "fast-check";
import { expect, test } from "vitest";
import { halfWidthAbout } from "./half-width.js";
import { repeatingIn } from "./repeating.js";

const anyTrial = fc.oneof(
  { arbitrary: fc.integer({ min: -400, max: 400 }), weight: 4 },
  { arbitrary: fc.integer({ min: 0, max: 2 }), weight: 1 },
  { arbitrary: fc.constantFrom(Number.NaN, Number.NEGATIVE_INFINITY), weight: 3 },
);

/** GUM Supplement 1's order statistic. */
function bySorting(value, unit, trials) {
  const distances = trials
    .map((trial) => Math.abs(trial - value))
    .map((away) => (unit === "°" ? Math.min(away % 360, 360 - (away % 360)) : away))
    .filter(Number.isFinite)
    .sort();
  if (distances.length < trials.length / 2) return Number.NaN;
  return distances[Math.min(distances.length, Math.round(0.95 * (distances.length + 1))) - 1];
}

test("selection gives the half-width that sorting gives, whatever the guess", () => {
  const trials = fc.array(anyTrial, { minLength: 1, maxLength: 300, size: "max" }).map((all) => Float64Array.from(all));
  const values = fc.constantFrom(0, 170, 5, Number.NaN);
  fc.assert(
    fc.property(values, fc.constantFrom("dB", "°"), trials, anyTrial, (value, unit, all, guess) => {
      expect(halfWidthAbout(value, unit, all, guess)).toBe(bySorting(value, unit, all));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("the half-width of the distances 1 to 99 is 95", () => {
  expect(
    halfWidthAbout(
      100,
      "K",
      Float64Array.from({ length: 99 }, (_, t) => t + 1),
    ),
  ).toBe(95);
});

test("only an array that is the same in every trial counts as repeating", () => {
  const arrays = [
    [1, 2, 1, 2, 1, 2],
    [1, 2, 3, 4, 1, 2, 3, 4, 1, 2, 3, 4],
    [1, 2, 1, 2, 1, 3],
    [7, 7, 7],
  ].map((each) => Float64Array.from(each));
  const block = {
    list: [{ data: arrays[0] }, ...arrays.slice(1)],
    get putOff() {
      throw new Error("It was asked for.");
    },
  };
  const { blocks } = repeatingIn(block, 3, 2);
  expect(arrays.map((each) => blocks.has(each))).toEqual([true, true, false, false]);
});
