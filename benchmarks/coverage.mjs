// How often the 95 % intervals hold the truth on the virtual bench, and how often they would without the corrections
// and terms for a real bench. Every figure is from simulation.
// node benchmarks/coverage.mjs [--seeds 1000] [--errors realistic|typical] [--method NAME]... [--dut NAME]... [--no-plain]
import { parseArgs } from "node:util";
import { plainLab } from "./plain-lab.mjs";
import { withLab } from "./scratch-lab.mjs";
import { accuracyOf, COVERAGE_RUNS, coverageOf, runSeeds } from "./simulated-runs.mjs";

/** With `typical`, the intervals allow for errors that the bench does not have, so they may hold more. */
const TARGETS = { realistic: [0.93, 0.98], typical: [0.93, 1] };
const METHODS = [...new Set(COVERAGE_RUNS.map(({ recipe }) => recipe.method))];

const { values } = parseArgs({
  options: {
    seeds: { type: "string", default: "1000" },
    errors: { type: "string", default: "realistic" },
    method: { type: "string", multiple: true, default: METHODS },
    dut: { type: "string", multiple: true },
    "no-plain": { type: "boolean" },
  },
});
const seeds = Number(values.seeds);
const known = Object.hasOwn(TARGETS, values.errors) && values.method.every((name) => METHODS.includes(name));
if (!(Number.isInteger(seeds) && seeds > 1 && known)) {
  console.error(
    `--seeds is a whole number from 2, --errors realistic or typical, --method one of ${METHODS.join(", ")}.`,
  );
  process.exit(2);
}

const percent = (share) => (100 * share).toFixed(1);

function summary(points) {
  const { share, standardError, medianU95, empty } = coverageOf(points);
  const { meanError, rms } = accuracyOf(points);
  return (
    `${percent(share)} ± ${percent(standardError)} %, ${empty} empty; median half-width ${medianU95?.toPrecision(3)}, ` +
    `error: mean ${meanError.toPrecision(2)}, rms ${rms.toPrecision(3)}`
  );
}

await withLab(async (lab, folder) => {
  const beside = values["no-plain"] ? undefined : await plainLab(folder);
  const [least, most] = TARGETS[values.errors];
  for (const run of COVERAGE_RUNS.filter(
    ({ recipe, dut }) => values.method.includes(recipe.method) && (values.dut?.includes(dut) ?? true),
  )) {
    const start = performance.now();
    const { points, reanalysed, failures } = await runSeeds(lab, run, { seeds, errors: values.errors, beside });
    const seconds = ((performance.now() - start) / 1000).toFixed(0);
    console.log(`${run.recipe.method} on ${run.dut}: ${seeds} seeds, ${failures.length} failed, ${seconds} s`);
    for (const failure of failures.slice(0, 5)) console.log(`  ${failure}`);
    for (const column of run.columns) {
      const { share } = coverageOf(points[column]);
      const met = share >= least && share <= most;
      console.log(
        `  ${column}: ${summary(points[column])}${met ? "" : ` (OUTSIDE ${100 * least} to ${100 * most} %)`}`,
      );
      if (beside) console.log(`    without: ${summary(reanalysed[column])}`);
      if (!met) process.exitCode = 1;
    }
  }
  await beside?.close();
});
