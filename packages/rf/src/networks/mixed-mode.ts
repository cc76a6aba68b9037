import { multiply, multiplyAdjoint } from "../math/algebra.js";
import { fixed, type Matrix, unset } from "../math/matrix.js";
import { range } from "../math/range.js";
import { isStandIn } from "../math/recording/stand-in.js";

/** M, for that many ports. */
function turning(points: number, ports: number, sign: number): Matrix {
  const element = (r: number, c: number) => (r === c ? 1 : r >> 1 === c >> 1 ? sign * (r - c) : 0) * Math.SQRT1_2;
  const all = range(0, ports);
  const rows = all.map((r) => all.map((c) => element(r, c)));
  return fixed(points, rows);
}

/**
 * M·S·M for ports paired as (1, 2), (3, 4), …, where M turns each pair into its difference and its sum over √2
 * (thesis [1.35]). `sign` is −1 to go back.
 */
function rotatePairs(s: Matrix, sign: 1 | -1): Matrix {
  const { rows, cols, data: x } = s;
  if (rows % 2 || cols % 2) throw new RangeError("Mixed mode needs the ports in pairs");
  if (isStandIn(s)) return multiplyAdjoint(multiply(turning(s.points, rows, sign), s), turning(s.points, cols, sign));
  const out = unset(s.points, rows, cols);
  const z = out.data;
  const down = cols * 2;
  for (let row = 0; row < x.length; row += 2 * down) {
    for (let pair = row; pair < row + down; pair += 4) {
      for (let at = pair; at < pair + 2; at++) {
        const a = x[at];
        const b = sign * x[at + 2];
        const c = sign * x[at + down];
        const d = x[at + down + 2];
        z[at] = (a - b - c + d) / 2;
        z[at + 2] = (sign * (a + b - c - d)) / 2;
        z[at + down] = (sign * (a - b + c - d)) / 2;
        z[at + down + 2] = (a + b + c + d) / 2;
      }
    }
  }
  return out;
}

/**
 * Single-ended ports (+, −, +, −, …) to mixed-mode ports (d1, c1, d2, c2, …). It serves covariances too.
 * With 50 Ω single-ended, the differential reference is 100 Ω and the common one 25 Ω.
 */
export const toMixedMode = (s: Matrix): Matrix => rotatePairs(s, 1);
export const fromMixedMode = (s: Matrix): Matrix => rotatePairs(s, -1);
