// Draws for the stages, spread over a block: each trial's value stands at all of its frequencies.
import { borrow, type Matrix, unset } from "@noisewave/rf";
import type { Errors } from "../kernel/contracts/reading-spec.js";

export function eachTrial({ trials, width }: Errors, value: (trial: number) => number): Float64Array {
  const out = borrow(trials * width);
  for (let t = 0; t < trials; t++) out.fill(value(t), t * width, (t + 1) * width);
  return out;
}

/**
 * A complex number of any phase, as a 1×1 matrix. `magnitude` is given a Rayleigh draw whose rms is 1, which it may use
 * or ignore.
 */
export function anyPhase(errors: Errors, key: string, magnitude: (rayleigh: number) => number): Matrix {
  const { trials, width, shared } = errors;
  const re = shared(`${key} re`);
  const im = shared(`${key} im`);
  const out = unset(trials * width, 1);
  for (let t = 0, at = 0; t < trials; t++) {
    const radius = Math.sqrt(re[t] * re[t] + im[t] * im[t]);
    const factor = radius > 0 ? magnitude(radius * Math.SQRT1_2) / radius : 0;
    for (const end = at + 2 * width; at < end; at += 2) {
      out.data[at] = factor * re[t];
      out.data[at + 1] = factor * im[t];
    }
  }
  return out;
}

/** Evenly spread from `low` to `high`. For two normal draws, exp(−(x² + y²)/2) is so from 0 to 1. */
export function evenlyBetween(errors: Errors, key: string, low: number, high: number): Float64Array {
  const x = errors.shared(`${key} x`);
  const y = errors.shared(`${key} y`);
  return eachTrial(errors, (t) => low + (high - low) * Math.exp(-(x[t] * x[t] + y[t] * y[t]) / 2));
}
