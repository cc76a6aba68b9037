import { allocate, borrow, pointwise } from "../math/block.js";
import { mayHoldBadRows } from "./bad-states.js";
import { fitEquations } from "./equations.js";
import type { NoiseForm } from "./noise-form.js";
import { type FormState, formCoefficients, solveForm } from "./solve-form.js";

/** A noise factor at a source reflection. A point where any of it is NaN, or |Γ| ≥ 1, takes no part. */
export interface SourceState {
  gammaRe: Float64Array;
  gammaIm: Float64Array;
  factor: Float64Array;
  /** The standard deviation of `factor`. */
  deviation: Float64Array;
}

export interface NoiseFitOptions {
  /** `weighted` weighs each state by its variance, and leaves out bad ones. `lane` takes them all alike. */
  fit: "weighted" | "lane";
  /** False skips `used`, `leverage` and `condition`. */
  diagnose?: boolean;
}

export interface NoiseFit extends NoiseForm {
  /** One block a state: 1 where it took part, and 0 where it is absent or was left out. */
  used: Float64Array[];
  /** One block a state: the share of an error in it that the fit follows. At 1, no other state checks it. */
  leverage: Float64Array[];
  /** Of the weighted equations, in the Frobenius norm: 1 at best. */
  condition: Float64Array;
}

function formStateOf({ gammaRe, gammaIm, factor, deviation }: SourceState, weighted: boolean): FormState {
  const value = borrow(factor.length);
  const weight = borrow(factor.length);
  for (let p = 0; p < factor.length; p++) {
    const available = 1 - gammaRe[p] * gammaRe[p] - gammaIm[p] * gammaIm[p];
    value[p] = (factor[p] - 1) * available;
    weight[p] = 1 / (weighted ? available * deviation[p] : available);
  }
  return { gammaRe, gammaIm, value, weight };
}

/** The least-squares fit of the noise factors (thesis [3.32]). It is NaN where fewer than four states are there. */
export function fitNoise(states: readonly SourceState[], { fit, diagnose = true }: NoiseFitOptions): NoiseFit {
  const weighted = fit === "weighted";
  const formStates = states.map((state) => formStateOf(state, weighted));
  if (!diagnose) {
    const { misfit, ...form } = solveForm(formStates);
    if (!weighted || !misfit.some(mayHoldBadRows))
      return { ...form, used: [], leverage: [], condition: allocate(misfit.length) };
  }
  const equations = formStates.map((state) => ({ ...state, coefficients: formCoefficients(state) }));
  // F·(1 − |Γ|²), which is the noise factor in the equation's terms.
  const sizes = equations.map(({ value, coefficients: [, reflected] }) =>
    pointwise(value.length, (p) => value[p] + 1 - reflected[p]),
  );
  const { solution, used, leverage, condition } = fitEquations(equations, {
    searchAgainst: weighted ? sizes : undefined,
    diagnose,
  });
  const [own, back, re, im] = solution;
  return { own, back, re, im, used, leverage, condition };
}
