// Small versions of benchmarks/coverage.mjs and correlation-accuracy.mjs. The seeds are fixed, so the outcome is too.
import { describe, expect, test } from "vitest";
import { ACCURACY_RUNS, accuracyOf, COVERAGE_RUNS, coverageOf, runSeeds } from "../benchmarks/simulated-runs.mjs";
import { testLab } from "./lab.support.js";

const SLOW = 600_000;

/** The benchmark's run, with a fifth of the samples where the bench makes each of them. */
function runOf(method) {
  const run = COVERAGE_RUNS.find(({ recipe }) => recipe.method === method);
  const sampled = method === "correlation" || run.recipe.correlation === "measured";
  return sampled ? { ...run, recipe: { ...run.recipe, detectorTime: "10 ms" } } : run;
}

/** For Gaussian errors, intervals this much too narrow hold 80 %. */
const TO_80_PERCENT = 1.282 / 1.96;

/** The share is halfway from 80 % to 95 %. The errors' rms in half-widths, which scatters less, is 0.78 and 0.51 at those. */
const BOUNDS = { share: 0.875, mostRms: 0.56, leastRms: 0.3 };

function fitOf(points, narrowing = 1) {
  const narrowed = points.map((point) => ({ ...point, u95: narrowing * point.u95 }));
  const { rms } = accuracyOf(narrowed.map(({ seed, error, u95 }) => ({ seed, error: error / u95 })));
  return { ...coverageOf(narrowed), rms };
}

const holds = ({ share, rms }) => share > BOUNDS.share && rms < BOUNDS.mostRms;

describe("on the realistic bench, the intervals hold the truth, and would not pass at 80 %", () => {
  test.each([
    ["y-factor", 40],
    ["cold-source", 30],
    ["coupler", 24],
    ["correlation", 20],
    ["sourcepull", 8],
  ])(
    "%s over %i seeds",
    async (method, seeds) => {
      const { points, failures } = await runSeeds(testLab(), runOf(method), { seeds, errors: "realistic" });
      const all = Object.values(points).flat();
      const fit = fitOf(all);
      expect({ failures, empty: fit.empty }).toEqual({ failures: [], empty: 0 });
      expect(fit).toSatisfy(holds);
      expect(fit.rms).toBeGreaterThan(BOUNDS.leastRms);
      expect(fitOf(all, TO_80_PERCENT)).not.toSatisfy(holds);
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
  const refused = { ...runOf("y-factor"), dut: "s-band-two-port" };
  const { points, failures } = await runSeeds(testLab(), refused, { seeds: 2, errors: "typical" });
  expect(failures).toHaveLength(2);
  expect(coverageOf(points.nfDb)).toMatchObject({ share: 0, empty: 6 });
});
