// What a formula computes at every point, cut into the stretches that each become one loop.
import type { Instruction, Real } from "../listing.js";
import { isMathFunction, type MathFunction, type Operation } from "../operations.js";

export type Computation = Extract<Instruction, { operation: Operation }>;

export interface Stretch {
  computations: Computation[];
  /** What it takes from elsewhere, and what it leaves for later. */
  inputs: Real[];
  outputs: Real[];
}

/** A kernel has its own logarithm, and leaves the other functions to `Math`. */
export const needsMath = (operation: Operation): operation is MathFunction =>
  operation !== "log" && isMathFunction(operation);

/** A shorter stretch would spend more on passing its values on than a cut gains. */
const SHORTEST = 40;

/**
 * What needs `Math` is a stretch of its own. A long one ends at a quotient or a root, for which all that follows would
 * wait: in a short loop, the processor meanwhile gets on with the next trials.
 */
function cut(computations: readonly Computation[]): Computation[][] {
  const parts: Computation[][] = [];
  let start = 0;
  for (let end = 1; end <= computations.length; end++) {
    const { operation } = computations[end - 1];
    const isSlow = operation === "/" || operation === "root";
    const endsHere =
      end === computations.length ||
      needsMath(operation) ||
      needsMath(computations[end].operation) ||
      (isSlow && Math.min(end - start, computations.length - end) >= SHORTEST);
    if (!endsHere) continue;
    parts.push(computations.slice(start, end));
    start = end;
  }
  return parts;
}

function inputsOf(computations: readonly Computation[]): Real[] {
  const inputs = new Set<Real>();
  for (let n = computations.length - 1; n >= 0; n--) {
    const { into, of } = computations[n];
    inputs.delete(into);
    for (let k = 0; k < of.length; k++) inputs.add(of[k]);
  }
  return [...inputs].reverse();
}

export function stretchesOf(computations: readonly Computation[], wanted: readonly Real[]): Stretch[] {
  const readLater = new Set(wanted);
  const stretches = cut(computations)
    .reverse()
    .map((part) => {
      const outputs = part.map(({ into }) => into).filter((real) => readLater.has(real));
      const inputs = inputsOf(part);
      for (const real of inputs) readLater.add(real);
      return { computations: part, inputs, outputs };
    });
  return stretches.reverse();
}
