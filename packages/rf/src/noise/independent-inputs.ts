import { multiply } from "../math/algebra.js";
import { type Matrix, zeros } from "../math/matrix.js";
import type { Observation } from "./noisy-network.js";
import { SINGULAR_CUTOFF } from "./output-noise.js";

const squared = (x: Float64Array, at: number): number => x[at] * x[at] + x[at + 1] * x[at + 1];
/** The real and the imaginary part of x[a]·x[b]*. */
const crossRe = (x: Float64Array, a: number, b: number): number => x[a] * x[b] + x[a + 1] * x[b + 1];
const crossIm = (x: Float64Array, a: number, b: number): number => x[a + 1] * x[b] - x[a] * x[b + 1];

/**
 * The output noise from the two direct readings alone, assuming two independent input-referred noise powers A1 and A2:
 * C = H·diag(A1, A2)·Hᴴ, where H is the forward block (thesis [3.3]).
 *
 * The thesis divides by a determinant ([3.4]) that is zero at infinite CMRR. This takes the solution of least norm, and
 * uses it for ⟨b3·b4*⟩ alone: A1 or A2 can be hugely negative while that stays good. P3 and P4 then follow from the readings.
 */
export function solveIndependentInputs(
  { transfer, known }: Observation,
  forward: Matrix,
  [reading3, reading4]: readonly Float64Array[],
): Matrix {
  const out = zeros(forward.points, 2);
  const [g, h, w, z] = [multiply(transfer, forward).data, forward.data, transfer.data, out.data];
  for (let p = 0, at = 0; p < forward.points; p++, at += 8) {
    const y3 = reading3[p] - known.data[at];
    const y4 = reading4[p] - known.data[at + 6];

    // [[a, b], [c, d]]·(A1, A2) = (y3, y4). The singular values have the product |det|, and their squares sum to `size`.
    const a = squared(g, at);
    const b = squared(g, at + 2);
    const c = squared(g, at + 4);
    const d = squared(g, at + 6);
    const det = a * d - b * c;
    const size = a * a + b * b + c * c + d * d;
    const largest = (size + Math.sqrt(Math.max(0, size * size - 4 * det * det))) / 2;
    let a1 = (d * y3 - b * y4) / det;
    let a2 = (a * y4 - c * y3) / det;
    if (Math.abs(det) < SINGULAR_CUTOFF * largest) {
      // (MᵀM − smallest·I)/(largest − smallest) projects on the one singular direction that is kept.
      const smallest = size - largest;
      const u1 = a * y3 + c * y4;
      const u2 = b * y3 + d * y4;
      const mixed = a * b + c * d;
      a1 = ((a * a + c * c - smallest) * u1 + mixed * u2) / (largest * (largest - smallest));
      a2 = (mixed * u1 + (b * b + d * d - smallest) * u2) / (largest * (largest - smallest));
    }
    const re = a1 * crossRe(h, at, at + 4) + a2 * crossRe(h, at + 2, at + 6);
    const im = a1 * crossIm(h, at, at + 4) + a2 * crossIm(h, at + 2, at + 6);

    // y = |w1|²·P3 + |w2|²·P4 + 2·Re(w1·w2*·C34) for each receiver's row w of the transfer.
    const rest3 = y3 - 2 * (crossRe(w, at, at + 2) * re - crossIm(w, at, at + 2) * im);
    const rest4 = y4 - 2 * (crossRe(w, at + 4, at + 6) * re - crossIm(w, at + 4, at + 6) * im);
    const direct = squared(w, at) * squared(w, at + 6) - squared(w, at + 2) * squared(w, at + 4);
    z[at] = (squared(w, at + 6) * rest3 - squared(w, at + 2) * rest4) / direct;
    z[at + 6] = (squared(w, at) * rest4 - squared(w, at + 4) * rest3) / direct;
    z[at + 2] = z[at + 4] = re;
    z[at + 3] = im;
    z[at + 5] = -im;
  }
  return out;
}
