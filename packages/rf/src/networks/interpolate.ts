import { pointwise } from "../math/block.js";
import { type Matrix, zeros } from "../math/matrix.js";
import { range } from "../math/range.js";

/** Frequencies this close, relatively, are the same: a spreadsheet keeps about six digits. */
const SAME = 5e-6;

/** Where wanted frequencies lie on a grid: `weight` of the way from `index` to the next point. */
export interface Placement {
  index: Int32Array;
  weight: Float64Array;
  /** The first wanted frequency outside the grid. Nothing is extrapolated, so the placement is then of no use. */
  outsideHz?: number;
  /** The first wanted frequency that is not a point of the grid. */
  betweenHz?: number;
}

function isSame(grid: Float64Array, wanted: ArrayLike<number>): boolean {
  for (let p = 0; p < grid.length; p++) if (grid[p] !== wanted[p]) return false;
  return grid.length === wanted.length;
}

/** `grid` ascends; `wanted` may repeat and be in any order. */
export function locate(grid: Float64Array, wanted: ArrayLike<number>): Placement {
  const out: Placement = { index: new Int32Array(wanted.length), weight: new Float64Array(wanted.length) };
  if (isSame(grid, wanted)) {
    out.index.set(range(0, grid.length));
    return out;
  }
  const last = grid.length - 1;
  for (let p = 0; p < wanted.length; p++) {
    const hertz = wanted[p];
    let [low, high] = [0, last];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (grid[middle] <= hertz) low = middle;
      else high = middle;
    }
    const nearest = hertz - grid[low] <= grid[high] - hertz ? low : high;
    const step = high > low ? grid[high] - grid[low] : Number.POSITIVE_INFINITY;
    if (Math.abs(grid[nearest] - hertz) <= Math.min(SAME * hertz, step / 10)) {
      out.index[p] = nearest;
      continue;
    }
    out.betweenHz ??= hertz;
    if (hertz < grid[0] || hertz > grid[last]) out.outsideHz ??= hertz;
    else [out.index[p], out.weight[p]] = [low, (hertz - grid[low]) / step];
  }
  return out;
}

export function interpolate(values: Float64Array, { index, weight }: Placement): Float64Array {
  return pointwise(index.length, (p) => {
    const low = values[index[p]];
    return weight[p] === 0 ? low : low + weight[p] * (values[index[p] + 1] - low);
  });
}

/** Under this magnitude, a large turn of phase means that a trace passes by the origin rather than round it. */
const SMALL = 0.1;

/**
 * Linear in magnitude and phase, since a straight line between two points of a delayed trace loses gain.
 * `turnDeg` is the largest turn of phase that was bridged at each point: past 180° it cannot be known.
 */
export function interpolateMatrix(m: Matrix, { index, weight }: Placement): { matrix: Matrix; turnDeg: Float64Array } {
  const matrix = zeros(index.length, m.rows, m.cols);
  const turnDeg = new Float64Array(index.length);
  const [x, z, size] = [m.data, matrix.data, m.rows * m.cols * 2];
  for (let p = 0; p < index.length; p++) {
    const w = weight[p];
    for (let e = 0, i = index[p] * size, o = p * size; e < size; e += 2, i += 2, o += 2) {
      z[o] = x[i];
      z[o + 1] = x[i + 1];
      if (w === 0) continue;
      const j = i + size;
      const from = Math.hypot(x[i], x[i + 1]);
      const to = Math.hypot(x[j], x[j + 1]);
      const turn = Math.atan2(x[j + 1] * x[i] - x[j] * x[i + 1], x[j] * x[i] + x[j + 1] * x[i + 1]);
      const small = Math.min(from, to) < SMALL;
      if (from === 0 || to === 0 || (small && Math.abs(turn) > Math.PI / 2)) {
        z[o] += w * (x[j] - x[i]);
        z[o + 1] += w * (x[j + 1] - x[i + 1]);
        continue;
      }
      const phase = Math.atan2(x[i + 1], x[i]) + w * turn;
      z[o] = (from + w * (to - from)) * Math.cos(phase);
      z[o + 1] = (from + w * (to - from)) * Math.sin(phase);
      if (!small) turnDeg[p] = Math.max(turnDeg[p], (Math.abs(turn) * 180) / Math.PI);
    }
  }
  return { matrix, turnDeg };
}

export function sweep(
  startHz: number,
  stopHz: number,
  points: number,
  spacing: "linear" | "log" = "linear",
): Float64Array {
  return Float64Array.from({ length: points }, (_, p) => {
    const share = points > 1 ? p / (points - 1) : 0;
    const hertz = spacing === "log" ? startHz * (stopHz / startHz) ** share : startHz + (stopHz - startHz) * share;
    return Math.round(hertz * 1e3) / 1e3;
  });
}
