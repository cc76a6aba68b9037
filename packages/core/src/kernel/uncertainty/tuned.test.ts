// What makes the trials fast must not change their numbers.
import fc from "fast-check";
import { expect, test } from "vitest";
import { FarthestTrials } from "./farthest-trials.js";
import { halfWidthAbout } from "./half-width.js";
import { repeatingIn } from "./repeating.js";

const anyTrial = fc.oneof(
  { arbitrary: fc.integer({ min: -400, max: 400 }), weight: 3 },
  { arbitrary: fc.integer({ min: 0, max: 2 }), weight: 1 },
  { arbitrary: fc.constantFrom(Number.NaN, Number.NEGATIVE_INFINITY), weight: 3 },
);

test("the farthest trials, batch by batch, give the half-width that sorting all of them gives", () => {
  const rows = fc.array(fc.tuple(anyTrial, anyTrial, fc.nat(), anyTrial), {
    minLength: 1,
    maxLength: 300,
    size: "max",
  });
  const values = Float64Array.of(0, 170, 5, Number.NaN);
  fc.assert(
    fc.property(rows, fc.constantFrom("dB", "°"), fc.integer({ min: 1, max: 40 }), (trials, unit, batch) => {
      const farthest = new FarthestTrials(values, unit, trials.length);
      for (let first = 0; first < trials.length; first += batch)
        farthest.add(Float64Array.from(trials.slice(first, first + batch).flat()));
      const sorted = values.map((value, f) =>
        halfWidthAbout(
          value,
          unit,
          Float64Array.from(trials, (row) => row[f]),
        ),
      );
      expect(farthest.halfWidths()).toEqual(sorted);
    }),
    { seed: 1, numRuns: 100 },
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
