import { constant, pointwise } from "../math/block.js";
import type { Formula, RealPart } from "../math/formula.js";
import { fuse } from "../math/fuse.js";
import { range } from "../math/matrix.js";
import type { StateEquation } from "./equations.js";
import type { NoiseForm } from "./noise-form.js";

/** The value (F − 1)·(1 − |Γ|²) at a source reflection. Unlike F, it stays finite at and beyond the chart's rim. */
export interface FormState extends Pick<StateEquation, "value" | "weight"> {
  gammaRe: Float64Array;
  gammaIm: Float64Array;
}

/** The coefficients of a `NoiseForm`: value = own + back·|Γ|² + re·Re Γ + im·Im Γ. */
export function formCoefficients({ gammaRe, gammaIm }: Pick<FormState, "gammaRe" | "gammaIm">): Float64Array[] {
  const size = pointwise(gammaRe.length, (p) => gammaRe[p] * gammaRe[p] + gammaIm[p] * gammaIm[p]);
  return [constant(gammaRe.length, 1), size, gammaRe, gammaIm];
}

/** With Γ = x + j·y, s = |Γ|² and the value v, a state's row is (1, x, y, s, v). */
const UNKNOWNS = 4;
const VALUE = 4;
/** The upper triangle of the symmetric matrix of the weighted sums of the rows' products. */
const PAIRS = range(0, VALUE + 1).flatMap((i) => range(i, VALUE + 1).map((j) => ({ i, j })));
/** The count of the states that are used, and then a sum for each pair. */
const NO_SUMS: readonly number[] = Array(1 + PAIRS.length).fill(0);
const STATES_A_PASS = 16;
const LEAST_WEIGHT = 1e-300;

/** The operands are the sums so far, and then x, y, v and the weight of each further state. */
const addStates = fuse((...operands): [RealPart, ...RealPart[]] => {
  let [count, ...sums] = operands.splice(0, NO_SUMS.length);
  while (operands.length > 0) {
    const [re, im, value, weight] = operands.splice(0, 4);
    const weighted = weight.times(value);
    // This is NaN unless the weighted value is finite.
    const gate = weight.plus(weighted.minus(weighted));
    const [one, x, y, v, w] = [1, re, im, value, weight.squared()].map((term) => gate.ifAtLeast(LEAST_WEIGHT, term, 0));
    const row = [1, x, y, x.squared().plus(y.squared()), v];
    count = count.plus(one);
    sums = PAIRS.map(({ i, j }, n) => sums[n].plus(w.scaled(row[i]).scaled(row[j])));
  }
  return [count.real(), ...sums.map((sum) => sum.real())];
});

const solveSums = fuse((count, ...upper) => {
  const sums = range(0, VALUE + 1).map((): Formula[] => []);
  for (const [n, { i, j }] of PAIRS.entries()) sums[i][j] = upper[n];
  const share = (k: number, j: number) => sums[k][j].over(sums[k][k]);
  for (const k of range(0, UNKNOWNS))
    for (const { i, j } of PAIRS) if (i > k) sums[i][j] = sums[i][j].minus(share(k, i).times(sums[k][j]));

  const back = count.ifAtLeast(UNKNOWNS, share(3, VALUE), Number.NaN);
  const im = share(2, VALUE).minus(share(2, 3).times(back));
  const re = share(1, VALUE).minus(share(1, 3).times(back)).minus(share(1, 2).times(im));
  const own = share(0, VALUE).minus(share(0, 3).times(back)).minus(share(0, 2).times(im)).minus(share(0, 1).times(re));
  return [own.real(), back.real(), re.real(), im.real(), sums[VALUE][VALUE].real()];
});

/**
 * What `fitEquations` gives for `formCoefficients`, tuned for Monte Carlo trials. It gathers the weighted sums of all the
 * products in a row. Then 1, x, y and s are taken out of those sums in turn, which is Gram–Schmidt on the sums in place
 * of the columns. It loses twice as many digits as QR: under six of sixteen for any states that are not refused as lying
 * on one circle.
 */
export function solveForm(states: readonly FormState[]): NoiseForm & { misfit: Float64Array } {
  let sums: readonly (number | Float64Array)[] = NO_SUMS;
  for (let first = 0; first < states.length; first += STATES_A_PASS) {
    const some = states.slice(first, first + STATES_A_PASS);
    sums = addStates(
      ...sums,
      ...some.flatMap(({ gammaRe, gammaIm, value, weight }) => [gammaRe, gammaIm, value, weight]),
    );
  }
  const [own, back, re, im, misfit] = solveSums(...sums);
  return { own, back, re, im, misfit };
}
