// Storage for blocks of points.
import { Arena, type Repeating } from "./arena.js";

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

  /** A fused formula reads only the first `width` points of the `repeating` blocks. */
  use<T>(compute: () => T, repeating?: Repeating): T {
    return this.#arena.use(compute, repeating);
  }
}

/** One real value a point. */
export function pointwise(points: number, value: (point: number) => number): Float64Array {
  const out = borrow(points);
  for (let p = 0; p < points; p++) out[p] = value(p);
  return out;
}

export const constant = (points: number, value: number): Float64Array => borrow(points).fill(value);
