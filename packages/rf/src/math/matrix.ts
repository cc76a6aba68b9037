import { allocate, borrow } from "./block.js";
import { madeDiagonal } from "./diagonals.js";
import { Formula } from "./formula.js";
import { range } from "./range.js";
import { isStandIn, recorded } from "./recording/stand-in.js";

/** One complex matrix a frequency point. Element (r, c) of point p has its real part at `offset`, then its imaginary part. */
export interface Matrix {
  readonly points: number;
  readonly rows: number;
  readonly cols: number;
  readonly data: Float64Array;
}

export const offset = (m: Matrix, point: number, row: number, col: number): number =>
  ((point * m.rows + row) * m.cols + col) * 2;

export function zeros(points: number, rows: number, cols = rows): Matrix {
  return { points, rows, cols, data: allocate(points * rows * cols * 2) };
}

/** As `zeros`, but with any contents, for a matrix that is then written in full. */
export function unset(points: number, rows: number, cols = rows): Matrix {
  return { points, rows, cols, data: borrow(points * rows * cols * 2) };
}

/** The same real matrix at every point. */
export function fixed(points: number, values: readonly (readonly number[])[]): Matrix {
  const out = zeros(points, values.length, values[0].length);
  const flat = values.flat();
  const size = flat.length * 2;
  for (let e = 0; e < flat.length; e++) {
    const value = flat[e];
    if (value !== 0) for (let at = 2 * e; at < out.data.length; at += size) out.data[at] = value;
  }
  return out;
}

export function identity(points: number, size: number): Matrix {
  const indices = range(0, size);
  return fixed(
    points,
    indices.map((r) => indices.map((c) => (r === c ? 1 : 0))),
  );
}

/** Builds a matrix element by element. It allocates per element, so keep it out of analysis stages. */
export function matrixOf(
  points: number,
  rows: number,
  cols: number,
  element: (point: number, row: number, col: number) => readonly [number, number],
): Matrix {
  const out = zeros(points, rows, cols);
  for (let p = 0, at = 0; p < points; p++) {
    for (let r = 0; r < rows; r++) for (let c = 0; c < cols; c++, at += 2) out.data.set(element(p, r, c), at);
  }
  return out;
}

/** Copies one element of every point. `start` and `targetStart` are its offsets at the first. */
function copyElement(from: Matrix, start: number, target: Matrix, targetStart: number): void {
  const x = from.data;
  const z = target.data;
  const step = from.rows * from.cols * 2;
  const targetStep = target.rows * target.cols * 2;
  for (let i = start, o = targetStart; i < x.length; i += step, o += targetStep) {
    z[o] = x[i];
    z[o + 1] = x[i + 1];
  }
}

/** The rows and columns named, counted from 0, in that order. */
export function pick(m: Matrix, rows: readonly number[], cols: readonly number[] = rows): Matrix {
  if (isStandIn(m)) return recorded((s) => s.pick(rows, cols), m);
  const out = unset(m.points, rows.length, cols.length);
  for (let r = 0; r < rows.length; r++)
    for (let c = 0; c < cols.length; c++) copyElement(m, offset(m, 0, rows[r], cols[c]), out, offset(out, 0, r, c));
  return out;
}

/** Writes `part` into `target`, its first element at (row, col). */
export function place(target: Matrix, part: Matrix, row: number, col: number): Matrix {
  for (let r = 0; r < part.rows; r++)
    for (let c = 0; c < part.cols; c++)
      copyElement(part, offset(part, 0, r, c), target, offset(target, 0, row + r, col + c));
  return target;
}

function joined(grid: readonly (readonly Formula[])[]): Formula {
  const rowOf = (part: Formula, row: number) => range(0, part.cols).map((col) => part.element(row, col));
  return Formula.of(grid.flatMap((line) => range(0, line[0].rows).map((row) => line.flatMap((m) => rowOf(m, row)))));
}

