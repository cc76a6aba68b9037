// Storage for blocks of points.
import { Arena } from "./arena.js";

/** As `allocate`, but with any contents, for a block that is then written in full. */
export function borrow(length: number): Float64Array {
  return Arena.active ? Arena.active.take(length) : new Float64Array(length);
}

/** A zeroed block. Inside `Scratch.use` it is borrowed, and valid until the next `use`. */
export const allocate = (length: number): Float64Array =>
  Arena.active ? borrow(length).fill(0) : new Float64Array(length);

/** Reusable memory for a synchronous computation that is repeated many times, such as Monte Carlo trials. */
export class Scratch {
  readonly #arena = new Arena();

  use<T>(compute: () => T): T {
    const outer = Arena.active;
    this.#arena.used = 0;
    Arena.active = this.#arena;
    try {
      return compute();
    } finally {
      Arena.active = outer;
    }
  }
}

/** One real value a point. */
export function pointwise(points: number, value: (point: number) => number): Float64Array {
  const out = borrow(points);
  for (let p = 0; p < points; p++) out[p] = value(p);
  return out;
}

export const constant = (points: number, value: number): Float64Array => borrow(points).fill(value);
