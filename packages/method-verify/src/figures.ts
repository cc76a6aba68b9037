// The figures that are judged.
import { inDb, type NetworkBlock, type PowerBlock } from "@noisewave/core";
import { constant, imaginary, magnitudeSquared, pointwise, range, real, toDb } from "@noisewave/rf";
import type { ReadOverTrue } from "./known-noise.js";
import type { Setup } from "./setup.js";

export function meanOf(values: Iterable<number>): number {
  const finite = [...values].filter(Number.isFinite);
  return finite.reduce((sum, value) => sum + value, 0) / finite.length;
}

/**
 * The known noise's error as a measurement would have it. On a VNA, that is with the power calibration and the stated noise
 * bandwidth. An analyzer's methods calibrate it with the noise source, which leaves the source behind the pad to check.
 */
export function noiseErrors({ direct, padded }: ReadOverTrue, { onVna }: Setup) {
  if (onVna) return { knownNoiseErrorDb: (padded ?? direct).map(inDb) };
  const knownNoiseErrorDb = padded?.map((low, receiver) => low.map((ratio, p) => toDb(ratio / direct[receiver][p])));
  return { knownNoiseErrorDb, levelErrorDb: direct.map(inDb) };
}

/** The band's mean of a/b in decibels, at every point. Scatter and mismatch ripple would hide a small change at one. */
function meanRatioDb(a: Float64Array, b: Float64Array): Float64Array {
  return constant(a.length, meanOf(a.map((value, p) => toDb(value / b[p]))));
}

export const linearityDb = ({ direct, padded }: ReadOverTrue): Float64Array[] | undefined =>
  padded?.map((low, receiver) => meanRatioDb(direct[receiver], low));

/** From the hot readings, which scatter least against the gain. */
export const driftDb = (first: readonly PowerBlock[], last: readonly PowerBlock[]): Float64Array[] =>
  first.map(({ watts: [, hot] }, receiver) => meanRatioDb(last[receiver].watts[1], hot));

/** A calibration's own error of phase, which at a low frequency would pass for a long delay. */
const RESIDUAL_RADIANS = (2 * Math.PI) / 180;

/** An open behind a delay τ reflects e^(−j·4π·f·τ). A port extension is a negative delay. */
export function openPorts({ s }: NetworkBlock, frequencyHz: Float64Array) {
  const ports = range(0, s.rows);
  const openDelayPs = ports.map((port) => {
    const re = real(s, port, port);
    const im = imaginary(s, port, port);
    return pointwise(s.points, (p) => {
      const angle = Math.atan2(im[p], re[p]);
      const excess = Math.sign(angle) * Math.max(0, Math.abs(angle) - RESIDUAL_RADIANS);
      return (-1e12 * excess) / (4 * Math.PI * frequencyHz[p]);
    });
  });
  return { openDelayPs, openReflectionDb: ports.map((port) => inDb(magnitudeSquared(s, port, port))) };
}
