import {
  type DetectedBlock,
  type Fixtures,
  InputError,
  judgeReadings,
  type ReceiverModel,
  type StageContext,
  scatterOf,
} from "@noisewave/core";
import {
  type DrivenDevice,
  fuse,
  largestPowerGain,
  type Matrix,
  type NoisySource,
  type Observation,
  sidesOf,
  T0,
  thermalSource,
  through,
} from "@noisewave/rf";
import type { TunerState } from "../readings.js";
import type { NamedState } from "./judge-fit.js";

/** What two arrivals of a tuner at one position typically make a reading differ by. It only sets the weights. */
const ARRIVAL_SCATTER = 0.002;

/** The relative standard deviation of a state's reading. */
export const stateScatter = (radiometer: number): number => Math.hypot(radiometer, ARRIVAL_SCATTER);

export const stateName = (index: number, { label }: DetectedBlock): string => `state ${index + 1} (${label})`;

export function missingOutput(index: number, keys: string): InputError {
  return new InputError(`data.states[${index}] has no ${keys}. Name a file for it, or measure with \`--bench\`.`);
}

export const deviceSideOf = ({ tuner }: TunerState): Matrix => tuner.deviceSide ?? sidesOf(tuner.s).s22;

/** A tuner with matched loads, all at one temperature, from its device side. */
export const tunerSource = (state: TunerState, kelvin: Float64Array): NoisySource =>
  thermalSource(deviceSideOf(state), kelvin);

/** Γdd = (Γ11 − Γ12 − Γ21 + Γ22)/2, which is referred to 100 Ω, or the one reflection of a single path. */
export function differentialGamma(gamma: Matrix): { gammaRe: Float64Array; gammaIm: Float64Array } {
  const [gammaRe, gammaIm] = modeOf(gamma);
  return { gammaRe, gammaIm };
}

const modeOf = fuse((gamma) => {
  const mode = gamma.differential().adjoint().differential().adjoint();
  return [mode.real(), mode.imaginary()];
});

/** The power gain from all the inputs to all the receivers. */
const chainGain = fuse((transfer, forward) => [transfer.times(forward).squared().real()]);

/** Warns of weak readings, and of guesses about the receivers that matter. One state stands for all. */
export function judgeOutputs(
  kelvin: readonly Float64Array[],
  { output, source }: DrivenDevice,
  { surroundings, receiverModel }: { surroundings: Fixtures; receiverModel: ReceiverModel },
  context: StageContext,
): void {
  if (context.trial) return;
  const reflection = surroundings.output ? through({ s: output, c: source.c }, surroundings.output).s : output;
  judgeReadings(kelvin, reflection, receiverModel, context);
}

export interface StateOutcome {
  index: number;
  reading: DetectedBlock;
  driven: DrivenDevice;
  seen: Observation;
  /** One a receiver. */
  kelvin: readonly Float64Array[];
  factor: Float64Array;
  /** The radiometer's relative scatter, where it is not that of the reading alone. */
  scatter?: Float64Array;
}

/** An output reflection above this is more than the error of measured S-parameters. */
const ACTIVE = 1.02 ** 2;

/** A state for the fit. Its deviation is the scatter of all that the receivers read, referred to the device's input. */
export function sourceState(outcome: StateOutcome, { points, trial, warn }: StageContext): NamedState {
  const { index, reading, driven, seen, kelvin, factor, scatter } = outcome;
  const [{ gammaRe, gammaIm }, name] = [differentialGamma(driven.source.s), stateName(index, reading)];
  const [deviation] = chainGain(seen.transfer, driven.forward);
  const [first, second] = kelvin;
  const usual = stateScatter(scatterOf(reading));
  for (let p = 0; p < points; p++) {
    const read = second ? first[p] + second[p] : first[p];
    const gain = deviation[p] * (1 - gammaRe[p] * gammaRe[p] - gammaIm[p] * gammaIm[p]);
    deviation[p] = ((scatter ? stateScatter(scatter[p]) : usual) * read) / (gain * T0);
  }
  if (!trial) {
    const reflected = largestPowerGain(driven.output);
    warn(
      "unstable-state",
      `With ${name}, the amplifier's output reflects more than it receives, so it may oscillate. Check that state's residual.`,
      (p) => reflected[p] > ACTIVE,
    );
  }
  return { name, gammaRe, gammaIm, factor, deviation };
}
