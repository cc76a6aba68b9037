import { borrow } from "../math/block.js";
import { Formula } from "../math/formula.js";
import { fuse } from "../math/fuse.js";
import { assemble, type Matrix, zeros } from "../math/matrix.js";
import type { Observation } from "./noisy-network.js";
import { SINGULAR_CUTOFF } from "./output-noise.js";

/** What each receiver reads of the device is y = M·(A1, A2), where M holds the power gains from the inputs. */
const inputEquations = fuse((transfer, forward) => {
  const gains = transfer.times(forward);
  const power = (row: number, col: number) => gains.element(row, col).squared().real();
  return [power(0, 0), power(0, 1), power(1, 0), power(1, 1)];
});

/** C34 from A1 and A2, then P3 and P4 from y = |w1|²·P3 + |w2|²·P4 + 2·Re(w1·w2*·C34) for each receiver's row w. */
const outputNoise = fuse((transfer, forward, y3, y4, a1, a2) => {
  const share = (input: number) => forward.element(0, input).times(forward.element(1, input).adjoint());
  const cross = share(0).times(a1).plus(share(1).times(a2));
  const rest = [y3, y4].map((y, i) => {
    const mixed = transfer.element(i, 0).times(transfer.element(i, 1).adjoint()).times(cross);
    return [y.minus(mixed.plus(mixed).hermitian())];
  });
  const gains = [0, 1].map((i) => [0, 1].map((j) => transfer.element(i, j).squared()));
  const powers = Formula.of(gains).inverse().times(Formula.of(rest));
  return [
    Formula.of([
      [powers.element(0, 0), cross],
      [cross.adjoint(), powers.element(1, 0)],
    ]),
  ];
});

/**
 * The output noise from the two direct readings alone, assuming two independent input-referred noise powers A1 and A2:
 * C = H·diag(A1, A2)·Hᴴ, where H is the forward block (thesis [3.3]).
 *
 * The thesis divides by a determinant ([3.4]) that is zero at infinite CMRR. This takes the solution of least norm, and
 * uses it for ⟨b3·b4*⟩ alone: A1 or A2 can be hugely negative while that stays good. P3 and P4 then follow from the readings.
 */
export function solveIndependentInputs(
  { transfer, known }: Observation,
  fromInputs: Matrix,
  [reading3, reading4]: readonly Float64Array[],
): Matrix {
  const { points } = fromInputs;
  // A single input is a pair whose second input reaches no output.
  const forward = fromInputs.cols === 1 ? assemble([[fromInputs, zeros(points, 2, 1)]]) : fromInputs;
  const [m11, m12, m21, m22] = inputEquations(transfer, forward);
  const [rest3, rest4, first, second] = [borrow(points), borrow(points), borrow(points), borrow(points)];
  const own = known.data;
  for (let p = 0; p < points; p++) {
    const y3 = reading3[p] - own[8 * p];
    const y4 = reading4[p] - own[8 * p + 6];
    const a = m11[p];
    const b = m12[p];
    const c = m21[p];
    const d = m22[p];
    rest3[p] = y3;
    rest4[p] = y4;
    // The singular values have the product |det|, and their squares sum to `size`.
    const det = a * d - b * c;
    const size = a * a + b * b + c * c + d * d;
    const largest = (size + Math.sqrt(Math.abs(size * size - 4 * det * det))) / 2;
    if (Math.abs(det) >= SINGULAR_CUTOFF * largest) {
      first[p] = (d * y3 - b * y4) / det;
      second[p] = (a * y4 - c * y3) / det;
      continue;
    }
    // (MᵀM − smallest·I)/(largest − smallest) projects on the one singular direction that is kept.
    const smallest = size - largest;
    const scale = 1 / (largest * (largest - smallest));
    const u1 = (a * y3 + c * y4) * scale;
    const u2 = (b * y3 + d * y4) * scale;
    const mixed = a * b + c * d;
    first[p] = (a * a + c * c - smallest) * u1 + mixed * u2;
    second[p] = mixed * u1 + (b * b + d * d - smallest) * u2;
  }
  return outputNoise(transfer, forward, rest3, rest4, first, second)[0];
}
