// A device's whole noise matrix C = ⟨c·cᴴ⟩, in kelvin, with all its ports on matched, noiseless loads.
import { add, multiply, propagate } from "../math/algebra.js";
import { borrow } from "../math/block.js";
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

/** An observation of a device's outputs as one of its whole matrix. The source's own noise is then part of what is known. */
export function observeWholeMatrix(driven: DrivenDevice, { transfer, known }: Observation): Observation {
  return {
    transfer: multiply(transfer, wavesToOutputs(driven)),
    known: add(known, propagate(multiply(transfer, driven.forward), driven.source.c)),
  };
}

/** W·C·Wᴴ + H·Cs·Hᴴ: the noise at the outputs of a device with the noise matrix C, behind its source. */
export const outputNoiseOf = (driven: DrivenDevice, c: Matrix): Matrix =>
  add(propagate(wavesToOutputs(driven), c), propagate(driven.forward, driven.source.c));
