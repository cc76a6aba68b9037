import { range } from "@noisewave/rf";
import type { UncertaintyOptions } from "../recipes/uncertainty-keys.js";
import { MonteCarlo, type Trials } from "./monte-carlo.js";
import { type Nominal, uncertainColumns } from "./nominal.js";
import type { Work } from "./pace.js";

/** Up to `most` points across the band, of those at which any of these columns has a value. */
export function spreadPoints({ result }: Nominal, columns: readonly string[], most: number): number[] {
  const valid = range(0, result.frequencyHz.length).filter((p) =>
    columns.some((name) => Number.isFinite(result.columns[name].values[p])),
  );
  return valid.filter((_, i) => i % Math.ceil(valid.length / most) === 0);
}

/** All the trials of a few points: for each column, one array a point. */
export function* samplePoints(nominal: Nominal, setup: Trials): Work<Float64Array[][]> {
  const { columns, trials } = setup;
  const monteCarlo = new MonteCarlo(nominal, setup);
  const kept = columns.map((): Float64Array[] => []);
  for (const indices of monteCarlo.blocks) {
    const width = indices.length;
    const ofBlock = columns.map(() => indices.map(() => new Float64Array(trials)));
    for (const { first, values } of monteCarlo.batchesOf(indices)) {
      for (const [c, batch] of values.entries())
        for (let p = 0; p < batch.length; p++) ofBlock[c][p % width][first + Math.floor(p / width)] = batch[p];
      yield;
    }
    for (const [c, points] of ofBlock.entries()) kept[c].push(...points);
  }
  return kept;
}

const PROBE = { points: 3, trials: 4 };

/** A few trials of every column at a few points, in one list. */
export function* probe(nominal: Nominal, options: UncertaintyOptions, only?: readonly string[]): Work<number[]> {
  const columns = uncertainColumns(nominal.result);
  const indices = spreadPoints(nominal, columns, PROBE.points);
  const samples = yield* samplePoints(nominal, { ...options, trials: PROBE.trials, indices, columns, only });
  return samples.flat().flatMap((trials) => [...trials]);
}
