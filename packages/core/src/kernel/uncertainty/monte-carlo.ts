// Propagation of distributions as in GUM Supplement 1. Intervals are for each frequency alone, so all the frequencies of
// a trial can share its draws, also of errors that on a bench are new at each point.
import { constant, range } from "@noisewave/rf";
import type { Frame } from "../analysis/frame.js";
import type { ResultColumn } from "../contracts/result.js";
import { leafAt } from "../readings/tree.js";
import type { UncertaintyOptions } from "../recipes/uncertainty-keys.js";
import { Draws } from "./draws.js";
import type { Nominal } from "./nominal.js";
import { TrialBlock } from "./trial-block.js";

// The work at a point grows with the count of readings, so each `work` is frequencies times trials times readings.
/** A block is wide enough to spread what is done once a trial, and small enough to share a sweep evenly among threads. */
const BLOCK = { work: 6_000_000, fewestFrequencies: 4, mostFrequencies: 128 };
/** A batch is one pass through the stages: enough to spread the cost of their calls, in some 20 ms and 30 MB. */
const BATCH = { work: 100_000, fewestPoints: 500, mostPoints: 4000 };

const clamp = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);

export interface Trials extends UncertaintyOptions {
  /** Points of the sweep. */
  indices: readonly number[];
  /** Names in the result. */
  columns: readonly string[];
  /** Sets every size but these to zero. */
  only?: readonly string[];
}

/** Some of a block's trials. It must be read at once: any other batch overwrites it. */
export interface Batch {
  /** The number of its first trial. */
  first: number;
  /** For each column, the block's points in the first trial, then in the second, and so on. NaN where there is no value. */
  values: Float64Array[];
  /** Likewise: 1 where a trial was discarded. */
  dropped: Uint8Array;
}

function valuesIn({ columns }: Frame, name: string, { series }: ResultColumn): Float64Array | undefined {
  const found = columns.get(series?.name ?? name);
  return Array.isArray(found) ? found[(series?.index ?? 0) - 1] : found;
}

const countReadings = ({ dataset: { readings, recipe } }: Nominal): number =>
  readings.names.filter((name) => !leafAt(recipe.method.readings, name)?.planOnly).length;

/** Trials over blocks of frequencies. Each block stands alone, so any thread may take any, in any order. */
export class MonteCarlo {
  /** The points of the sweep that each holds. */
  readonly blocks: (readonly number[])[];
  /** Of each block. */
  readonly batches: number;
  readonly draws: Draws;
  /** Trials a batch. */
  readonly #batch: number;

  constructor(
    readonly nominal: Nominal,
    readonly setup: Trials,
  ) {
    const { indices, trials, seed } = setup;
    const readings = countReadings(nominal);
    const frequencies = clamp(BLOCK.work / (trials * readings), BLOCK.fewestFrequencies, BLOCK.mostFrequencies);
    const points = clamp(BATCH.work / readings, BATCH.fewestPoints, BATCH.mostPoints);
    const blocks = Math.ceil(indices.length / frequencies);
    const widest = Math.ceil(indices.length / Math.max(blocks, 1));
    const start = (block: number) => Math.floor((block * indices.length) / blocks);
    this.blocks = range(0, blocks).map((block) => indices.slice(start(block), start(block + 1)));
    this.#batch = Math.ceil(trials / Math.max(1, Math.ceil((trials * widest) / points)));
    this.batches = Math.ceil(trials / this.#batch);
    this.draws = new Draws(seed, trials, this.#batch);
  }

  *batchesOf(indices: readonly number[]): Generator<Batch> {
    const { nominal, draws } = this;
    const { columns, trials, stated, only } = this.setup;
    const sizes = { influences: nominal.dataset.recipe.influences, stated, only };
    const block = new TrialBlock(nominal, indices, this.#batch, sizes, draws);
    for (let first = 0; first < trials; first += this.#batch) {
      const frame = block.run(first);
      const points = Math.min(this.#batch, trials - first) * indices.length;
      const values = columns.map(
        (name) =>
          valuesIn(frame, name, nominal.result.columns[name])?.subarray(0, points) ?? constant(points, Number.NaN),
      );
      yield { first, values, dropped: frame.dropped.subarray(0, points) };
    }
  }
}
