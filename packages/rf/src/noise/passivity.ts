import { multiply, multiplyAdjoint, scale } from "../math/algebra.js";
import { pointwise } from "../math/block.js";
import { type Matrix, normSquared } from "../math/matrix.js";
import { fuseReal } from "../math/reals.js";

const SQUARINGS = 10;

/** Of A = S·Sᴴ with two rows: (A11 + A22)/2 + √((A11 − A22)²/4 + |A12|²). */
const topOfPair = fuseReal((s) => {
  const a = s.times(s.adjoint()).hermitian();
  const halfGap = a.element(0, 0).minus(a.element(1, 1)).over(2);
  return a
    .element(1, 1)
    .plus(halfGap)
    .plus(halfGap.squared().plus(a.element(0, 1).squared()).root());
});

/**
 * The largest power gain over all excitations: the top eigenvalue of S·Sᴴ, which is at most 1 for a passive network.
 * With over two ports it is found as ‖Aⁿ‖^(1/n) with n = 1024, which is high by under 0.004 dB for up to six ports.
 */
export function largestPowerGain(s: Matrix): Float64Array {
  if (s.rows <= 2) return s.rows === 1 ? normSquared(s) : topOfPair(s);
  let power = multiplyAdjoint(s, s);
  const logarithm = new Float64Array(s.points);
  for (let k = 0; k <= SQUARINGS; k++) {
    const size = normSquared(power);
    for (let p = 0; p < s.points; p++) logarithm[p] += Math.log(size[p]) / 2 ** (k + 1);
    const unit = scale(
      power,
      pointwise(s.points, (p) => (size[p] > 0 ? size[p] ** -0.5 : 0)),
    );
    power = multiply(unit, unit);
  }
  return logarithm.map(Math.exp);
}

/** |a·bᴴ| for two rows, which start there. */
function rowProduct(data: Float64Array, a: number, b: number, length: number): number {
  let re = 0;
  let im = 0;
  for (let i = 0; i < length; i += 2) {
    re += data[a + i] * data[b + i] + data[a + i + 1] * data[b + i + 1];
    im += data[a + i + 1] * data[b + i] - data[a + i] * data[b + i + 1];
  }
  return Math.sqrt(re * re + im * im);
}

/** A quick bound on `largestPowerGain` at all points: the largest row sum of |S·Sᴴ| (Gershgorin). */
export function powerGainBound({ rows, cols, data }: Matrix): number {
  const length = 2 * cols;
  let most = 0;
  for (let row = 0; row < data.length; row += length) {
    const first = row - (row % (rows * length));
    let sum = 0;
    for (let other = 0; other < rows; other++) sum += rowProduct(data, row, first + other * length, length);
    most = Math.max(most, sum);
  }
  return most;
}
