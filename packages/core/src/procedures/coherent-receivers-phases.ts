import { blockDiagonal, type Matrix, multiply, multiplyAdjoint, pick, roundTrips, zeros } from "@noisewave/rf";
import type { StageContext } from "../kernel/contracts/stage.js";
import type { CovarianceBlock } from "./readings/covariance.js";
import { scatterOf } from "./readings/detected.js";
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

/** The phase of the first of a column's two waves against the second. */
const lead = ({ data: w }: Matrix, p: number): number =>
  Math.atan2(
    w[4 * p + 1] * w[4 * p + 2] - w[4 * p] * w[4 * p + 3],
    w[4 * p] * w[4 * p + 2] + w[4 * p + 1] * w[4 * p + 3],
  );

/** The waves into the receivers for a unit wave into the splitter: (I − S_out·Γr)⁻¹·(S13, S23). */
export function splitWaves({ s }: NetworkBlock, receivers?: readonly NetworkBlock[]): Matrix {
  const forward = pick(s, [0, 1], [2]);
  if (!receivers) return forward;
  return multiply(roundTrips(pick(s, [0, 1]), blockDiagonal(receivers.map((receiver) => receiver.s))), forward);
}

/**
 * Less the splitter's own phase, a tone shows φ + α in the noise's sideband and φ − α in the image. Adding 180° to both
 * changes no reading, so φ is taken within ±90°.
 */
export function receiverPhases({ normal, image }: SidebandTonesBlock, split: Matrix): ReceiverPhases {
  const [before, after] = [zeros(split.points, 1), zeros(split.points, 1)];
  for (let p = 0; p < split.points; p++) {
    const ofSplitter = lead(split, p);
    const sum = lead(normal, p) - ofSplitter;
    const half = (sum + lead(image, p) - ofSplitter) / 2;
    const phi = half - Math.PI * Math.round(half / Math.PI);
    before.data[2 * p] = Math.cos(phi);
    before.data[2 * p + 1] = Math.sin(phi);
    after.data[2 * p] = Math.cos(sum - phi);
    after.data[2 * p + 1] = Math.sin(sum - phi);
  }
  return { before, after };
}

/** ⟨x3·x4*⟩·e^{−jα}, in watts. Its imaginary part holds nothing but scatter. */
export const alignedCrossTerm = ({ watts }: CovarianceBlock, { after }: ReceiverPhases): Matrix =>
  multiplyAdjoint(pick(watts, [0], [1]), after);

/** With a smaller |cos φ|, every error of the cross term would count more than three times. */
export const LEAST_COSINE = 0.3;
/** A coherence that is short by this much moves a noise figure by up to 0.04 dB. */
const COHERENCE_SLACK = 0.02;
const SIGMAS = 5;

export const degrees = (radians: number): string => `${((radians * 180) / Math.PI).toFixed(0)}°`;

export function refuseHiddenRealPart({ before: { data } }: ReceiverPhases, { refuse }: StageContext): void {
  refuse(
    "correlation-hidden",
    (p) =>
      `The receivers' paths differ by ${degrees(Math.atan2(data[2 * p + 1], data[2 * p]))} before the mixers. So near to ±90°, the image sideband cancels the real part of the correlation. Make the two cables more alike in length.`,
    (p) => !(data[2 * p] >= LEAST_COSINE),
  );
}

/**
 * Hot less cold is one wave on both receivers, so ΔC34·e^{−jα}/√(ΔP3·ΔP4) must be cos(φ + θ), with θ the splitter's phase.
 * It needs neither the ENR nor the gains. A tone cannot show this: it looks steady to receivers that sample in turn.
 */
export function refuseUnlessSimultaneous(
  { hot, cold }: { hot: CovarianceBlock; cold: CovarianceBlock },
  phases: ReceiverPhases,
  split: Matrix,
  { refuse }: StageContext,
): void {
  const [h, c, { data: before }] = [hot.watts.data, cold.watts.data, phases.before];
  const [crossHot, crossCold] = [alignedCrossTerm(hot, phases).data, alignedCrossTerm(cold, phases).data];
  const rise = (at: number) => Math.max(0, h[at] - c[at]);
  const excess = (p: number) => Math.sqrt(rise(8 * p) * rise(8 * p + 6));
  const along = (p: number) => (crossHot[2 * p] - crossCold[2 * p]) / excess(p);
  const across = (p: number) => (crossHot[2 * p + 1] - crossCold[2 * p + 1]) / excess(p);
  const expected = (p: number) => Math.cos(Math.atan2(before[2 * p + 1], before[2 * p]) + lead(split, p));
  // Only the incoherent part of a reading scatters its coherence.
  const variance = (reading: CovarianceBlock, at: number, x = reading.watts.data) =>
    Math.max(0, x[at] * x[at + 6] - x[at + 2] ** 2 - x[at + 3] ** 2) * scatterOf(reading) ** 2;
  const allowed = (p: number) =>
    COHERENCE_SLACK + (SIGMAS * Math.sqrt(variance(hot, 8 * p) + variance(cold, 8 * p))) / excess(p);
  const size = (p: number) => Math.hypot(along(p), across(p));
  const telling = (p: number) => allowed(p) < Math.abs(expected(p)) / 2;
  const coherent = (p: number) => Math.abs(size(p) - Math.abs(expected(p))) <= allowed(p);
  const judged = (p: number) => before[2 * p] >= LEAST_COSINE;
  refuse(
    "common-noise-weak",
    "The noise source's noise through the splitter is too weak to show that the receivers sample together. Check that the source switches on and that the splitter's outputs are in phase, or take more `samples`.",
    (p) => judged(p) && !telling(p),
  );
  refuse(
    "not-simultaneous",
    (p) =>
      `The receivers do not sample together: common noise shows a coherence of ${size(p).toFixed(2)}, where ${Math.abs(expected(p)).toFixed(2)} is due. The noise figure would be wrong by up to 3 dB. Use \`method: coupler\` with this VNA.`,
    (p) => judged(p) && telling(p) && !coherent(p),
  );
  refuse(
    "phase-mismatch",
    (p) =>
      `The receivers do not sample together in the phase that the tones showed: common noise is off by ${degrees(Math.atan2(across(p) * expected(p), along(p) * expected(p)))}. Calibrate again without moving the cables. If that does not help, this VNA treats its sidebands otherwise than assumed: use \`method: coupler\`.`,
    (p) => judged(p) && telling(p) && coherent(p) && Math.hypot(along(p) - expected(p), across(p)) > allowed(p),
  );
}
