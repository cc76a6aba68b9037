// What a fused formula is given.
import { Arena, type Repeating } from "./arena.js";
import { madeDiagonal } from "./diagonals.js";
import type { Extent } from "./listing.js";
import type { Matrix } from "./matrix.js";

/** A `Float64Array` stands for a real 1×1 matrix. */
export type Block = Matrix | Float64Array;

/**
 * A block with an entry for each point, or a real number for all. Where the points are trials of the same frequencies,
 * one after the other, a block may also have just one entry for each trial, or for each frequency.
 */
export type Operand = Block | number | { perTrial: Block } | { perFrequency: Block };

/** All that a compiled loop depends on. */
export interface Shape {
  extent: Extent;
  rows: number;
  cols: number;
  real: boolean;
  diagonal: boolean;
}

export const strideOf = ({ real, rows, cols }: Shape): number => (real ? 1 : 2 * rows * cols);

export function fits(these: readonly Shape[], those: readonly Shape[]): boolean {
  if (these.length !== those.length) return false;
  for (let n = 0; n < these.length; n++) {
    const a = these[n];
    const b = those[n];
    if (a === b) continue;
    if (a.extent !== b.extent || a.rows !== b.rows || a.cols !== b.cols) return false;
    if (a.real !== b.real || a.diagonal !== b.diagonal) return false;
  }
  return true;
}

const realShape = (extent: Extent): Shape => ({ extent, rows: 1, cols: 1, real: true, diagonal: false });
const NUMBER = realShape("number");
export const REAL = realShape("point");

function agreed(known: number | undefined, count: number, what: string): number {
  if (known === undefined || known === count) return count;
  throw new RangeError(`Blocks of ${known} and ${count} ${what} do not fit`);
}

/** Whether the counts that are known agree with trials of that many frequencies. */
const isWholeTrials = (
  frequencies: number,
  points = 0,
  trials = Math.floor(points / frequencies),
  width = frequencies,
) => points === trials * frequencies && width === frequencies;

export class Operands {
  readonly shapes: Shape[] = [];
  readonly blocks: (Float64Array | number)[] = [];
  readonly trials: number;
  readonly width: number;

  /** With `sparing`, a matrix that was made diagonal is taken to be so still, and the loop checks that. */
  constructor(
    given: readonly Operand[],
    private readonly sparing: boolean,
  ) {
    let points: number | undefined;
    let trials: number | undefined;
    let width: number | undefined;
    for (const operand of given) {
      if (typeof operand === "number") {
        this.shapes.push(NUMBER);
        this.blocks.push(operand);
      } else if (operand instanceof Float64Array || "data" in operand)
        points = agreed(points, this.#add(operand, "point"), "points");
      else if ("perTrial" in operand) trials = agreed(trials, this.#add(operand.perTrial, "trial"), "trials");
      else width = agreed(width, this.#add(operand.perFrequency, "frequency"), "frequencies");
    }
    const repeating = Arena.active?.repeating;
    if (repeating && isWholeTrials(repeating.width, points, trials, width) && this.#shorten(repeating))
      width = repeating.width;
    this.trials = trials ?? (points !== undefined && width ? Math.floor(points / width) : 1);
    this.width = width ?? (points === undefined ? 1 : Math.floor(points / this.trials));
    agreed(points, this.trials * this.width, "points");
  }

  /** Cuts each repeating block to its first trial. False if there is none. */
  #shorten({ width, blocks }: Repeating): boolean {
    let found = false;
    for (let n = 0; n < this.blocks.length; n++) {
      const block = this.blocks[n];
      const shape = this.shapes[n];
      if (typeof block === "number" || shape.extent !== "point" || !blocks.has(block)) continue;
      this.blocks[n] = block.subarray(0, width * strideOf(shape));
      this.shapes[n] = { ...shape, extent: "frequency" };
      found = true;
    }
    return found;
  }

  /** It gives the count of entries. */
  #add(block: Block, extent: Extent): number {
    if (block instanceof Float64Array) {
      this.shapes.push(extent === "point" ? REAL : realShape(extent));
      this.blocks.push(block);
      return block.length;
    }
    const { points, rows, cols, data } = block;
    // A SIMD loop would read on into the next block.
    if (data.length < 2 * points * rows * cols)
      throw new RangeError(`${data.length} numbers are too few for a matrix of ${points}×${rows}×${cols}`);
    const diagonal = this.sparing && extent === "point" && rows > 1 && rows === cols && madeDiagonal.has(data);
    this.shapes.push({ extent, rows, cols, real: false, diagonal });
    this.blocks.push(data);
    return points;
  }
}
