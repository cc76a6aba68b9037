// The proof that two receivers sample together. A tone cannot give it: it looks steady to receivers that sample in turn.
import { imaginary, type Matrix, magnitudeSquared, pointwise, real, subtract } from "@noisewave/rf";
import type { StageContext } from "../kernel/contracts/stage.js";
import {
  alignedCrossTerm,
  angleOf,
  degrees,
  LEAST_COSINE,
  leadOf,
  type ReceiverPhases,
} from "./coherent-receivers-phases.js";
import type { CovarianceBlock } from "./readings/covariance.js";
import { scatterOf } from "./readings/detected.js";

interface CommonNoise {
  hot: CovarianceBlock;
  cold: CovarianceBlock;
}

/** The coherence of the common noise at one frequency. */
interface Coherence {
  re: number;
  im: number;
  /** Real. */
  expected: number;
  /** How far from that a sound pair of receivers may read. */
  tolerance: number;
}

/** A coherence that is short by this much moves a noise figure by up to 0.04 dB. */
const COHERENCE_SLACK = 0.02;
const SIGMAS = 5;

/** Only the incoherent part of a reading scatters its cross term: (P3·P4 − |C34|²)/N. */
function crossTermVariance(reading: CovarianceBlock): Float64Array {
  const p3 = real(reading.watts, 0, 0);
  const p4 = real(reading.watts, 1, 1);
  const crossSquared = magnitudeSquared(reading.watts, 0, 1);
  return pointwise(p3.length, (p) => Math.max(0, p3[p] * p4[p] - crossSquared[p]) * scatterOf(reading) ** 2);
}

/**
 * Hot less cold is one wave on both receivers. With Δ for that difference, and θ for the splitter's lead:
 *
 *     ΔC34·e^{−jα}/√(ΔP3·ΔP4) = cos(φ + θ)
 *
 * That needs neither the ENR nor the gains.
 */
function coherenceOf({ hot, cold }: CommonNoise, phases: ReceiverPhases, split: Matrix): Coherence[] {
  const rise = subtract(hot.watts, cold.watts);
  const rise3 = real(rise, 0, 0);
  const rise4 = real(rise, 1, 1);
  const crossRise = subtract(alignedCrossTerm(hot, phases), alignedCrossTerm(cold, phases));
  const crossRe = real(crossRise);
  const crossIm = imaginary(crossRise);
  const theta = leadOf(split);
  const hotVariance = crossTermVariance(hot);
  const coldVariance = crossTermVariance(cold);
  return Array.from(angleOf(phases.before), (phi, p) => {
    const commonPower = Math.sqrt(Math.max(0, rise3[p]) * Math.max(0, rise4[p]));
    return {
      re: crossRe[p] / commonPower,
      im: crossIm[p] / commonPower,
      expected: Math.cos(phi + theta[p]),
      tolerance: COHERENCE_SLACK + (SIGMAS * Math.sqrt(hotVariance[p] + coldVariance[p])) / commonPower,
    };
  });
}

function faultOf({ re, im, expected, tolerance }: Coherence): "too weak" | "wrong size" | "wrong phase" | undefined {
  if (!(tolerance < Math.abs(expected) / 2)) return "too weak";
  if (!(Math.abs(Math.hypot(re, im) - Math.abs(expected)) <= tolerance)) return "wrong size";
  return Math.hypot(re - expected, im) > tolerance ? "wrong phase" : undefined;
}

export function refuseUnlessSimultaneous(
  noise: CommonNoise,
  phases: ReceiverPhases,
  split: Matrix,
  { refuse }: StageContext,
): void {
  const coherence = coherenceOf(noise, phases, split);
  const cosPhi = real(phases.before);
  // Where φ hides the correlation, the point is refused for that.
  const faults = coherence.map((each, p) => (cosPhi[p] >= LEAST_COSINE ? faultOf(each) : undefined));
  refuse(
    "common-noise-weak",
    "The noise source's noise through the splitter is too weak to show that the receivers sample together. Check that the source switches on and that the splitter's outputs are in phase, or take more `samples`.",
    (p) => faults[p] === "too weak",
  );
  refuse(
    "not-simultaneous",
    (p) => {
      const { re, im, expected } = coherence[p];
      return `The receivers do not sample together: common noise shows a coherence of ${Math.hypot(re, im).toFixed(2)}, where ${Math.abs(expected).toFixed(2)} is due. The noise figure would be wrong by up to 3 dB. Use \`method: coupler\` with this VNA.`;
    },
    (p) => faults[p] === "wrong size",
  );
  refuse(
    "phase-mismatch",
    (p) => {
      const { re, im, expected } = coherence[p];
      return `The receivers do not sample together in the phase that the tones showed: common noise is off by ${degrees(Math.atan2(im * expected, re * expected))}. Calibrate again without moving the cables. If that does not help, this VNA treats its sidebands otherwise than assumed: use \`method: coupler\`.`;
    },
    (p) => faults[p] === "wrong phase",
  );
}
