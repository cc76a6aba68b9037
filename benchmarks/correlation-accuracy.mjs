// The error of the methods that measure the correlation, on the virtual bench with no systematic errors:
// node benchmarks/correlation-accuracy.mjs [--seeds 20]
import { parseArgs } from "node:util";
import { withLab } from "./scratch-lab.mjs";
import { ACCURACY_RUNS, accuracyOf, runSeeds } from "./simulated-runs.mjs";

const { values } = parseArgs({ options: { seeds: { type: "string", default: "20" } } });
const seeds = Number(values.seeds);
if (!(Number.isInteger(seeds) && seeds > 1)) {
  console.error("--seeds is a whole number from 2.");
  process.exit(2);
}

await withLab(async (lab) => {
  for (const [method, run] of Object.entries(ACCURACY_RUNS)) {
    const { points, failures } = await runSeeds(lab, run, { seeds, errors: "none" });
    const [column] = run.columns;
    const { meanError, standardError, meanAbsolute, rms, empty } = accuracyOf(points[column]);
    const met = Math.abs(meanError) < run.targetDb && empty === 0;
    const [signed, doubt, absolute, scatter] = [meanError, standardError, meanAbsolute, rms].map((x) => x.toFixed(4));
    console.log(`${method} on ${run.dut}: ${seeds} seeds, ${failures.length} failed, ${empty} points empty`);
    for (const failure of failures.slice(0, 5)) console.log(`  ${failure}`);
    console.log(
      `  ${column} error: mean ${signed} ± ${doubt} dB (target ${run.targetDb}${met ? "" : ", MISSED"}), mean absolute ${absolute} dB, rms ${scatter} dB`,
    );
    if (!met) process.exitCode = 1;
  }
});
