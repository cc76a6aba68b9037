// The blocks of a sweep, which every thread takes from in turn.
import { range } from "@noisewave/rf";
import type { UncertaintyOptions } from "../recipes/uncertainty-keys.js";
import { FarthestTrials } from "./farthest-trials.js";
import { MonteCarlo } from "./monte-carlo.js";
import { type Nominal, uncertainColumns } from "./nominal.js";
import type { Work } from "./pace.js";

/** What the trials of one block come to. */
export interface BlockIntervals {
  /** Its number. */
  block: number;
  /** Its points in the sweep. */
  indices: readonly number[];
  /** For each of the `uncertainColumns`, one half-width a point. */
  u95: Float64Array[];
  unphysical: Float64Array;
  /** The keys of the draws that its thread had not made before. */
  drawn: string[];
}

const NEXT_BLOCK = 0;
const BATCHES_DONE = 1;

export class BlockQueue {
  readonly #monteCarlo: MonteCarlo;
  #keysTold = 0;

  /** Queues with the same `counters` share the work. */
  constructor(
    nominal: Nominal,
    options: UncertaintyOptions,
    readonly counters = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT)),
  ) {
    const indices = range(0, nominal.result.frequencyHz.length);
    this.#monteCarlo = new MonteCarlo(nominal, { ...options, indices, columns: uncertainColumns(nominal.result) });
  }

  get blocks(): number {
    return this.#monteCarlo.blocks.length;
  }

  /** How many blocks no thread has taken. */
  get untaken(): number {
    return Math.max(0, this.blocks - Atomics.load(this.counters, NEXT_BLOCK));
  }

  /** From 0 to 1, of all threads together. */
  get shareDone(): number {
    return Math.min(1, Atomics.load(this.counters, BATCHES_DONE) / (this.blocks * this.#monteCarlo.batches));
  }

  /** Takes blocks until none is left. */
  *work(deliver: (intervals: BlockIntervals) => void): Work<void> {
    const take = () => Atomics.add(this.counters, NEXT_BLOCK, 1);
    for (let block = take(); block < this.blocks; block = take()) deliver(yield* this.intervalsOf(block));
  }

  *intervalsOf(block: number): Work<BlockIntervals> {
    const { nominal, setup, blocks, draws } = this.#monteCarlo;
    const { trials, columns } = setup;
    const indices = blocks[block];
    const farthest = columns.map((name) => {
      const { values, unit } = nominal.result.columns[name];
      return new FarthestTrials(
        Float64Array.from(indices, (p) => values[p]),
        unit,
        trials,
      );
    });
    const unphysical = new Float64Array(indices.length);
    for (const { values, dropped } of this.#monteCarlo.batchesOf(indices)) {
      for (const [c, batch] of values.entries()) farthest[c].add(batch);
      for (let p = dropped.indexOf(1); p >= 0; p = dropped.indexOf(1, p + 1)) unphysical[p % indices.length]++;
      Atomics.add(this.counters, BATCHES_DONE, 1);
      yield;
    }
    const drawn = draws.keys.slice(this.#keysTold);
    this.#keysTold += drawn.length;
    return { block, indices, u95: farthest.map((each) => each.halfWidths()), unphysical, drawn };
  }
}
