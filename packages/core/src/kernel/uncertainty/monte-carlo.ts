// Propagation of distributions as in GUM Supplement 1. Intervals are for each frequency alone, so all the frequencies of
// a trial can share its draws, also of errors that on a bench are new at each point.
import { range, Scratch } from "@noisewave/rf";
import type { Frame } from "../analysis/frame.js";
import type { ResultColumn } from "../contracts/result.js";
import type { UncertaintyOptions } from "../recipes/uncertainty-keys.js";
import { Draws } from "./draws.js";
import type { Nominal } from "./nominal.js";
import type { Work } from "./pace.js";
import { TrialBlock } from "./trial-block.js";

/** Wide enough to spread what is done once a trial, and narrow enough to share a sweep among threads. */
const MOST_FREQUENCIES = 64;
/** Frequencies times trials in one pass through the stages: enough to spread the cost of their calls. */
const BATCH_POINTS = 1000;
/** Of one column, kept at a time. */
const MOST_SAMPLES = 500_000;

/** A batch's values are copied out before anything else runs, so one serves all the trials of a thread. */
const scratch = new Scratch();

export interface Trials extends UncertaintyOptions {
  /** Points of the sweep. */
  indices: readonly number[];
  /** Names in the result. */
  columns: readonly string[];
  /** Sets every size but these to zero. */
  only?: readonly string[];
}

/** The trials of one block. Those of the next overwrite them. */
export interface Samples {
  /** For each column, the trials of the first point, then of the second, and so on. NaN where a trial gave no value. */
  values: Float64Array[];
  /** For each point, how many trials were discarded. */
  unphysical: Float64Array;
}

function valuesIn({ columns }: Frame, name: string, { series }: ResultColumn): Float64Array | undefined {
  const found = columns.get(series?.name ?? name);
  return Array.isArray(found) ? found[(series?.index ?? 0) - 1] : found;
}

/** Trials over blocks of frequencies. Each block stands alone, so any thread may take any, in any order. */
export class MonteCarlo {
  /** The points of the sweep that each holds. */
  readonly blocks: (readonly number[])[];
  /** How often `sample` yields for each block. */
  readonly batches: number;
  readonly draws: Draws;
  /** Trials a batch. */
  readonly #batch: number;
  readonly #values: Float64Array[];

  constructor(
    readonly nominal: Nominal,
    readonly setup: Trials,
  ) {
    const { indices, columns, trials, seed } = setup;
    const blocks = Math.ceil(indices.length / Math.min(MOST_FREQUENCIES, Math.ceil(MOST_SAMPLES / trials)));
    const widest = Math.ceil(indices.length / Math.max(blocks, 1));
    const start = (block: number) => Math.floor((block * indices.length) / blocks);
    this.blocks = range(0, blocks).map((block) => indices.slice(start(block), start(block + 1)));
    this.#batch = Math.ceil(trials / Math.max(1, Math.ceil((trials * widest) / BATCH_POINTS)));
    this.batches = Math.ceil(trials / this.#batch);
    this.draws = new Draws(seed, trials, this.#batch);
    this.#values = columns.map(() => new Float64Array(widest * trials));
  }

  *sample(indices: readonly number[]): Work<Samples> {
    const { nominal, draws } = this;
    const { columns, trials, stated, only } = this.setup;
    const width = indices.length;
    const sizes = { influences: nominal.dataset.recipe.influences, stated, only };
    const block = new TrialBlock(nominal, indices, this.#batch, sizes, draws);
    const unphysical = new Float64Array(width);
    for (let first = 0; first < trials; first += this.#batch) {
      const frame = scratch.use(() => block.run(first));
      const count = Math.min(this.#batch, trials - first);
      for (const [c, name] of columns.entries())
        byPoint(valuesIn(frame, name, nominal.result.columns[name]), this.#values[c], first, count, width, trials);
      countDropped(frame.dropped, count, unphysical);
      yield;
    }
    return { values: this.#values, unphysical };
  }
}

/** Copies a batch of `count` trials, from number `first` on, to where each point's trials lie together. */
function byPoint(
  from: Float64Array | undefined,
  into: Float64Array,
  first: number,
  count: number,
  width: number,
  trials: number,
): void {
  for (let f = 0; f < width; f++)
    for (let t = 0; t < count; t++) into[f * trials + first + t] = from ? from[t * width + f] : Number.NaN;
}

function countDropped(dropped: Uint8Array, trials: number, counts: Float64Array): void {
  const end = trials * counts.length;
  for (let p = dropped.indexOf(1); p >= 0 && p < end; p = dropped.indexOf(1, p + 1)) counts[p % counts.length]++;
}
