import { range } from "@noisewave/rf";
import { Batches } from "./batches.js";
import type { Draws } from "./draws.js";
import type { Nominal } from "./nominal.js";
import type { Work } from "./pace.js";
import { emptySamples, intoBlocks, type Sampler, type Samples } from "./sampler.js";
import type { Trials } from "./trial-pass.js";

/** Up to `most` points across the band, of those at which any of these columns has a value. */
export function spreadPoints({ result }: Nominal, columns: readonly string[], most: number): number[] {
  const valid = range(0, result.frequencyHz.length).filter((p) =>
    columns.some((name) => Number.isFinite(result.columns[name].values[p])),
  );
  return valid.filter((_, i) => i % Math.ceil(valid.length / most) === 0);
}

/** All the trials of a few points. */
export function* samplePoints(
  sampler: Sampler,
  { columns, trials }: Trials,
  indices: readonly number[],
): Work<Samples> {
  const samples = emptySamples(columns.length, indices.length, trials);
  let first = 0;
  for (const block of intoBlocks(indices, sampler.width)) {
    const ofBlock = samples.map((points) => points.slice(first));
    for (const _ of sampler.sample(block, ofBlock)) yield;
    first += block.length;
  }
  return samples;
}

const PROBE = { points: 3, trials: 4 };

/** The first few trials at a few points. */
export interface Probe {
  indices: number[];
  samples: Samples;
}

export function* probe(nominal: Nominal, setup: Trials, draws: Draws): Work<Probe> {
  const few = { ...setup, trials: PROBE.trials };
  const indices = spreadPoints(nominal, setup.columns, PROBE.points);
  return { indices, samples: yield* samplePoints(new Batches(nominal, few, draws), few, indices) };
}
