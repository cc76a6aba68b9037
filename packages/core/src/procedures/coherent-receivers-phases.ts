// The phase between two coherent receivers, from a tone through a splitter.
import {
  blockDiagonal,
  type Formula,
  fuse,
  fuseReal,
  type Matrix,
  multiply,
  multiplyAdjoint,
  pick,
  roundTrips,
} from "@noisewave/rf";
import type { StageContext } from "../kernel/contracts/stage.js";
import type { CovarianceBlock } from "./readings/covariance.js";
import type { NetworkBlock } from "./readings/network-block.js";
import type { SidebandTonesBlock } from "./readings/sideband-tones.js";

/**
 * How far receiver 3 leads receiver 4, each as e^{j·phase} in a 1×1 matrix. The image sideband arrives conjugated, so that
 * noise with the correlation C34 at the inputs reads ⟨x3·x4*⟩ = |g3·g4|·e^{jα}·Re(C34·e^{jφ}). This holds where gains and
 * C34 are the same in both sidebands.
 */
export interface ReceiverPhases {
  /** φ, up to and at the mixers. */
  before: Matrix;
  /** α, behind them. */
  after: Matrix;
}

/** The argument of a 1×1 matrix, in radians. */
export const angleOf: (phasor: Matrix) => Float64Array = fuseReal((phasor) => phasor.angle());

/** How far the first of a column's two waves leads the second: arg(w1·w2*). */
export const leadOf: (waves: Matrix) => Float64Array = fuseReal((waves) => leading(waves).angle());

const leading = (waves: Formula): Formula => waves.element(0, 0).times(waves.element(1, 0).adjoint());

const phasesOf = fuse((normal, image, split) => {
  const [inNormal, inImage] = [normal, image].map((tone) => leading(tone).over(leading(split)));
  const phi = inNormal.times(inImage).angle().over(2);
  return [phi.timesJ().exp(), inNormal.angle().minus(phi).timesJ().exp()];
});

/** The waves into the receivers for a unit wave into the splitter: (I − S_out·Γr)⁻¹·(S13, S23). */
export function splitWaves({ s }: NetworkBlock, receivers?: readonly NetworkBlock[]): Matrix {
  const forward = pick(s, [0, 1], [2]);
  if (!receivers) return forward;
  return multiply(roundTrips(pick(s, [0, 1]), blockDiagonal(receivers.map((receiver) => receiver.s))), forward);
}

/**
 * With θ the splitter's own lead, a tone shows θ + φ + α in the noise's sideband, and θ + φ − α in the image. So
 *
 *     φ = (normal + image)/2 − θ        α = normal − θ − φ
 *
 * Adding 180° to both changes no reading, so φ is taken within ±90°.
 */
export function receiverPhases(tones: SidebandTonesBlock, split: Matrix): ReceiverPhases {
  const [before, after] = phasesOf(tones.normal, tones.image, split);
  return { before, after };
}

/** ⟨x3·x4*⟩·e^{−jα}, in watts. Its imaginary part holds nothing but scatter. */
export const alignedCrossTerm = ({ watts }: CovarianceBlock, { after }: ReceiverPhases): Matrix =>
  multiplyAdjoint(pick(watts, [0], [1]), after);

/** With a smaller |cos φ|, every error of the cross term would count more than three times. */
export const LEAST_COSINE = 0.3;

export const degrees = (radians: number): string => `${((radians * 180) / Math.PI).toFixed(0)}°`;

export function refuseHiddenRealPart({ before }: ReceiverPhases, { refuse }: StageContext): void {
  const phi = angleOf(before);
  refuse(
    "correlation-hidden",
    (p) =>
      `The receivers' paths differ by ${degrees(phi[p])} before the mixers. So near to ±90°, the image sideband cancels the real part of the correlation. Make the two cables more alike in length.`,
    (p) => !(Math.cos(phi[p]) >= LEAST_COSINE),
  );
}
