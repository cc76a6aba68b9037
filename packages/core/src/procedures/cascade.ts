import {
  add,
  blockDiagonal,
  chain,
  differenceOf,
  drive,
  fuse,
  type Matrix,
  multiply,
  type NoisyNetwork,
  type NoisySource,
  noiseFactor,
  observe,
  productOf,
  propagate,
  quotientOf,
  real,
  type Sides,
  sumOf,
  T0,
  through,
  zeros,
} from "@noisewave/rf";
import type { StageContext } from "../kernel/contracts/stage.js";
import type { GainAndNoise } from "./analyzer.js";
import { unknownMatch } from "./mismatch.js";
import { matchedReceiver, type SourceState, sourceState } from "./noise-source.js";
import { noisePerKelvin, unknownSourceDependence } from "./source-dependence.js";

/** What lies between a noise source and an analyzer. */
export interface CascadeModel {
  before?: NoisyNetwork;
  device: Sides;
  after?: NoisyNetwork;
  /** True if `device` gives only the shape of the forward block, whose size then comes from the measured gain. */
  gainUnknown: boolean;
  /** Noise at the device's outputs that its noise temperature does not stand for. */
  otherNoise?: Matrix;
}

/** A device that reflects nothing and passes nothing back. */
export function matchedDevice(s21: Matrix): Sides {
  const none = zeros(s21.points, s21.rows);
  return { s11: none, s12: none, s21, s22: none };
}

/** A symmetric device whose reflections no reading gives: matched, or in trials with `match.input` and `match.output`. */
export function unmeasuredDevice(s21: Matrix, context: StageContext): Sides {
  const matched = matchedDevice(s21);
  const [s11, s22] = (["input", "output"] as const).map((side) => {
    const reflection = unknownMatch(context, side, "device");
    return reflection && blockDiagonal(Array(s21.rows).fill(reflection));
  });
  return { ...matched, s11: s11 ?? matched.s11, s22: s22 ?? matched.s22 };
}

/** Between matched ends, any two temperatures give the same line. */
function matchedEnds(context: StageContext): NonNullable<GainAndNoise["ends"]> {
  const { points, ambientK } = context;
  const hotK = sumOf(ambientK, T0);
  const none = zeros(points, 1);
  return { cold: sourceState(none, ambientK), hot: sourceState(none, hotK), analyzer: matchedReceiver(context) };
}

/** F and u by Cramer's rule, from the reading, the known noise and the noise per kelvin, cold and then hot. */
const solveBoth = fuse((...terms) => {
  const [reading, known, perKelvin] = [0, 1, 2].map((n) => ({ cold: terms[n], hot: terms[n + 3] }));
  const determinant = (a: typeof known, b: typeof known) => a.hot.times(b.cold).minus(a.cold.times(b.hot));
  const ofGain = determinant(reading, perKelvin);
  return [
    determinant(known, reading).over(ofGain).over(T0).plus(1).real(),
    ofGain.over(determinant(known, perKelvin)).real(),
  ];
});

/**
 * The device's noise factor and gain from the cascade's, for a device with one noise temperature T at all its inputs.
 * With w the transfer from the waves at its inputs to the analyzer, and Cs and Γ the noise and the reflection that it
 * sees, the cold and the hot reading each give
 *
 *     reading = u·(w·Cs·wᴴ + T·w·(I − Γ·Γᴴ)·wᴴ) + the noise of what follows it
 *
 * in the unknowns T and u, the measured gain over the model's. Where the model's gain is known, u is an error of the
 * readings' scale, and so multiplies the last term too. With matched parts this is Friis's formula, and between hybrids
 * the thesis's [2.2] to [2.4]. `modelGain` is the cascade's gain at u = 1.
 */
export function deembedCascade(
  cascade: GainAndNoise,
  { before, device, after, gainUnknown, otherNoise }: CascadeModel,
  context: StageContext,
): { factor: Float64Array; gain: Float64Array; modelGain: Float64Array } {
  const { points, ambientK } = context;
  const ends = cascade.ends ?? matchedEnds(context);
  const behind = chain(after, ends.analyzer);
  const dependence = unknownSourceDependence(device.s11, context);
  const drivenBy = (source: NoisySource) => drive(before ? through(source, before) : source, device);

  /** The three terms of reading = u·(known + T·perKelvin), in that order. */
  function equationOf(state: SourceState) {
    const { source, forward, output } = drivenBy(state);
    const { transfer, known } = observe(output, behind);
    const w = multiply(transfer, forward);
    const following = real(otherNoise ? add(known, propagate(transfer, otherNoise)) : known);
    const fromSource = real(propagate(w, source.c));
    const read = productOf(cascade.gain, sumOf(cascade.teK, state.kelvin));
    const perKelvin = noisePerKelvin(w, source.s, dependence);
    return gainUnknown
      ? [differenceOf(read, following), fromSource, perKelvin]
      : [read, sumOf(fromSource, following), perKelvin];
  }

  const [factor, u] = solveBoth(...equationOf(ends.cold), ...equationOf(ends.hot));
  const matched = drivenBy(sourceState(zeros(points, 1), ambientK));
  const { gain } = noiseFactor(matched, zeros(points, device.s21.rows));
  return { factor, gain: productOf(gain, u), modelGain: quotientOf(cascade.gain, u) };
}
