import {
  chain,
  complex,
  constant,
  drive,
  type Matrix,
  magnitudeSquared,
  multiply,
  type NoisyNetwork,
  noiseFactor,
  observe,
  pointwise,
  propagate,
  real,
  receiverNetwork,
  type Sides,
  thermalSource,
  through,
  zeros,
} from "@noisewave/rf";
import type { StageContext } from "../kernel/contracts/stage.js";
import type { GainAndNoise } from "./cold-and-hot.js";

/** What lies between a matched noise source and a matched analyzer. */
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

/**
 * The device's noise factor and gain from the cascade's, for a device with one noise temperature T at all its inputs.
 * With w the transfer from the waves at its inputs to the analyzer, i that from the noise source to them, h = |w·i|², and
 * Cs and Γ the noise and the reflection that it sees:
 *
 *     (Te + Ta)·h = T·w·(I − Γ·Γᴴ)·wᴴ + w·Cs·wᴴ + the noise of what follows it
 *
 * With matched parts this is Friis's formula, and between hybrids the thesis's [2.2] to [2.4]. `modelGain` is h.
 */
export function deembedCascade(
  cascade: GainAndNoise,
  { before, device, after, gainUnknown, otherNoise }: CascadeModel,
  { points, ambientK }: StageContext,
): { factor: Float64Array; gain: Float64Array; modelGain: Float64Array } {
  const cold = thermalSource(zeros(points, 1), ambientK);
  const driven = drive(before ? through(cold, before) : cold, device);
  const correctedAnalyzer = receiverNetwork({ match: zeros(points, 1), ownK: constant(points, 0), ambientK });
  const { transfer, known } = observe(driven.output, chain(after, correctedAnalyzer));
  const forward = multiply(transfer, driven.forward);
  const modelGain = magnitudeSquared(before ? multiply(forward, before.s21) : forward);
  const excess = pointwise(points, (p) => cascade.gain[p] / modelGain[p]);
  const [following, other] = [real(known), otherNoise && real(propagate(transfer, otherNoise))];
  const fromDevice = pointwise(points, (p) => {
    const added = following[p] + (other ? other[p] : 0);
    return (cascade.teK[p] + ambientK[p]) * modelGain[p] - (gainUnknown ? added / excess[p] : added);
  });
  const { gain } = noiseFactor(driven, zeros(points, device.s21.rows));
  return {
    factor: noiseFactor({ ...driven, forward }, complex(fromDevice)).factor,
    gain: pointwise(points, (p) => gain[p] * excess[p]),
    modelGain,
  };
}
