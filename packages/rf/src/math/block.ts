/** Storage for blocks of points. */

interface Arena {
  buffer: ArrayBuffer;
  used: number;
}

let arena: Arena | undefined;

/** As `allocate`, but with any contents, for a block that is then written in full. */
export function borrow(length: number): Float64Array {
  if (!arena) return new Float64Array(length);
  const start = arena.used;
  arena.used += length * 8;
  return arena.used > arena.buffer.byteLength
    ? new Float64Array(length)
    : new Float64Array(arena.buffer, start, length);
}

/** A zeroed block. Inside `Scratch.use` it is borrowed, and valid until the next `use`. */
export const allocate = (length: number): Float64Array => (arena ? borrow(length).fill(0) : new Float64Array(length));

/** Reusable memory for a synchronous computation that is repeated many times, such as Monte Carlo trials. */
export class Scratch {
  readonly #arena: Arena = { buffer: new ArrayBuffer(0), used: 0 };

  use<T>(compute: () => T): T {
    const own = this.#arena;
    if (own.used > own.buffer.byteLength) own.buffer = new ArrayBuffer(own.used);
    own.used = 0;
    const outer = arena;
    arena = own;
    try {
      return compute();
    } finally {
      arena = outer;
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
