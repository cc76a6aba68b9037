// From readings to C, the noise that a device's outputs would send into matched, noiseless loads.

import { multiply } from "../math/algebra.js";
import { pointwise } from "../math/block.js";
import { fuse } from "../math/fuse.js";
import { type LinearEquation, solveMinimumNorm } from "../math/least-squares.js";
import { imaginary, type Matrix, pick, real } from "../math/matrix.js";
import { range } from "../math/range.js";
import { differenceOf } from "../math/reals.js";
import { entryCoefficients, hermitianOf } from "./noise-matrix.js";
import type { Observation } from "./noisy-network.js";

/**
 * Singular values under this share of the largest are dropped. A smaller cut-off solves exact data as well, but lets
 * the noise of real readings into directions that they hardly see.
 */
export const SINGULAR_CUTOFF = 1e-2;

/** [[p3, re + j·im], [re − j·im, p4]]. */
export function hermitian(p3: Float64Array, p4: Float64Array, re: Float64Array, im: Float64Array): Matrix {
  return hermitianOf([p3, p4, re, im]);
}

const singleOutput = fuse((transfer, known, reading) => [
  reading.minus(known.element(0, 0).realPart()).over(transfer.element(0, 0).squared()),
]);

/** One output and one receiver: reading = |w|²·C + known. */
export function solveSingleOutput({ transfer, known }: Observation, readingK: Float64Array): Matrix {
  return singleOutput(transfer, known, readingK)[0];
}

/**
 * The equation Re(e^{jφ}·⟨y_i·y_j*⟩) = reading, for receivers i and j (from 0). Its unknowns are the `entriesOf` the noise
 * that `transfer` carries to them: behind two outputs, P3, P4, Re C34 and Im C34. With i = j and no `phase` it is a power
 * reading. `phase` is e^{jφ} as a 1×1 matrix.
 */
export function noiseEquation(
  { transfer, known }: Observation,
  readingK: Float64Array,
  [i, j]: readonly [number, number],
  phase?: Matrix,
): LinearEquation {
  const ports = range(0, transfer.cols);
  const turned = (m: Matrix) => (phase ? multiply(phase, m) : m);
  const first = pick(transfer, [i], ports);
  const second = i === j ? first : pick(transfer, [j], ports);
  const own = real(turned(pick(known, [i], [j])));
  return {
    coefficients: entryCoefficients(turned(first), second),
    value: differenceOf(readingK, own),
  };
}

export interface OutputNoise {
  c: Matrix;
  /** From 0 where the readings hide that part of ⟨b3·b4*⟩, which then comes out as 0, to 1 where they show it. */
  realSeen: Float64Array;
  imaginarySeen: Float64Array;
}

/** C from any set of `noiseEquation`s. */
export function solveOutputNoise(equations: readonly LinearEquation[]): OutputNoise {
  const { solution, resolution } = solveMinimumNorm(equations, SINGULAR_CUTOFF);
  const [p3, p4, re, im] = solution;
  return { c: hermitian(p3, p4, re, im), realSeen: resolution[2], imaginarySeen: resolution[3] };
}

/** |⟨y3·y4*⟩|²/(P3·P4): the correlation coefficient of two powers that are read at the same time. */
export function coherence(c: Matrix): Float64Array {
  const [p3, p4, re, im] = [real(c, 0, 0), real(c, 1, 1), real(c, 0, 1), imaginary(c, 0, 1)];
  return pointwise(c.points, (p) => (re[p] ** 2 + im[p] ** 2) / (p3[p] * p4[p]));
}
