// Unrolled 2×2 kernels. A differential measurement spends most of its time here.
import { type Matrix, zeros } from "./matrix.js";

/** a·b. */
export function multiply2(a: Matrix, b: Matrix): Matrix {
  const out = zeros(a.points, 2);
  const x = a.data;
  const y = b.data;
  const z = out.data;
  for (let i = 0; i < z.length; i += 8) {
    const a11r = x[i];
    const a11i = x[i + 1];
    const a12r = x[i + 2];
    const a12i = x[i + 3];
    const a21r = x[i + 4];
    const a21i = x[i + 5];
    const a22r = x[i + 6];
    const a22i = x[i + 7];
    const b11r = y[i];
    const b11i = y[i + 1];
    const b12r = y[i + 2];
    const b12i = y[i + 3];
    const b21r = y[i + 4];
    const b21i = y[i + 5];
    const b22r = y[i + 6];
    const b22i = y[i + 7];
    z[i] = a11r * b11r - a11i * b11i + a12r * b21r - a12i * b21i;
    z[i + 1] = a11i * b11r + a11r * b11i + a12i * b21r + a12r * b21i;
    z[i + 2] = a11r * b12r - a11i * b12i + a12r * b22r - a12i * b22i;
    z[i + 3] = a11i * b12r + a11r * b12i + a12i * b22r + a12r * b22i;
    z[i + 4] = a21r * b11r - a21i * b11i + a22r * b21r - a22i * b21i;
    z[i + 5] = a21i * b11r + a21r * b11i + a22i * b21r + a22r * b21i;
    z[i + 6] = a21r * b12r - a21i * b12i + a22r * b22r - a22i * b22i;
    z[i + 7] = a21i * b12r + a21r * b12i + a22i * b22r + a22r * b22i;
  }
  return out;
}

/** a·bᴴ. */
export function multiplyAdjoint2(a: Matrix, b: Matrix): Matrix {
  const out = zeros(a.points, 2);
  const x = a.data;
  const y = b.data;
  const z = out.data;
  for (let i = 0; i < z.length; i += 8) {
    const a11r = x[i];
    const a11i = x[i + 1];
    const a12r = x[i + 2];
    const a12i = x[i + 3];
    const a21r = x[i + 4];
    const a21i = x[i + 5];
    const a22r = x[i + 6];
    const a22i = x[i + 7];
    const b11r = y[i];
    const b11i = y[i + 1];
    const b12r = y[i + 2];
    const b12i = y[i + 3];
    const b21r = y[i + 4];
    const b21i = y[i + 5];
    const b22r = y[i + 6];
    const b22i = y[i + 7];
    z[i] = a11r * b11r + a11i * b11i + a12r * b12r + a12i * b12i;
    z[i + 1] = a11i * b11r - a11r * b11i + a12i * b12r - a12r * b12i;
    z[i + 2] = a11r * b21r + a11i * b21i + a12r * b22r + a12i * b22i;
    z[i + 3] = a11i * b21r - a11r * b21i + a12i * b22r - a12r * b22i;
    z[i + 4] = a21r * b11r + a21i * b11i + a22r * b12r + a22i * b12i;
    z[i + 5] = a21i * b11r - a21r * b11i + a22i * b12r - a22r * b12i;
    z[i + 6] = a21r * b21r + a21i * b21i + a22r * b22r + a22i * b22i;
    z[i + 7] = a21i * b21r - a21r * b21i + a22i * b22r - a22r * b22i;
  }
  return out;
}

export function inverse2(a: Matrix): Matrix {
  const out = zeros(a.points, 2);
  const x = a.data;
  const z = out.data;
  for (let i = 0; i < z.length; i += 8) {
    const a11r = x[i];
    const a11i = x[i + 1];
    const a12r = x[i + 2];
    const a12i = x[i + 3];
    const a21r = x[i + 4];
    const a21i = x[i + 5];
    const a22r = x[i + 6];
    const a22i = x[i + 7];
    const detRe = a11r * a22r - a11i * a22i - a12r * a21r + a12i * a21i;
    const detIm = a11r * a22i + a11i * a22r - a12r * a21i - a12i * a21r;
    const size = 1 / (detRe * detRe + detIm * detIm);
    const re = detRe * size;
    const im = -detIm * size;
    z[i] = a22r * re - a22i * im;
    z[i + 1] = a22r * im + a22i * re;
    z[i + 2] = a12i * im - a12r * re;
    z[i + 3] = -a12r * im - a12i * re;
    z[i + 4] = a21i * im - a21r * re;
    z[i + 5] = -a21r * im - a21i * re;
    z[i + 6] = a11r * re - a11i * im;
    z[i + 7] = a11r * im + a11i * re;
  }
  return out;
}
