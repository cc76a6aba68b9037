// Draws for the stages, spread over a block: each trial's value stands at all of its frequencies.
import { borrow, fuse, type Matrix, pointwise, unset } from "@noisewave/rf";
import type { Errors } from "../kernel/contracts/reading-spec.js";

// A second operand, which they do not read, gives them the width.
const spreadReal = fuse((value) => [value.real()]);
const spreadComplex = fuse((value) => [value]);

export const eachTrial = ({ trials, width }: Errors, value: (trial: number) => number): Float64Array =>
  spreadReal({ perTrial: pointwise(trials, value) }, { perFrequency: borrow(width) })[0];

function withMagnitudes(re: Float64Array, im: Float64Array, magnitude: (rayleigh: number) => number): Matrix {
  const drawn = unset(re.length, 1);
  for (let t = 0; t < re.length; t++) {
    const radius = Math.sqrt(re[t] * re[t] + im[t] * im[t]);
    const factor = radius > 0 ? magnitude(radius * Math.SQRT1_2) / radius : 0;
    drawn.data[2 * t] = factor * re[t];
    drawn.data[2 * t + 1] = factor * im[t];
  }
  return drawn;
}

/**
 * A complex number of any phase, as a 1×1 matrix. `magnitude` is given a Rayleigh draw whose rms is 1, which it may use
 * or ignore.
 */
export function anyPhase(errors: Errors, key: string, magnitude: (rayleigh: number) => number): Matrix {
  const drawn = withMagnitudes(errors.shared(`${key} re`), errors.shared(`${key} im`), magnitude);
  return spreadComplex({ perTrial: drawn }, { perFrequency: borrow(errors.width) })[0];
}

/** Evenly spread from `low` to `high`. For two normal draws, exp(−(x² + y²)/2) is so from 0 to 1. */
export function evenlyBetween(errors: Errors, key: string, low: number, high: number): Float64Array {
  const x = errors.shared(`${key} x`);
  const y = errors.shared(`${key} y`);
  return eachTrial(errors, (t) => low + (high - low) * Math.exp(-(x[t] * x[t] + y[t] * y[t]) / 2));
}
