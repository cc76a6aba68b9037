// `solveMinimumNorm` without a loop whose end depends on the numbers, so that a recording can hold it. The singular vectors
// of A are the eigenvectors of AᵀA. That loses twice as many digits: four of sixteen at a cut-off of 0.01.
import { Formula, type RealPart } from "./formula.js";
import { fuse } from "./fuse.js";
import type { LinearEquation, MinimumNorm } from "./least-squares.js";
import type { Matrix } from "./matrix.js";
import { range } from "./range.js";

export const MOST_UNKNOWNS = 4;
export const LEAST_CUTOFF = 1e-3;
/** Each of Jacobi's sweeps about doubles the digits, and with four unknowns these reach the last. */
const SWEEPS = 6;
/** An element under this share of its two diagonal ones is dropped, before its powers grow too small to compute quickly. */
const NEGLIGIBLE = 1e-18;

const gridOf = (m: Formula): Formula[][] => range(0, m.rows).map((r) => range(0, m.cols).map((c) => m.element(r, c)));

/** The operands are the equations' rows, each with its value last. It gives AᵀA and Aᵀb, and the identity to start V from. */
const normalEquations = range(0, MOST_UNKNOWNS + 1).map((unknowns) =>
  fuse((...operands) => {
    const rows = Formula.of(range(0, operands.length / (unknowns + 1)).map(() => operands.splice(0, unknowns + 1)));
    const a = rows.pick(range(0, rows.rows), range(0, unknowns));
    const normal = a.adjoint().times(a).hermitian();
    return [normal, a.adjoint().times(rows.pick(range(0, rows.rows), [unknowns])), normal.scaled(0).fromIdentity()];
  }),
);

/** The tangent of the lesser angle that makes the element between these two diagonal ones zero. */
function tangentOf(first: Formula, second: Formula, between: Formula): Formula {
  const half = second.minus(first).scaled(0.5);
  const radius = half.squared().plus(between.squared()).root();
  const tangent = between.over(half.ifAtLeast(0, half.plus(radius), half.minus(radius)));
  return first.plus(second).scaled(NEGLIGIBLE).squared().ifAtLeast(between.squared(), 0, tangent);
}

/** One rotation for each pair of unknowns, of the symmetric matrix and of V. */
const sweep = fuse((normal, vectors) => {
  const a = gridOf(normal);
  const v = gridOf(vectors);
  for (const p of range(0, a.length)) {
    for (const q of range(p + 1, a.length)) {
      const tangent = tangentOf(a[p][p], a[q][q], a[p][q]);
      const cosine = tangent.squared().plus(1).root().inverse();
      const sine = tangent.times(cosine);
      const turn = (row: Formula[]) => {
        [row[p], row[q]] = [
          row[p].times(cosine).minus(row[q].times(sine)),
          row[p].times(sine).plus(row[q].times(cosine)),
        ];
      };
      for (const row of v) turn(row);
      for (const k of range(0, a.length).filter((k) => k !== p && k !== q)) {
        turn(a[k]);
        a[p][k] = a[k][p];
        a[q][k] = a[k][q];
      }
      const shift = tangent.times(a[p][q]);
      a[p][p] = a[p][p].minus(shift);
      a[q][q] = a[q][q].plus(shift);
      a[p][q] = a[q][p] = shift.scaled(0);
    }
  }
  return [Formula.of(a), Formula.of(v)];
});

/** Each unknown, and then the resolution of each. */
const alongKept = fuse((diagonal, along, vectors, cutoff) => {
  const all = range(0, diagonal.rows);
  const sizes = all.map((k) => diagonal.element(k, k));
  const largest = sizes.reduce((a, b) => a.ifAtLeast(b, a, b));
  const sumOfKept = (term: (vector: Formula, size: Formula) => Formula) =>
    sizes
      .map((size, k) => {
        const kept = term(vectors.pick(all, [k]), size);
        return cutoff.squared().ifAtLeast(size.over(largest), kept.scaled(0), kept);
      })
      .reduce((sum, each) => sum.plus(each));
  const solution = sumOfKept((vector, size) => vector.scaled(vector.adjoint().times(along).over(size)));
  const resolution = sumOfKept((vector) => vector.times(vector.adjoint()));
  const parts = [...all.map((k) => solution.element(k, 0)), ...all.map((k) => resolution.element(k, k))];
  return parts.map((part) => part.real()) as [RealPart, ...RealPart[]];
});

export function solveByFormulas(equations: readonly LinearEquation[], cutoff: number): MinimumNorm {
  const unknowns = equations[0].coefficients.length;
  const rows = equations.flatMap(({ coefficients, value }) => [...coefficients, value]);
  const [normal, along, identity] = normalEquations[unknowns](...rows);
  let turned: [Matrix, Matrix] = [normal, identity];
  for (let n = 0; n < SWEEPS; n++) turned = sweep(...turned);
  const found = alongKept(turned[0], along, turned[1], cutoff);
  return { solution: found.slice(0, unknowns), resolution: found.slice(unknowns) };
}
