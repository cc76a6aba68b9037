import { constant } from "../math/block.js";
import { fuseReal } from "../math/reals.js";
import type { StateEquation } from "./equations.js";
import type { NoiseForm } from "./noise-form.js";
import { solveEquations } from "./normal-equations.js";

/** The value (F − 1)·(1 − |Γ|²) at a source reflection. Unlike F, it stays finite at and beyond the chart's rim. */
export interface FormState extends Pick<StateEquation, "value" | "weight"> {
  gammaRe: Float64Array;
  gammaIm: Float64Array;
}

const sizeSquared = fuseReal((re, im) => re.squared().plus(im.squared()));

/** The coefficients of a `NoiseForm`: value = own + back·|Γ|² + re·Re Γ + im·Im Γ. */
export function formCoefficients({ gammaRe, gammaIm }: Pick<FormState, "gammaRe" | "gammaIm">): Float64Array[] {
  return [constant(gammaRe.length, 1), sizeSquared(gammaRe, gammaIm), gammaRe, gammaIm];
}

/** `solveEquations` for `formCoefficients`. */
export function solveForm(states: readonly FormState[]): NoiseForm & { misfit: Float64Array } {
  const { solution, misfit } = solveEquations(
    states.map((state) => ({ ...state, coefficients: formCoefficients(state) })),
  );
  const [own, back, re, im] = solution;
  return { own, back, re, im, misfit };
}
