import { multiply, multiplyAdjoint, scale } from "../math/algebra.js";
import { pointwise } from "../math/block.js";
import { type Matrix, normSquared } from "../math/matrix.js";

const SQUARINGS = 10;

/**
 * The largest power gain over all excitations: the top eigenvalue of S·Sᴴ, which is at most 1 for a passive network.
 * It is found as ‖Aⁿ‖^(1/n) with n = 1024, which is high by under 0.004 dB for up to six ports.
 */
export function largestPowerGain(s: Matrix): Float64Array {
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

/** A quick bound on `largestPowerGain` at all points: the largest row sum of |S·Sᴴ| (Gershgorin). */
export function powerGainBound(s: Matrix): number {
  const { data, cols } = multiplyAdjoint(s, s);
  let most = 0;
  for (let row = 0; row < data.length; row += 2 * cols) {
    let sum = 0;
    for (let at = row; at < row + 2 * cols; at += 2)
      sum += Math.sqrt(data[at] * data[at] + data[at + 1] * data[at + 1]);
    most = Math.max(most, sum);
  }
  return most;
}
