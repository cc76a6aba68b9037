// What every method here makes of one state, for the fit.
import { type DetectedBlock, scatterOf } from "@noisewave/core";
import { constant, type FormState, pointwise, type SurveyedEquation } from "@noisewave/rf";

/** How well a state is known. Monte Carlo trials do without it. */
export interface Precision extends Pick<SurveyedEquation, "sensitivity" | "reading"> {
  /** The reading's relative standard deviation, as stated. */
  scatter: Float64Array;
  /** The value's standard deviation, which sets its weight. */
  deviation: Float64Array;
}

export interface PulledState extends Omit<FormState, "weight"> {
  /** As in "state 3 (s03.csv)". */
  name: string;
  precision?: Precision;
}

export interface Pulled {
  states: PulledState[];
  /** What the states' reflections are referred to. */
  referenceOhm: number;
  /** Whether a tuner made them. */
  tuned: boolean;
}

/** What two connections of one source, or two arrivals of a tuner, typically make a reading differ by. It only sets the weights. */
const CONNECTION_SCATTER = 0.002;

export const stateName = (index: number, { label }: DetectedBlock): string => `state ${index + 1} (${label})`;

/** `scatter` is given where it is not the radiometer's for that reading alone. */
export function precisionOf(
  detected: DetectedBlock,
  reading: Float64Array,
  sensitivity: Float64Array,
  scatter = constant(reading.length, scatterOf(detected)),
): Precision {
  const deviation = pointwise(reading.length, (p) => Math.hypot(scatter[p], CONNECTION_SCATTER) * sensitivity[p]);
  return { reading, sensitivity, scatter, deviation };
}

/** 1 − |Γ|². A real open or short makes it zero or slightly less, so no reading is divided by it. */
export const availableShare = ({ gammaRe, gammaIm }: Pick<PulledState, "gammaRe" | "gammaIm">, p: number): number =>
  1 - gammaRe[p] * gammaRe[p] - gammaIm[p] * gammaIm[p];
