// A device's whole noise matrix C = ⟨c·cᴴ⟩, in kelvin, with all its ports on matched, noiseless loads.

import { multiply } from "../math/algebra.js";
import { borrow } from "../math/block.js";
import { Formula } from "../math/formula.js";
import { fuse } from "../math/fuse.js";
import { assemble, identity, type Matrix, offset, range, zeros } from "../math/matrix.js";
import type { DrivenDevice } from "./noise-factor.js";
import type { Observation } from "./noisy-network.js";

/** One of the n² real numbers of a Hermitian matrix. Rows and columns count from 0. */
export interface Entry {
  row: number;
  col: number;
  part: "diagonal" | "re" | "im";
}

/** The diagonal, and then the real and the imaginary part of each element above it. */
export function entriesOf(ports: number): Entry[] {
  const diagonal = range(0, ports).map((row): Entry => ({ row, col: row, part: "diagonal" }));
  const above = range(0, ports).flatMap((row) => range(row + 1, ports).map((col) => ({ row, col })));
  return [...diagonal, ...above.flatMap((place) => (["re", "im"] as const).map((part) => ({ ...place, part })))];
}

/** The matrix that has these `entriesOf`, one block each. */
export function hermitianOf(values: readonly Float64Array[]): Matrix {
  const ports = Math.sqrt(values.length);
  const out = zeros(values[0].length, ports);
  for (const [k, { row, col, part }] of entriesOf(ports).entries()) {
    const shift = part === "im" ? 1 : 0;
    for (let p = 0; p < out.points; p++) {
      out.data[offset(out, p, row, col) + shift] = values[k][p];
      out.data[offset(out, p, col, row) + shift] = shift ? -values[k][p] : values[k][p];
    }
  }
  return out;
}

/**
 * For rows u and v, Re(u·C·vᴴ) is linear in the `entriesOf` C. With x = u_row·v_col* and y = u_col·v_row*, a diagonal entry
 * has the coefficient Re x, a real part Re x + Re y, and an imaginary part Im y − Im x.
 */
export function entryCoefficients({ points, cols, data: u }: Matrix, { data: v }: Matrix): Float64Array[] {
  return entriesOf(cols).map(({ row, col, part }) => {
    const out = borrow(points);
    for (let p = 0, r = 2 * row, c = 2 * col; p < points; p++, r += 2 * cols, c += 2 * cols) {
      if (part === "im") out[p] = u[c + 1] * v[r] - u[c] * v[r + 1] - (u[r + 1] * v[c] - u[r] * v[c + 1]);
      else if (part === "re") out[p] = u[r] * v[c] + u[r + 1] * v[c + 1] + u[c] * v[r] + u[c + 1] * v[r + 1];
      else out[p] = u[r] * v[r] + u[r + 1] * v[r + 1];
    }
    return out;
  });
}

/** W = (H·Γ, I): the waves that leave the inputs come back off the source, and those that leave the outputs go straight out. */
export const wavesToOutputs = ({ source, forward }: DrivenDevice): Matrix =>
  assemble([[multiply(forward, source.s), identity(forward.points, forward.rows)]]);

/** The columns of one, then those of the other. */
function beside(left: Formula, right: Formula): Formula {
  const rowOf = (m: Formula, row: number) => range(0, m.cols).map((col) => m.element(row, col));
  return Formula.of(range(0, left.rows).map((row) => [...rowOf(left, row), ...rowOf(right, row)]));
}

/** With T as the transfer from the outputs: T·W = (T·H·Γ, T), and T·H·Cs·Hᴴ·Tᴴ is known. */
const wholeMatrixObserved = fuse((transfer, known, forward, reflection, sourceNoise) => {
  const fromSource = transfer.times(forward);
  return [beside(fromSource.times(reflection), transfer), known.plus(fromSource.propagating(sourceNoise)).hermitian()];
});

/** An observation of a device's outputs as one of its whole matrix. The source's own noise is then part of what is known. */
export function observeWholeMatrix({ forward, source }: DrivenDevice, outputs: Observation): Observation {
  const [transfer, known] = wholeMatrixObserved(outputs.transfer, outputs.known, forward, source.s, source.c);
  return { transfer, known };
}

const outputNoise = fuse((w, c, forward, sourceNoise) => [w.propagating(c).plus(forward.propagating(sourceNoise))]);

/** W·C·Wᴴ + H·Cs·Hᴴ: the noise at the outputs of a device with the noise matrix C, behind its source. */
export const outputNoiseOf = (driven: DrivenDevice, c: Matrix): Matrix =>
  outputNoise(wavesToOutputs(driven), c, driven.forward, driven.source.c)[0];
