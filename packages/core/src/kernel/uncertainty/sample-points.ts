import { range } from "@noisewave/rf";
import { runTrials, type Trials } from "./monte-carlo.js";
import type { Nominal } from "./trial-block.js";

/** Up to `most` points across the band, of those at which any of these columns has a value. */
export function spreadPoints({ result }: Nominal, columns: readonly string[], most: number): number[] {
  const valid = range(0, result.frequencyHz.length).filter((p) =>
    columns.some((name) => Number.isFinite(result.columns[name].values[p])),
  );
  return valid.filter((_, i) => i % Math.ceil(valid.length / most) === 0);
}

/** All the trials of a few points: for each column, one array a point. */
export function samplePoints(nominal: Nominal, setup: Trials): Float64Array[][] {
  const { columns, trials } = setup;
  const kept = columns.map((): Float64Array[] => []);
  for (const { indices, values } of runTrials(nominal, setup))
    for (const [c, all] of values.entries())
      kept[c].push(...indices.map((_, f) => all.slice(f * trials, (f + 1) * trials)));
  return kept;
}
