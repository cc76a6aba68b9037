// The phase between two coherent receivers, from a tone through a splitter.
import {
  blockDiagonal,
  complex,
  imaginary,
  type Matrix,
  multiply,
  multiplyAdjoint,
  pick,
  pointwise,
  real,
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
export function angleOf(phasor: Matrix): Float64Array {
  const re = real(phasor);
  const im = imaginary(phasor);
  return pointwise(phasor.points, (p) => Math.atan2(im[p], re[p]));
}

const phasorOf = (radians: Float64Array): Matrix => complex(radians.map(Math.cos), radians.map(Math.sin));

/** How far the first of a column's two waves leads the second: arg(w1·w2*). */
export const leadOf = (waves: Matrix): Float64Array =>
  angleOf(multiplyAdjoint(pick(waves, [0], [0]), pick(waves, [1], [0])));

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
  const theta = leadOf(split);
  const normal = leadOf(tones.normal);
  const image = leadOf(tones.image);
  const withinQuarterTurn = (radians: number) => radians - Math.PI * Math.round(radians / Math.PI);
  const phi = pointwise(split.points, (p) => withinQuarterTurn((normal[p] + image[p]) / 2 - theta[p]));
  const alpha = pointwise(split.points, (p) => normal[p] - theta[p] - phi[p]);
  return { before: phasorOf(phi), after: phasorOf(alpha) };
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
