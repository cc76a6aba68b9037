// The blocks of a sweep, which every thread takes from in turn.
import type { ResultColumn } from "../contracts/result.js";
import type { Draws } from "./draws.js";
import { halfWidthAbout } from "./half-width.js";
import type { Work } from "./pace.js";
import { intoBlocks, type Sampler } from "./sampler.js";

/** What the trials of one block come to. */
export interface BlockIntervals {
  /** Its number. */
  block: number;
  /** Its points in the sweep. */
  indices: readonly number[];
  /** For each column, one half-width a point. */
  u95: number[][];
  unphysical: number[];
  /** The keys of the draws that its thread had not made before. */
  drawn: string[];
}

/** What the threads that share a sweep have in common. */
export interface SharedWork {
  trials: number;
  points: number;
  /** What the trials scatter about. */
  columns: Pick<ResultColumn, "values" | "unit">[];
  counters: BigInt64Array;
}

const NEXT_BLOCK = 0;
/** Frequencies times trials. */
const POINTS_DONE = 1;

export const newCounters = () => new BigInt64Array(new SharedArrayBuffer(2 * BigInt64Array.BYTES_PER_ELEMENT));

function sumOf(flags: Float64Array): number {
  let sum = 0;
  for (let t = 0; t < flags.length; t++) sum += flags[t];
  return sum;
}

export class BlockQueue {
  readonly #blocks: (readonly number[])[];
  /** By column: the half-width that was found last. */
  readonly #guesses: number[] = [];
  #keysTold = 0;

  /** Queues of the same `work` must have samplers of the same width. */
  constructor(
    private readonly work: SharedWork,
    private readonly sampler: Sampler,
    private readonly draws?: Draws,
  ) {
    this.#blocks = intoBlocks([...Array(work.points).keys()], sampler.width);
  }

  get blocks(): number {
    return this.#blocks.length;
  }

  /** How many blocks no thread has taken. */
  get untaken(): number {
    return Math.max(0, this.blocks - Number(Atomics.load(this.work.counters, NEXT_BLOCK)));
  }

  /** From 0 to 1, of all threads together. */
  get shareDone(): number {
    const { counters, points, trials } = this.work;
    return Math.min(1, Number(Atomics.load(counters, POINTS_DONE)) / (points * trials));
  }

  /** Takes blocks until none is left. */
  *takeBlocks(deliver: (intervals: BlockIntervals) => void): Work<void> {
    const take = () => Number(Atomics.add(this.work.counters, NEXT_BLOCK, 1n));
    for (let block = take(); block < this.blocks; block = take()) deliver(yield* this.intervalsOf(block));
  }

  *intervalsOf(block: number): Work<BlockIntervals> {
    const { columns, counters } = this.work;
    const indices = this.#blocks[block];
    const { samples } = this.sampler;
    for (const trials of this.sampler.sample(indices)) {
      Atomics.add(counters, POINTS_DONE, BigInt(trials * indices.length));
      yield;
    }
    const u95 = columns.map(({ values, unit }, c) =>
      indices.map((p, f) => {
        this.#guesses[c] = halfWidthAbout(values[p], unit, samples[c][f], this.#guesses[c]);
        return this.#guesses[c];
      }),
    );
    const unphysical = indices.map((_, f) => sumOf(samples[columns.length][f]));
    const drawn = this.draws?.keys.slice(this.#keysTold) ?? [];
    this.#keysTold += drawn.length;
    return { block, indices, u95, unphysical, drawn };
  }
}
