// Arithmetic on blocks of one real number a point. Unlike a loop over the points, it can be recorded with the trials.
import type { Formula } from "./formula.js";
import { fuse } from "./fuse.js";
import type { Operand } from "./operands.js";

/** `fuse` for one result, of which it gives the real part. */
export function fuseReal(definition: (...operands: Formula[]) => Formula): (...operands: Operand[]) => Float64Array {
  const fused = fuse((...operands) => [definition(...operands).real()]);
  return (...operands) => fused(...operands)[0];
}

type OfTwo = (a: Operand, b: Operand) => Float64Array;

export const sumOf: OfTwo = fuseReal((a, b) => a.plus(b));
export const differenceOf: OfTwo = fuseReal((a, b) => a.minus(b));
export const productOf: OfTwo = fuseReal((a, b) => a.times(b));
export const quotientOf: OfTwo = fuseReal((a, b) => a.over(b));
