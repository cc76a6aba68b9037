// The solution that `fitEquations` gives, tuned for Monte Carlo trials. It gathers the weighted sums of all the products in
// a row. Then each column is taken out of those sums in turn, which is Gram–Schmidt on the sums in place of the columns.
// It loses twice as many digits as QR: under six of sixteen for any states that are not refused as lying on one circle.
import type { Formula, RealPart } from "../math/formula.js";
import { fuse } from "../math/fuse.js";
import type { Operand } from "../math/operands.js";
import { range } from "../math/range.js";
import type { EquationFit, StateEquation } from "./equations.js";

/** A pass over the block adds about so many products, which keeps its loop short. */
const PRODUCTS_A_PASS = 80;
const FEWEST_STATES_A_PASS = 4;
const LEAST_WEIGHT = 1e-300;

const realParts = (all: Formula[]) => all.map((each) => each.real()) as [RealPart, ...RealPart[]];

function formulasFor(unknowns: number) {
  /** The upper triangle of the symmetric matrix of sums. A state's row is its coefficients, and last its value. */
  const pairs = range(0, unknowns + 1).flatMap((i) => range(i, unknowns + 1).map((j) => ({ i, j })));
  /** The count of the states that are used, and then a sum for each pair. */
  const noSums: Operand[] = Array(1 + pairs.length).fill(0);

  /** The operands are the sums so far, and then the weight and the row of each further state. */
  const addStates = fuse((...operands) => {
    let [count, ...sums] = operands.splice(0, noSums.length);
    while (operands.length > 0) {
      const [weight, ...given] = operands.splice(0, unknowns + 2);
      const weighted = weight.times(given[unknowns]);
      // This is NaN unless the weighted value is finite.
      const gate = weight.plus(weighted.minus(weighted));
      const row = given.map((term) => gate.ifAtLeast(LEAST_WEIGHT, weight.times(term), 0));
      count = count.plus(gate.ifAtLeast(LEAST_WEIGHT, 1, 0));
      sums = pairs.map(({ i, j }, n) => sums[n].plus(row[i].times(row[j])));
    }
    return realParts([count, ...sums]);
  });

  /** It gives the misfit, and then the unknowns. */
  const solveSums = fuse((count, ...upper) => {
    const sums = range(0, unknowns + 1).map((): Formula[] => []);
    for (const [n, { i, j }] of pairs.entries()) sums[i][j] = upper[n];
    const share = (k: number, j: number) => sums[k][j].over(sums[k][k]);
    for (const k of range(0, unknowns))
      for (const { i, j } of pairs) if (i > k) sums[i][j] = sums[i][j].minus(share(k, i).times(sums[k][j]));

    const solution: Formula[] = [];
    for (const k of range(0, unknowns).reverse()) {
      const rest = range(k + 1, unknowns).reduce((x, j) => x.minus(share(k, j).times(solution[j])), share(k, unknowns));
      solution[k] = count.ifAtLeast(unknowns, rest, Number.NaN);
    }
    return realParts([sums[unknowns][unknowns], ...solution]);
  });
  return { noSums, addStates, solveSums };
}

const formulas: ReturnType<typeof formulasFor>[] = [];

export function solveEquations(equations: readonly StateEquation[]): Pick<EquationFit, "solution" | "misfit"> {
  const unknowns = equations[0].coefficients.length;
  formulas[unknowns] ??= formulasFor(unknowns);
  const { noSums, addStates, solveSums } = formulas[unknowns];
  const states = Math.max(FEWEST_STATES_A_PASS, Math.round(PRODUCTS_A_PASS / noSums.length));
  let sums = noSums;
  for (let first = 0; first < equations.length; first += states) {
    const some = equations.slice(first, first + states);
    sums = addStates(...sums, ...some.flatMap(({ weight, coefficients, value }) => [weight, ...coefficients, value]));
  }
  const [misfit, ...solution] = solveSums(...sums);
  return { solution, misfit };
}
