import { madeDiagonal } from "./diagonals.js";
import { Formula } from "./formula.js";
import { fuse } from "./fuse.js";
import { assemble, identity, type Matrix, place, zeros } from "./matrix.js";
import { isStandIn, recorded } from "./recording/stand-in.js";

const isSmall = (m: Matrix): boolean => m.rows <= 2 && m.cols <= 2;
const smallProduct = fuse((a, b) => [a.times(b)]);
const smallProductAdjoint = fuse((a, b) => [a.times(b.adjoint())]);
const smallSum = fuse((a, b, sign) => [a.plus(b.scaled(sign))]);
const smallScaled = fuse((m, factor) => [m.scaled(factor)]);
const smallInverse = fuse((m) => [m.inverse()]);

function mustFit(fits: boolean, a: Matrix, b: Matrix): void {
  if (fits && a.points === b.points) return;
  throw new RangeError(`Matrices of ${a.points}×${a.rows}×${a.cols} and ${b.points}×${b.rows}×${b.cols} do not fit`);
}

function combine(a: Matrix, b: Matrix, sign: number): Matrix {
  mustFit(a.rows === b.rows && a.cols === b.cols, a, b);
  if (isSmall(a) || isStandIn(a) || isStandIn(b)) return smallSum(a, b, sign)[0];
  const out = zeros(a.points, a.rows, a.cols);
  const [x, y, z] = [a.data, b.data, out.data];
  for (let i = 0; i < z.length; i++) z[i] = x[i] + sign * y[i];
  return out;
}

export const add = (a: Matrix, b: Matrix): Matrix => combine(a, b, 1);
export const subtract = (a: Matrix, b: Matrix): Matrix => combine(a, b, -1);

/** Multiplies by a real number, or by one a point. */
export function scale(m: Matrix, factor: number | Float64Array): Matrix {
  const fits = typeof factor === "number" || factor.length === m.points;
  if (fits && (isSmall(m) || isStandIn(m) || isStandIn(factor))) return smallScaled(m, factor)[0];
  const out = zeros(m.points, m.rows, m.cols);
  const [x, z, size] = [m.data, out.data, m.rows * m.cols * 2];
  for (let p = 0, at = 0; p < m.points; p++) {
    const k = typeof factor === "number" ? factor : factor[p];
    for (const end = at + size; at < end; at++) z[at] = k * x[at];
  }
  return out;
}

const diagonalPair = fuse((a, b) => [
  Formula.of([
    [a, a.scaled(0)],
    [a.scaled(0), b],
  ]),
]);

export function blockDiagonal(parts: readonly Matrix[]): Matrix {
  if (parts.length === 2 && parts.every(({ rows, cols }) => rows === 1 && cols === 1)) {
    const [pair] = diagonalPair(...parts);
    madeDiagonal.add(pair.data);
    return pair;
  }
  if (parts.some(isStandIn))
    return assemble(parts.map((a, i) => parts.map((b, j) => (i === j ? a : zeros(a.points, a.rows, b.cols)))));
  const total = (side: "rows" | "cols") => parts.reduce((sum, part) => sum + part[side], 0);
  const out = zeros(parts[0].points, total("rows"), total("cols"));
  let row = 0;
  let col = 0;
  for (const part of parts) {
    place(out, part, row, col);
    row += part.rows;
    col += part.cols;
  }
  if (parts.every(({ rows, cols }) => rows === 1 && cols === 1)) madeDiagonal.add(out.data);
  return out;
}

/** I − m. */
export function identityMinus(m: Matrix): Matrix {
  if (isStandIn(m)) return recorded((s) => s.fromIdentity(), m);
  const out = zeros(m.points, m.rows);
  const [x, z, size] = [m.data, out.data, m.rows * m.rows * 2];
  for (let i = 0; i < z.length; i++) z[i] = -x[i];
  for (let r = 0; r < m.rows; r++) for (let at = r * (m.rows + 1) * 2; at < z.length; at += size) z[at] += 1;
  return out;
}

/** The conjugate transpose. */
export function adjoint(m: Matrix): Matrix {
  if (isStandIn(m)) return recorded((s) => s.adjoint(), m);
  const { points, rows, cols, data } = m;
  const out = zeros(points, cols, rows);
  const [z, size] = [out.data, rows * cols * 2];
  for (let r = 0; r < rows; r++) {
    for (let c = 0; c < cols; c++) {
      for (let i = (r * cols + c) * 2, o = (c * rows + r) * 2; o < z.length; i += size, o += size) {
        z[o] = data[i];
        z[o + 1] = -data[i + 1];
      }
    }
  }
  return out;
}

