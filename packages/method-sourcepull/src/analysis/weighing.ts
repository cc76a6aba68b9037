// What the states of the whole sweep say of themselves: which are bad, and how far they really scatter.
import { defineInfluence, type OptionsOf, type StageContext } from "@noisewave/core";
import {
  fitEquations,
  formCoefficients,
  fuse,
  pointwise,
  type Survey,
  type SurveyedEquation,
  surveyStates,
} from "@noisewave/rf";
import type { fitOptions } from "../options.js";
import { availableShare, type Precision, type PulledState } from "./state.js";

export type FitContext = StageContext<OptionsOf<typeof fitOptions>>;

export const misfit = defineInfluence({
  name: "misfit",
  label: "Disagreement of the states",
  sizes: { misfit: { typical: 1 } },
  advice:
    "The residuals show an error that lasts from channel to channel. Measure the sources and the matches again, at the connectors that are used.",
});

/** Standard deviations of one state's value. */
interface FoundErrors extends Pick<Precision, "sensitivity" | "scatter"> {
  /** Of what is new in each channel, or 0 where that is no more than stated. */
  channel: Float64Array;
  /** Of what lasts from channel to channel. */
  lasting: Float64Array;
}

export interface Weighing extends Omit<Survey, "used"> {
  /** One block a state: 0 where it is left out. */
  weights: Float64Array[];
  /** Where the readings scatter more than stated. */
  found?: FoundErrors[];
}

/** Beyond this leverage, under 1 % of a state's error is left in its residual. */
export const UNCHECKED = 0.99;

/** Only a state outside the trials has one. */
export const precisionIn = ({ precision }: PulledState) => precision as Precision;

/** `size` is what an error must exceed 0.1 dB of, to be a bad one. */
export function surveyed(state: PulledState, coefficients: Float64Array[], size: Float64Array): SurveyedEquation {
  const { deviation, sensitivity, reading } = precisionIn(state);
  return { coefficients, value: state.value, weight: deviation.map((x) => 1 / x), size, sensitivity, reading };
}

/** The size is the noise factor's, F·(1 − |Γ|²). */
function formEquation(state: PulledState): SurveyedEquation {
  const size = pointwise(state.value.length, (p) => state.value[p] + availableShare(state, p));
  return surveyed(state, formCoefficients(state), size);
}

/** The residuals say nothing of a lasting error in a state that no other checks. */
function foundErrors(states: readonly PulledState[], equations: readonly SurveyedEquation[], survey: Survey) {
  const { used, channelVariance, residualVariance } = survey;
  const { leverage } = fitEquations(
    equations.map((equation, i) => ({ ...equation, weight: equation.weight.map((weight, p) => weight * used[i][p]) })),
  );
  return states.map(precisionIn).map(
    ({ deviation, sensitivity, scatter }, i): FoundErrors => ({
      sensitivity,
      scatter,
      channel: deviation.map((x, p) => (channelVariance[p] > 1 ? x * Math.sqrt(channelVariance[p]) : 0)),
      lasting: deviation.map((x, p) =>
        leverage[i][p] < UNCHECKED ? x * Math.sqrt(residualVariance[p] - channelVariance[p]) : 0,
      ),
    }),
  );
}

/** For a survey stage. `fit: lane` weighs all noise factors alike, and leaves none out. */
export function weighStates(
  states: readonly PulledState[],
  { options }: FitContext,
  equations = states.map(formEquation),
): Weighing {
  const weighted = options.fit === "weighted";
  const survey = surveyStates(equations, { leaveOut: weighted });
  const { used, ...verdict } = survey;
  const weights = equations.map(({ weight }, i) =>
    weight.map((own, p) => (used[i][p] ? (weighted ? own : laneWeight(states[i], p)) : 0)),
  );
  const exceeds = survey.residualVariance.some((variance) => variance > 1);
  return { ...verdict, weights, found: exceeds ? foundErrors(states, equations, survey) : undefined };
}

/** The noise factor behind an open or a short has no bound, so such a state weighs as one at |Γ| = 0.995 does. */
const laneWeight = (state: PulledState, p: number): number => 1 / Math.max(availableShare(state, p), 1 - 0.995 ** 2);

const withFound = fuse((value, channel, scatter, sensitivity, lasting, lastingShare, channelDraw, lastingDraw) => {
  const undrawn = channel.squared().minus(scatter.times(sensitivity).squared());
  const rest = undrawn.ifAtLeast(0, undrawn, 0).root();
  return [
    value
      .plus(rest.times(channelDraw))
      .plus(lasting.times(lastingShare.times(lastingDraw)))
      .real(),
  ];
});

/**
 * The states with their weights. In a trial, each value also gets the error that the survey found beyond what its reading
 * has drawn already. `whose` keeps the draws of two fits apart.
 */
export function weighed(
  states: readonly PulledState[],
  { weights, found }: Weighing,
  whose: string,
  context: StageContext,
) {
  const { errors } = context;
  if (!errors || !found) return states.map((state, i) => ({ ...state, weight: weights[i] }));
  // A budget sets the radiometer's size to zero in every row but its own.
  const { radiometer } = errors.accuracy;
  const lastingShare = misfit.sizesIn(errors).misfit;
  return states.map((state, i) => {
    const { channel, lasting, sensitivity, scatter } = found[i];
    const draws = ["channel", "lasting"].map((part) => ({ perTrial: errors.own(`${whose} ${i} ${part}`) }));
    const inChannel = radiometer === 0 ? 0 : channel;
    const [value] = withFound(
      state.value,
      inChannel,
      radiometer ?? scatter,
      sensitivity,
      lasting,
      lastingShare,
      ...draws,
    );
    return { ...state, value, weight: weights[i] };
  });
}
