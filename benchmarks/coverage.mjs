// How often the 95 % intervals hold the truth on the virtual bench with `errors: typical`. Bench and analysis share their
// error sizes, so this checks consistency, not hardware: node benchmarks/coverage.mjs [--seeds 1000] [--method NAME]...
import { parseArgs } from "node:util";
import { withLab } from "./scratch-lab.mjs";
import { accuracyOf, coverageOf, runSeeds, SMALL_RUNS } from "./simulated-runs.mjs";

const TARGET = [0.93, 0.97];

const { values } = parseArgs({
  options: {
    seeds: { type: "string", default: "1000" },
    method: { type: "string", multiple: true, default: Object.keys(SMALL_RUNS) },
  },
});
const seeds = Number(values.seeds);
if (!(Number.isInteger(seeds) && seeds > 1) || !values.method.every((name) => Object.hasOwn(SMALL_RUNS, name))) {
  console.error(`--seeds is a whole number from 2, and --method one of ${Object.keys(SMALL_RUNS).join(", ")}.`);
  process.exit(2);
}

const percent = (share) => (100 * share).toFixed(1);
await withLab(async (lab) => {
  for (const method of values.method) {
    const start = performance.now();
    const { points, failures } = await runSeeds(lab, SMALL_RUNS[method], { seeds, errors: "typical" });
    console.log(
      `${method}: ${seeds} seeds, ${failures.length} failed, ${((performance.now() - start) / 1000).toFixed(0)} s`,
    );
    for (const failure of failures.slice(0, 5)) console.log(`  ${failure}`);
    for (const [column, all] of Object.entries(points)) {
      const [{ share, standardError, medianU95, empty }, { meanError, rms }] = [coverageOf(all), accuracyOf(all)];
      const met = share >= TARGET[0] && share <= TARGET[1];
      console.log(
        `  ${column}: ${percent(share)} ± ${percent(standardError)} % of ${all.length} points${met ? "" : " (OUTSIDE 93 to 97 %)"}, ` +
          `${empty} empty; median half-width ${medianU95?.toPrecision(3)}, error: mean ${meanError.toPrecision(2)}, rms ${rms.toPrecision(3)}`,
      );
      if (!met) process.exitCode = 1;
    }
  }
});
