import { type BandVerdict, type SurveyedEquation, searchBand } from "./band-search.js";
import { fitEquations } from "./equations.js";
import { channelVariance, residualVariance } from "./scatter.js";

/** What the states of a whole sweep say of themselves. Variances are multiples of the stated ones. */
export interface Survey extends BandVerdict {
  /** One block a state: 1 where it is sound, and 0 where it is absent or bad. */
  used: Float64Array[];
  /** Of what is new in each channel: at least 1. */
  channelVariance: Float64Array;
  /** Of the residuals, which also hold errors that vary slowly with frequency: at least `channelVariance`. */
  residualVariance: Float64Array;
}

/** With fewer frequencies, a bad state could set the scatter that it is judged by. */
const FEWEST_FOR_SCATTER = 16;

function weightedBy(equation: SurveyedEquation, factor: (point: number) => number): SurveyedEquation {
  return { ...equation, weight: equation.weight.map((weight, p) => weight * factor(p)) };
}

/** Judges each state over the band, then at single frequencies by the scatter that the others show. */
export function surveyStates(all: readonly SurveyedEquation[], { leaveOut }: { leaveOut: boolean }): Survey {
  const band = searchBand(all);
  const leftOut = leaveOut ? band.leftOut : [];
  let equations = all.map((equation, i) => (leftOut.includes(i) ? weightedBy(equation, () => 0) : equation));
  let fit = fitEquations(equations);
  // To leave out one of a swapped pair that must stay in would hide the swap, and keep its harm.
  if (leaveOut && band.swapped.flat().every((i) => leftOut.includes(i))) {
    const stated = new Float64Array(fit.spare.length).fill(1);
    const variance = stated.length < FEWEST_FOR_SCATTER ? stated : residualVariance(fit, stated);
    const { used } = fitEquations(
      equations.map((equation) => weightedBy(equation, (p) => variance[p] ** -0.5)),
      { searchAgainst: equations.map(({ size }) => size) },
    );
    equations = equations.map((equation, i) => weightedBy(equation, (p) => used[i][p]));
    fit = fitEquations(equations);
  }
  const channels = channelVariance(equations, fit);
  return {
    leftOut,
    swapped: band.swapped,
    used: fit.used,
    channelVariance: channels,
    residualVariance: residualVariance(fit, channels),
  };
}
