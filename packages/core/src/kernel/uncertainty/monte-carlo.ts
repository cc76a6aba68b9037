// Propagation of distributions as in GUM Supplement 1. Intervals are for each frequency alone, so all the frequencies of
// a trial can share its draws, also of errors that on a bench are new at each point.
import { Scratch } from "@noisewave/rf";
import type { Frame } from "../analysis/frame.js";
import type { ResultColumn } from "../contracts/result.js";
import type { UncertaintyOptions } from "../recipes/uncertainty-keys.js";
import { Draws } from "./draws.js";
import { type Nominal, TrialBlock } from "./trial-block.js";

/** Large enough to spread the cost of a stage's calls, and small enough to stay in the cache. */
const BLOCK = { frequencies: 128, points: 1000 };
/** Of one column, kept at a time. */
const MOST_SAMPLES = 500_000;

export interface Trials extends UncertaintyOptions {
  /** Points of the sweep. */
  indices: readonly number[];
  /** Names in the result. */
  columns: readonly string[];
  /** Sets every size but these to zero. */
  only?: readonly string[];
}

/** The trials of some of the points. The next ones overwrite it. */
export interface Samples {
  indices: readonly number[];
  /** For each column, the trials of the first point, then of the second, and so on. NaN where a trial gave no value. */
  values: Float64Array[];
  /** For each point, how many trials were discarded. */
  unphysical: Float64Array;
  /** The keys of all draws so far. */
  drawn: readonly string[];
}

function valuesIn({ columns }: Frame, name: string, { series }: ResultColumn): Float64Array | undefined {
  const found = columns.get(series?.name ?? name);
  return Array.isArray(found) ? found[(series?.index ?? 0) - 1] : found;
}

export function* runTrials(nominal: Nominal, setup: Trials): Generator<Samples> {
  const { columns, trials, stated, only } = setup;
  const sizes = { influences: nominal.dataset.recipe.influences, stated, only };
  const blocks = Math.ceil(setup.indices.length / Math.min(BLOCK.frequencies, Math.ceil(MOST_SAMPLES / trials)));
  const widest = Math.ceil(setup.indices.length / blocks);
  const batch = Math.ceil(trials / Math.ceil((trials * widest) / BLOCK.points));
  const draws = new Draws(setup.seed, trials, batch);
  const scratch = new Scratch();
  const values = columns.map(() => new Float64Array(widest * trials));

  for (let start = 0; start < setup.indices.length; start += widest) {
    const indices = setup.indices.slice(start, start + widest);
    const width = indices.length;
    const block = new TrialBlock(nominal, indices, batch, sizes);
    const unphysical = new Float64Array(width);
    for (let first = 0; first < trials; first += batch) {
      const frame = scratch.use(() => block.run(draws, first));
      const count = Math.min(batch, trials - first);
      for (const [c, name] of columns.entries()) {
        const from = valuesIn(frame, name, nominal.result.columns[name]);
        const into = values[c];
        for (let t = 0; t < count; t++)
          for (let f = 0; f < width; f++) into[f * trials + first + t] = from ? from[t * width + f] : Number.NaN;
      }
      for (let p = 0; p < count * width; p++) unphysical[p % width] += frame.dropped[p];
    }
    yield { indices, values, unphysical, drawn: draws.keys };
  }
}
