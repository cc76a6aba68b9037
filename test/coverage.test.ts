// Small versions of benchmarks/coverage.mjs and correlation-accuracy.mjs. The seeds are fixed, so the outcome is too.
import { describe, expect, test } from "vitest";
import { ACCURACY_RUNS, accuracyOf, coverageOf, runSeeds, SMALL_RUNS } from "../benchmarks/simulated-runs.mjs";
import { testLab } from "./lab.support.js";

const SLOW = 600_000;

/** Wilson and Hilferty's bound on the rms of `count` unit Gaussians, `sigmas` away from its centre. */
const rmsBound = (count, sigmas) => (1 - 2 / (9 * count) + sigmas * Math.sqrt(2 / (9 * count))) ** 1.5;

describe("with typical errors, the intervals fit the scatter", () => {
  // The points of a seed share most of their errors, so the bounds count seeds. They are three standard deviations wide.
  test.each([
    ["y-factor", 40],
    ["coupler", 24],
    ["correlation", 20],
    ["sourcepull", 8],
  ])(
    "%s over %i seeds",
    async (method, seeds) => {
      const { points, failures } = await runSeeds(testLab(), SMALL_RUNS[method], { seeds, errors: "typical" });
      expect(failures).toEqual([]);
      for (const [column, all] of Object.entries(points)) {
        const { share, empty } = coverageOf(all);
        const { rms } = accuracyOf(all.map(({ seed, error, u95 }) => ({ seed, error: (1.96 * error) / u95 })));
        expect(empty, column).toBe(0);
        expect(share, column).toBeGreaterThan(0.95 - 3 * Math.sqrt((0.95 * 0.05) / seeds));
        expect(rms, column).toBeGreaterThan(rmsBound(seeds, -3));
        expect(rms, column).toBeLessThan(rmsBound(seeds, 3));
      }
    },
    SLOW,
  );
});

test.each([
  ["correlation", 2],
  ["sourcepull", 1],
])(
  "with no systematic errors, %s meets its mean error",
  async (method, seeds) => {
    const run = ACCURACY_RUNS[method];
    const { points, failures } = await runSeeds(testLab(), run, { seeds, errors: "none" });
    const { meanAbsolute, empty } = accuracyOf(points[run.columns[0]]);
    expect({ failures, empty }).toEqual({ failures: [], empty: 0 });
    expect(meanAbsolute).toBeLessThan(run.targetDb);
  },
  SLOW,
);

test("a run that fails counts as points that miss the truth", async () => {
  const refused = { ...SMALL_RUNS["y-factor"], dut: "s-band-two-port" };
  const { points, failures } = await runSeeds(testLab(), refused, { seeds: 2, errors: "typical" });
  expect(failures).toHaveLength(2);
  expect(coverageOf(points.nfDb)).toMatchObject({ share: 0, empty: 6 });
});
