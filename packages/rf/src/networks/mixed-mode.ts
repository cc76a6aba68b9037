import { Formula } from "../math/formula.js";
import { type Matrix, unset } from "../math/matrix.js";
import { range } from "../math/range.js";
import { isStandIn, recorded } from "../math/recording/stand-in.js";

/** (x, y) to (x − sign·y, sign·x + y), which is the difference and the sum for the sign 1. */
const mixed = ([x, y]: Formula[], place: number, sign: number): Formula =>
  place % 2 ? x.scaled(sign).plus(y) : x.minus(y.scaled(sign));
const pairOf = (place: number): number[] => [place - (place % 2), place - (place % 2) + 1];

function rotatedPairs(s: Formula, sign: number): Formula {
  const inRow = (r: number, c: number) =>
    mixed(
      pairOf(c).map((col) => s.element(r, col)),
      c,
      sign,
    );
  const element = (r: number, c: number) =>
    mixed(
      pairOf(r).map((row) => inRow(row, c)),
      r,
      sign,
    ).over(2);
  return Formula.of(range(0, s.rows).map((r) => range(0, s.cols).map((c) => element(r, c))));
}

/**
 * M·S·M for ports paired as (1, 2), (3, 4), …, where M turns each pair into its difference and its sum over √2
 * (thesis [1.35]). `sign` is −1 to go back.
 */
function rotatePairs(s: Matrix, sign: 1 | -1): Matrix {
  const { rows, cols, data: x } = s;
  if (rows % 2 || cols % 2) throw new RangeError("Mixed mode needs the ports in pairs");
  if (isStandIn(s)) return recorded((m) => rotatedPairs(m, sign), s);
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
