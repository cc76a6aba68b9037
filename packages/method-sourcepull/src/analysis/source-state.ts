// From the noise at the amplifier's outputs in one state to that state's equation.
import {
  type DetectedBlock,
  type Fixtures,
  InputError,
  judgeReadings,
  type ReceiverModel,
  type StageContext,
} from "@noisewave/core";
import {
  type DrivenDevice,
  fuse,
  largestPowerGain,
  type Matrix,
  type Observation,
  pointwise,
  reflectionThrough,
  T0,
} from "@noisewave/rf";
import { differentialGamma, type Sources } from "./sources.js";
import { type PulledState, precisionOf, stateName } from "./state.js";

export function missingOutput(index: number, keys: string): InputError {
  return new InputError(`data.states[${index}] has no ${keys}. Name a file for it, or measure with \`--bench\`.`);
}

/** Warns of weak readings, and of guesses about the receivers that matter. One state stands for all. */
export function judgeOutputs(
  kelvin: readonly Float64Array[],
  { output }: DrivenDevice,
  { surroundings, receiverModel }: { surroundings: Fixtures; receiverModel: ReceiverModel },
  context: StageContext,
): void {
  if (!context.trial) judgeReadings(kelvin, reflectionThrough(output, surroundings.output), receiverModel, context);
}

/** With h the differential row of H, and Cs the noise that the source sends: F − 1 = addedK/(gain·T0). */
export interface AddedNoise extends ReturnType<typeof differentialGamma> {
  /** Td − h·Cs·hᴴ. */
  addedK: Float64Array;
  /** h·(I − Γ·Γᴴ)·hᴴ. */
  gain: Float64Array;
  /** h·hᴴ. */
  forwardGain: Float64Array;
}

const atOutput = fuse((forward, reflection, sourceNoise, outputNoise) => {
  const h = forward.differential();
  const differential = outputNoise.hermitian().differential().adjoint().differential().hermitian();
  const gain = h.squared().minus(h.times(reflection).squared());
  return [differential.minus(h.propagating(sourceNoise)).real(), gain.real(), h.squared().real()];
});

export function addedNoise({ source, forward }: DrivenDevice, outputNoise: Matrix): AddedNoise {
  const [addedK, gain, forwardGain] = atOutput(forward, source.s, source.c, outputNoise);
  return { ...differentialGamma(source.s), addedK, gain, forwardGain };
}

export interface StateOutcome extends AddedNoise {
  index: number;
  reading: DetectedBlock;
  driven: DrivenDevice;
  seen: Observation;
  /** One a receiver. */
  kelvin: readonly Float64Array[];
  /** The radiometer's relative scatter, where it is not that of the reading alone. */
  scatter?: Float64Array;
}

/** The power gain from all the inputs to all the receivers. */
const chainGain = fuse((transfer, forward) => [transfer.times(forward).squared().real()]);

/** An output reflection above this is more than the error of measured S-parameters. */
const ACTIVE = 1.02 ** 2;
/** 1 − |Γ|² from where on the rim is near. */
const NEAR_RIM = 0.1;
/** A source with a larger |Γdc|² shows the amplifier's common-mode noise, which four noise parameters do not describe. */
const UNBALANCED = 0.2 ** 2;

/**
 * The value (F − 1)·(1 − |Γ|²) is addedK/T0 over gain/(1 − |Γ|²). For like paths that quotient is h·hᴴ, which takes its
 * place towards the rim, where both of its terms vanish.
 */
const stateValue = fuse((addedK, gain, forwardGain, gammaRe, gammaIm) => {
  const available = gammaRe.squared().plus(gammaIm.squared()).fromIdentity();
  const filling = available.ifAtLeast(NEAR_RIM, 0, available.scaled(-1).plus(NEAR_RIM));
  return [
    addedK
      .times(available.plus(filling))
      .over(gain.plus(filling.times(forwardGain)).scaled(T0))
      .real(),
  ];
});

export function sourceState(outcome: StateOutcome, { sources, tuned }: Sources, context: StageContext): PulledState {
  const { index, reading, driven, seen, kelvin, scatter, gammaRe, gammaIm, addedK, gain, forwardGain } = outcome;
  const { points, trial, warn } = context;
  const name = stateName(index, reading);
  const [value] = stateValue(addedK, gain, forwardGain, gammaRe, gammaIm);
  if (trial) return { name, gammaRe, gammaIm, value };

  const reflected = largestPowerGain(driven.output);
  warn(
    "unstable-state",
    `With ${name}, the amplifier's output reflects more than it receives, so it may oscillate. Check that state's residual.`,
    (p) => reflected[p] > ACTIVE,
  );
  const { converted } = differentialGamma(sources[index].s);
  const unbalanced = (p: number) => !tuned && converted[p] > UNBALANCED;
  warn(
    "unbalanced-state",
    `The source of ${name} differs between the two inputs, which noise parameters do not describe, so it is left out. \`method: noise-matrix\` can use it.`,
    unbalanced,
  );
  // A reading's scatter is that of all that the receivers read, referred to the device's input.
  const read = pointwise(points, (p) => kelvin.reduce((sum, trace) => sum + trace[p], 0));
  const [toReceivers] = chainGain(seen.transfer, driven.forward);
  const sensitivity = pointwise(points, (p) => read[p] / (toReceivers[p] * T0));
  return {
    name,
    gammaRe,
    gammaIm,
    value: value.map((x, p) => (unbalanced(p) ? Number.NaN : x)),
    precision: precisionOf(reading, read, sensitivity, scatter),
  };
}
