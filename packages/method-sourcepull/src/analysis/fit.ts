// The last stages of every method here: from the states to noise parameters.
import { flagged, inDb, type StageContext, withExtraTerms } from "@noisewave/core";
import {
  type CheckedNoiseParameters,
  constant,
  type FormState,
  fitEquations,
  formCoefficients,
  fuse,
  fuseReal,
  type NoiseForm,
  noiseParametersOf,
  solveForm,
  sumOf,
  UNPHYSICAL,
} from "@noisewave/rf";
import { judgeFit, judgeSpread } from "./judge-fit.js";
import { availableShare, type Pulled } from "./state.js";
import type { Judged } from "./survey-warnings.js";
import { type FitContext, type Weighing, weighed, weighStates } from "./weighing.js";

/** The survey that gives the `weighing` of the amplifier's states. */
export const surveyPulled = ({ pulled }: { pulled: Pulled }, context: FitContext) => ({
  weighing: weighStates(pulled.states, context),
});

export function diagnosedFit(states: readonly FormState[]): Judged["fit"] {
  const { solution, ...diagnosis } = fitEquations(
    states.map((state) => ({ ...state, coefficients: formCoefficients(state) })),
  );
  const [own, back, re, im] = solution;
  return { ...diagnosis, own, back, re, im };
}

const timesFactor = fuse((own, back, re, im, k) => [
  k.times(own).plus(k.minus(1)).real(),
  k.times(back).minus(k.minus(1)).real(),
  k.times(re).real(),
  k.times(im).real(),
]);

/** A trial's fit. The recipe's extra terms multiply F by k at every Γ, which adds (k − 1)·(1 − |Γ|²) to k times the form. */
export function fittedInTrial(fitted: NoiseForm, referenceOhm: number, context: StageContext) {
  const k = withExtraTerms(constant(context.points, 1), context);
  const [own, back, re, im] = timesFactor(fitted.own, fitted.back, fitted.re, fitted.im, k);
  const form = { own, back, re, im };
  return { form, parameters: noiseParametersOf(form, referenceOhm) };
}

/** It gives the diagnostics before `noiseParameters` can discard a point, so that they show what went wrong. */
export function fittedAndJudged(judged: Judged, referenceOhm: number, context: StageContext) {
  const { states, fit } = judged;
  const parameters = noiseParametersOf(fit, referenceOhm);
  return {
    form: fit as NoiseForm,
    parameters,
    ...judgeFit(judged, context),
    circleDistance: judgeSpread(judged, context),
    referenceOhm: constant(context.points, referenceOhm),
    conditionNumber: fit.condition,
    physical: parameters.faults.map((fault) => (fault ? 0 : 1)),
    langeRatio: parameters.langeRatio,
    stateGammaRe: states.map(({ gammaRe }) => gammaRe),
    stateGammaIm: states.map(({ gammaIm }) => gammaIm),
    stateNfDb: states.map((state) => inDb(state.value.map((value, p) => 1 + value / availableShare(state, p)))),
    stateUsed: fit.used,
  };
}

/** The stage that gives the amplifier's `form` and `parameters`. */
export function fitStates({ pulled, weighing }: { pulled: Pulled; weighing: Weighing }, context: StageContext) {
  const whose = "the amplifier";
  const states = weighed(pulled.states, weighing, whose, context);
  if (context.trial) return fittedInTrial(solveForm(states), pulled.referenceOhm, context);
  const judged = { ...pulled, fit: diagnosedFit(states), weighing, whose, unknowns: 4 };
  return fittedAndJudged(judged, pulled.referenceOhm, context);
}

const fromGammaOpt = fuse((re, im, referenceOhm) => {
  const gamma = re.plus(im.timesJ());
  const admittance = gamma.fromIdentity().over(gamma.plus(1).times(referenceOhm));
  const degrees = gamma.angle().scaled(180 / Math.PI);
  return [gamma.squared().root().real(), degrees.real(), admittance.real(), admittance.imaginary()];
});

const isFault = fuseReal((faults, fault) => faults.minus(fault).squared().ifAtLeast(1, 0, 1));

/** Yopt = (1 − Γopt)/((1 + Γopt)·Z), and F = 1 + `own` at Γ = 0. */
export function noiseParameters(
  { form, parameters }: { form: NoiseForm; parameters: CheckedNoiseParameters },
  { discard }: StageContext,
) {
  const { fMin, rnOhm, gammaOptRe: re, gammaOptIm: im, referenceOhm, faults } = parameters;
  for (const [index, fault] of UNPHYSICAL.entries()) {
    discard(
      "unphysical-fit",
      `The fit is unphysical, with ${fault}, and is left empty. Spread the states wider, average longer, and check the calibration.`,
      flagged(isFault(faults, index + 1)),
    );
  }
  const [gammaOptMag, gammaOptDeg, yOptRe, yOptIm] = fromGammaOpt(re, im, referenceOhm);
  return {
    nfMinDb: inDb(fMin),
    rnOhm,
    gammaOptRe: re,
    gammaOptIm: im,
    gammaOptMag,
    gammaOptDeg,
    nfDb: inDb(sumOf(1, form.own)),
    yOptRe,
    yOptIm,
  };
}
