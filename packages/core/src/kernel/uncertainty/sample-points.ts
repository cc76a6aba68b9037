import { range } from "@noisewave/rf";
import { Batches } from "./batches.js";
import type { Draws } from "./draws.js";
import type { Nominal } from "./nominal.js";
import type { Work } from "./pace.js";
import { intoBlocks, type Sampler, type Samples } from "./sampler.js";
import type { Trials } from "./trial-pass.js";

/** Up to `most` points across the band, of those at which any of these columns has a value. */
export function spreadPoints({ result }: Nominal, columns: readonly string[], most: number): number[] {
  const valid = range(0, result.frequencyHz.length).filter((p) =>
    columns.some((name) => Number.isFinite(result.columns[name].values[p])),
  );
  return valid.filter((_, i) => i % Math.ceil(valid.length / most) === 0);
}

/** All the trials of a few points. */
export function* samplePoints(sampler: Sampler, indices: readonly number[]): Work<Samples> {
  const samples: Samples = sampler.samples.map(() => []);
  for (const block of intoBlocks(indices, sampler.width)) {
    for (const _ of sampler.sample(block)) yield;
    for (const [n, points] of samples.entries()) points.push(...block.map((_, f) => sampler.samples[n][f].slice()));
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
  return { indices, samples: yield* samplePoints(new Batches(nominal, few, draws), indices) };
}