/** a·b, or a·bᴴ when `sign` is −1. Points are the inner loop, since the matrices are tiny. */
function product(a: Matrix, b: Matrix, sign: 1 | -1): Matrix {
  const inner = a.cols;
  const cols = sign === 1 ? b.cols : b.rows;
  mustFit(inner === (sign === 1 ? b.rows : b.cols), a, b);
  if ((isSmall(a) && isSmall(b)) || isStandIn(a) || isStandIn(b))
    return (sign === 1 ? smallProduct : smallProductAdjoint)(a, b)[0];
  const out = zeros(a.points, a.rows, cols);
  const [x, y, z] = [a.data, b.data, out.data];
  const [xSize, ySize, zSize] = [a.rows * inner * 2, inner * cols * 2, a.rows * cols * 2];
  for (let r = 0; r < a.rows; r++) {
    for (let c = 0; c < cols; c++) {
      for (let k = 0; k < inner; k++) {
        let i = (r * inner + k) * 2;
        let j = (sign === 1 ? k * cols + c : c * inner + k) * 2;
        for (let o = (r * cols + c) * 2; o < z.length; i += xSize, j += ySize, o += zSize) {
          const im = sign * y[j + 1];
          z[o] += x[i] * y[j] - x[i + 1] * im;
          z[o + 1] += x[i] * im + x[i + 1] * y[j];
        }
      }
    }
  }
  return out;
}

export function multiply(first: Matrix, ...rest: Matrix[]): Matrix {
  let out = first;
  for (const next of rest) out = product(out, next, 1);
  return out;
}

/** a·bᴴ. */
export const multiplyAdjoint = (a: Matrix, b: Matrix): Matrix => product(a, b, -1);

/** w·c·wᴴ: the covariance c after the linear map w. */
export const propagate = (w: Matrix, c: Matrix): Matrix => product(product(w, c, 1), w, -1);

/** A singular point comes out as NaN or infinite, and leaves the other points alone. */
export function inverse(m: Matrix): Matrix {
  mustFit(m.rows === m.cols, m, m);
  if (isSmall(m)) return smallInverse(m)[0];
  const out = identity(m.points, m.rows);
  const work = m.data.slice();
  for (let at = 0; at < work.length; at += m.rows * m.rows * 2) eliminate(work, out.data, at, m.rows);
  return out;
}

/** Gauss–Jordan with partial pivoting on one point: turns `a` into I, and `b` with it. */
function eliminate(a: Float64Array, b: Float64Array, base: number, n: number): void {
  const width = n * 2;
  for (let k = 0; k < n; k++) {
    const row = base + k * width;
    let best = row;
    let largest = -1;
    for (let r = row; r < base + n * width; r += width) {
      const size = a[r + 2 * k] ** 2 + a[r + 2 * k + 1] ** 2;
      if (size > largest) {
        largest = size;
        best = r;
      }
    }
    const re = a[best + 2 * k] / largest;
    const im = -a[best + 2 * k + 1] / largest;
    swapAndScale(a, row, best, width, re, im);
    swapAndScale(b, row, best, width, re, im);
    for (let r = base; r < base + n * width; r += width) {
      if (r === row) continue;
      const factorRe = a[r + 2 * k];
      const factorIm = a[r + 2 * k + 1];
      subtractRow(a, r, row, width, factorRe, factorIm);
      subtractRow(b, r, row, width, factorRe, factorIm);
    }
  }
}

function swapAndScale(x: Float64Array, row: number, other: number, width: number, re: number, im: number): void {
  for (let c = 0; c < width; c += 2) {
    const u = x[other + c];
    const v = x[other + c + 1];
    x[other + c] = x[row + c];
    x[other + c + 1] = x[row + c + 1];
    x[row + c] = u * re - v * im;
    x[row + c + 1] = u * im + v * re;
  }
}

function subtractRow(x: Float64Array, row: number, pivot: number, width: number, re: number, im: number): void {
  for (let c = 0; c < width; c += 2) {
    x[row + c] -= x[pivot + c] * re - x[pivot + c + 1] * im;
    x[row + c + 1] -= x[pivot + c] * im + x[pivot + c + 1] * re;
  }
}
