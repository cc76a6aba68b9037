import { Formula } from "../math/formula.js";
import { fuse } from "../math/fuse.js";
import { assemble, type Matrix, zeros } from "../math/matrix.js";
import type { Observation } from "./noisy-network.js";
import { SINGULAR_CUTOFF } from "./output-noise.js";

const powerGains = (waves: Formula): Formula =>
  Formula.of([0, 1].map((i) => [0, 1].map((j) => waves.element(i, j).squared())));

/** The a of least norm with y = M·a, for a real 2×2 M, without a singular value under the cut-off. */
function leastNorm(m: Formula, y: Formula): Formula {
  // The singular values have the product |det|, and their squares sum to `size`.
  const det = m
    .element(0, 0)
    .times(m.element(1, 1))
    .minus(m.element(0, 1).times(m.element(1, 0)));
  const size = m.squared();
  const gapSquared = size.squared().minus(det.squared().scaled(4));
  const gap = gapSquared.ifAtLeast(0, gapSquared, 0).root();
  const largest = size.plus(gap).scaled(0.5);
  const smallest = size.minus(largest);
  // (MᵀM − smallest·I)/(largest − smallest) projects on the one singular direction that is kept.
  const u = m.adjoint().times(y).over(largest.times(gap));
  const projected = m.adjoint().times(m).times(u).minus(u.scaled(smallest));
  return det.squared().ifAtLeast(largest.scaled(SINGULAR_CUTOFF).squared(), m.inverse().times(y), projected);
}

/**
 * What the receivers read of the device is y = M·(A1, A2), where M holds the power gains from the inputs. A1 and A2 give
 * C34, and then P3 and P4 follow from y = |w1|²·P3 + |w2|²·P4 + 2·Re(w1·w2*·C34) for each receiver's row w.
 */
const outputNoise = fuse((transfer, known, forward, ...readings) => {
  const y = readings.map((reading, i) => reading.minus(known.element(i, i).realPart()));
  const inputs = leastNorm(powerGains(transfer.times(forward)), Formula.of(y.map((each) => [each])));
  const share = (input: number) =>
    forward.element(0, input).times(forward.element(1, input).adjoint()).times(inputs.element(input, 0));
  const cross = share(0).plus(share(1));
  const rest = y.map((read, i) => {
    const mixed = transfer.element(i, 0).times(transfer.element(i, 1).adjoint()).times(cross);
    return [read.minus(mixed.realPart().scaled(2))];
  });
  const powers = powerGains(transfer).inverse().times(Formula.of(rest));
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
  return outputNoise(transfer, known, forward, reading3, reading4)[0];
}