/** Joins a grid of blocks into one matrix. */
export function assemble(grid: readonly (readonly Matrix[])[]): Matrix {
  if (grid.flat().some(isStandIn))
    return recorded((...parts) => joined(grid.map((line) => parts.splice(0, line.length))), ...grid.flat());
  const rows = grid.reduce((sum, line) => sum + line[0].rows, 0);
  const cols = grid[0].reduce((sum, part) => sum + part.cols, 0);
  const out = zeros(grid[0][0].points, rows, cols);
  let row = 0;
  for (const line of grid) {
    let col = 0;
    for (const part of line) {
      place(out, part, row, col);
      col += part.cols;
    }
    row += line[0].rows;
  }
  return out;
}

/** Whether it was made diagonal here and still is. A fused formula leaves out the zeros of such a matrix. */
export function isKnownDiagonal({ rows, data }: Matrix): boolean {
  if (!madeDiagonal.has(data)) return false;
  const size = 2 * rows * rows;
  for (let element = 0; element < rows * rows; element++) {
    if (element % (rows + 1) === 0) continue;
    for (let at = 2 * element; at < data.length; at += size) if (data[at] !== 0 || data[at + 1] !== 0) return false;
  }
  return true;
}

/** With zeros off the diagonal. */
export function diagonalOf(m: Matrix): Matrix {
  const { points, rows, data } = m;
  const all = range(0, rows);
  if (isStandIn(m))
    return recorded((s) => Formula.of(all.map((r) => all.map((c) => s.element(r, c).scaled(r === c ? 1 : 0)))), m);
  const out = zeros(points, rows);
  const z = out.data;
  for (let r = 0; r < rows; r++) {
    for (let at = 2 * r * (rows + 1); at < z.length; at += 2 * rows * rows) {
      z[at] = data[at];
      z[at + 1] = data[at + 1];
    }
  }
  madeDiagonal.add(z);
  return out;
}

/** A 1×1 matrix from its real and imaginary parts. */
export function complex(re: Float64Array, im?: Float64Array): Matrix {
  if (isStandIn(re) || isStandIn(im)) return recorded((x, y) => x.plus(y.timesJ()), re, im ?? 0);
  const out = zeros(re.length, 1);
  for (let p = 0; p < re.length; p++) out.data[2 * p] = re[p];
  if (im) for (let p = 0; p < re.length; p++) out.data[2 * p + 1] = im[p];
  return out;
}

function strided(m: Matrix, start: number): Float64Array {
  const out = borrow(m.points);
  const { data } = m;
  const size = m.rows * m.cols * 2;
  for (let p = 0; p < out.length; p++) out[p] = data[start + p * size];
  return out;
}

export const real = (m: Matrix, row = 0, col = 0): Float64Array =>
  isStandIn(m) ? recorded((s) => s.element(row, col).real(), m) : strided(m, offset(m, 0, row, col));
export const imaginary = (m: Matrix, row = 0, col = 0): Float64Array =>
  isStandIn(m) ? recorded((s) => s.element(row, col).imaginary(), m) : strided(m, offset(m, 0, row, col) + 1);

/** |m(row, col)|² at every point. */
export function magnitudeSquared(m: Matrix, row = 0, col = 0): Float64Array {
  if (isStandIn(m)) return recorded((s) => s.element(row, col).squared().real(), m);
  const out = borrow(m.points);
  const { data } = m;
  const size = m.rows * m.cols * 2;
  for (let p = 0, at = offset(m, 0, row, col); p < out.length; p++, at += size) {
    out[p] = data[at] * data[at] + data[at + 1] * data[at + 1];
  }
  return out;
}

/** The sum of |element|² at every point. */
export function normSquared(m: Matrix): Float64Array {
  if (isStandIn(m)) return recorded((s) => s.squared().real(), m);
  const out = borrow(m.points);
  const { data } = m;
  const size = m.rows * m.cols * 2;
  for (let p = 0, at = 0; p < out.length; p++) {
    let sum = 0;
    for (const end = at + size; at < end; at++) sum += data[at] * data[at];
    out[p] = sum;
  }
  return out;
}
