// The last two stages of every method here: from noise factors to noise parameters.
import { inDb, type OptionsOf, type StageContext } from "@noisewave/core";
import {
  type CheckedNoiseParameters,
  constant,
  fitNoise,
  type NoiseFit,
  noiseParametersOf,
  pointwise,
  UNPHYSICAL,
} from "@noisewave/rf";
import type { fitOptions } from "../options.js";
import { judgeFit, judgeSpread, type NamedState } from "./judge-fit.js";

export type FitContext = StageContext<OptionsOf<typeof fitOptions>>;

export interface Pulled {
  states: NamedState[];
  /** What the states' reflections are referred to. */
  referenceOhm: number;
}

/** It gives the diagnostics before `noiseParameters` can discard a point, so that they show what went wrong. */
export function fitStates({ pulled: { states, referenceOhm } }: { pulled: Pulled }, context: FitContext) {
  const { options, points, trial } = context;
  const form = fitNoise(states, { fit: options.fit, diagnose: !trial });
  const fitted = { form, parameters: noiseParametersOf(form, referenceOhm) };
  if (trial) return fitted;
  return {
    ...fitted,
    ...judgeFit(states, form, "the amplifier", context),
    circleDistance: judgeSpread(states, form, context),
    referenceOhm: constant(points, referenceOhm),
    conditionNumber: form.condition,
    physical: fitted.parameters.faults.map((fault) => (fault ? 0 : 1)),
    langeRatio: fitted.parameters.langeRatio,
    stateGammaRe: states.map(({ gammaRe }) => gammaRe),
    stateGammaIm: states.map(({ gammaIm }) => gammaIm),
    stateNfDb: states.map(({ factor }) => inDb(factor)),
    stateUsed: form.used,
  };
}

/** Yopt = (1 − Γopt)/((1 + Γopt)·Z), and F = 1 + `own` at Γ = 0. */
export function noiseParameters(
  { form, parameters }: { form: NoiseFit; parameters: CheckedNoiseParameters },
  { points, discard }: StageContext,
) {
  const { fMin, rnOhm, gammaOptRe: re, gammaOptIm: im, referenceOhm, faults } = parameters;
  for (const [index, fault] of UNPHYSICAL.entries()) {
    discard(
      "unphysical-fit",
      `The fit is unphysical, with ${fault}, and is left empty. Spread the states wider, average longer, and check the calibration.`,
      (p) => faults[p] === index + 1,
    );
  }
  const ohms = pointwise(points, (p) => referenceOhm * ((1 + re[p]) ** 2 + im[p] ** 2));
  return {
    nfMinDb: inDb(fMin),
    rnOhm,
    gammaOptRe: re,
    gammaOptIm: im,
    nfDb: inDb(pointwise(points, (p) => 1 + form.own[p])),
    yOptRe: pointwise(points, (p) => (1 - re[p] ** 2 - im[p] ** 2) / ohms[p]),
    yOptIm: pointwise(points, (p) => (-2 * im[p]) / ohms[p]),
  };
}
