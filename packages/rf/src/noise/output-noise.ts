// From readings to C, the noise that a device's outputs would send into matched, noiseless loads.
import { allocate, pointwise } from "../math/block.js";
import { type LinearEquation, solveMinimumNorm } from "../math/least-squares.js";
import { complex, imaginary, type Matrix, magnitudeSquared, offset, real, zeros } from "../math/matrix.js";
import type { Observation } from "./noisy-network.js";

/**
 * Singular values under this share of the largest are dropped. A smaller cut-off solves exact data as well, but lets
 * the noise of real readings into directions that they hardly see.
 */
export const SINGULAR_CUTOFF = 1e-2;

/** [[p3, re + j·im], [re − j·im, p4]]. */
export function hermitian(p3: Float64Array, p4: Float64Array, re: Float64Array, im: Float64Array): Matrix {
  const out = zeros(p3.length, 2);
  const z = out.data;
  for (let p = 0, at = 0; p < p3.length; p++, at += 8) {
    z[at] = p3[p];
    z[at + 2] = z[at + 4] = re[p];
    z[at + 3] = im[p];
    z[at + 5] = -im[p];
    z[at + 6] = p4[p];
  }
  return out;
}

/** One output and one receiver: reading = |w|²·C + known. */
export function solveSingleOutput({ transfer, known }: Observation, readingK: Float64Array): Matrix {
  const [gain, own] = [magnitudeSquared(transfer), real(known)];
  return complex(pointwise(readingK.length, (p) => (readingK[p] - own[p]) / gain[p]));
}

/**
 * The equation Re(e^{jφ}·⟨y_i·y_j*⟩) = reading, for receivers i and j (from 0) behind two outputs, in the unknowns P3, P4,
 * Re C34 and Im C34. With i = j and no `phase` it is a power reading. `phase` is e^{jφ} as a 1×1 matrix.
 */
export function noiseEquation(
  { transfer, known }: Observation,
  readingK: Float64Array,
  [i, j]: readonly [number, number],
  phase?: Matrix,
): LinearEquation {
  const { points, data: w } = transfer;
  const coefficients = [allocate(points), allocate(points), allocate(points), allocate(points)];
  const value = allocate(points);
  for (let p = 0; p < points; p++) {
    const cos = phase ? phase.data[2 * p] : 1;
    const sin = phase ? phase.data[2 * p + 1] : 0;
    const a = offset(transfer, p, i, 0);
    const b = offset(transfer, p, j, 0);
    const re3 = cos * w[a] - sin * w[a + 1];
    const im3 = cos * w[a + 1] + sin * w[a];
    const re4 = cos * w[a + 2] - sin * w[a + 3];
    const im4 = cos * w[a + 3] + sin * w[a + 2];
    coefficients[0][p] = re3 * w[b] + im3 * w[b + 1];
    coefficients[1][p] = re4 * w[b + 2] + im4 * w[b + 3];
    coefficients[2][p] = re3 * w[b + 2] + im3 * w[b + 3] + re4 * w[b] + im4 * w[b + 1];
    coefficients[3][p] = re3 * w[b + 3] - im3 * w[b + 2] + im4 * w[b] - re4 * w[b + 1];
    const k = offset(known, p, i, j);
    value[p] = readingK[p] - (cos * known.data[k] - sin * known.data[k + 1]);
  }
  return { coefficients, value };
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
