// A device's whole noise matrix C = ⟨c·cᴴ⟩, in kelvin, with all its ports on matched, noiseless loads.

import { multiply } from "../math/algebra.js";
import { Formula, type RealPart } from "../math/formula.js";
import { fuse } from "../math/fuse.js";
import { assemble, identity, type Matrix } from "../math/matrix.js";
import { range } from "../math/range.js";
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

const fromEntries = fuse((...values) => {
  const ports = Math.sqrt(values.length);
  const grid = range(0, ports).map((): Formula[] => []);
  for (const [k, { row, col, part }] of entriesOf(ports).entries()) {
    const element = part === "im" ? grid[row][col].plus(values[k].timesJ()) : values[k];
    grid[col][row] = element.adjoint();
    grid[row][col] = element;
  }
  return [Formula.of(grid)];
});

/** The matrix that has these `entriesOf`, one block each. */
export const hermitianOf = (values: readonly Float64Array[]): Matrix => fromEntries(...values)[0];

/**
 * For rows u and v, Re(u·C·vᴴ) is linear in the `entriesOf` C. With x = u_row·v_col* and y = u_col·v_row*, a diagonal entry
 * has the coefficient Re x, a real part Re x + Re y, and an imaginary part Im y − Im x.
 */
export const entryCoefficients = (u: Matrix, v: Matrix): Float64Array[] => coefficientsOfRows(u, v);

const coefficientsOfRows = fuse((u, v) => {
  const coefficients = entriesOf(u.cols).map(({ row, col, part }) => {
    const x = u.element(0, row).times(v.element(0, col).adjoint());
    const y = u.element(0, col).times(v.element(0, row).adjoint());
    return part === "diagonal" ? x.real() : part === "re" ? x.plus(y).real() : y.minus(x).imaginary();
  });
  return coefficients as [RealPart, ...RealPart[]];
});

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
