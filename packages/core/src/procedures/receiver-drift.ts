// The receivers read matched loads before and after a measurement, and their gain is taken to move evenly in between.
import { fuseReal, productOf, quotientOf, sumOf, toDb } from "@noisewave/rf";
import type { ReadingKind, ReadingSpec } from "../kernel/contracts/reading-spec.js";
import type { StageContext } from "../kernel/contracts/stage.js";
import { calibration, optional } from "../kernel/readings/specs.js";
import type { DetectedBlock } from "./readings/detected.js";
import { noisePower, type PowerBlock } from "./readings/power.js";
import type { Gain, GainContext, GainReadings } from "./receiver-calibrations.js";

/** A file does not say when it was taken, so only a bench gives these. */
function onLoads(about: string, count: 1 | 2): ReadingSpec<PowerBlock | undefined> {
  const { leaf } = noisePower(about, count) as { leaf: ReadingKind<unknown> };
  return optional<PowerBlock>({ about, leaf: { ...leaf, file: undefined } });
}

export const repeatedReadings = (count: 1 | 2) => ({
  receiversBefore: calibration(
    onLoads("the receivers on matched loads before the measurement, for their drift", count),
  ),
  receiversAfter: onLoads("the receivers on matched loads after the measurement, for their drift", count),
});

export interface RepeatedReadings {
  before: PowerBlock;
  after: PowerBlock;
}

/** Both readings, unless the run lacks one or the recipe turns the correction off. */
export function repeatedOf(readings: GainReadings, { options, warn }: GainContext): RepeatedReadings | undefined {
  if (options.repeatReceivers === false) return undefined;
  const { receiversBefore: before, receiversAfter: after } = readings;
  if (before && after) return { before, after };
  if (options.repeatReceivers) {
    warn(
      "drift-not-followed",
      "The recipe has `repeatReceivers`, but the bench has not repeated the receivers' reading, so their drift is not corrected. It needs a new run on a bench.",
    );
  }
  return undefined;
}

/** More than settled receivers move, so that it is unlikely to have been even. */
const LARGE_DRIFT_DB = 0.2;
/** How far before the first reading a calibration may lie, in spans between the two, for the drift to be carried back. */
const MOST_SPANS_BACK = 3;

/**
 * A receiver's gain after over before. A reading is G·(T + own noise), so a load that has warmed by ΔT is taken off:
 *
 *     G(after)/G(before) = P(after)/(P(before) + ΔT·k·G·B)
 */
function driftOf({ before, after }: RepeatedReadings, receiver: number, wattsPerKelvin: Float64Array): Float64Array {
  const warmedK = after.ambientOffsetK - before.ambientOffsetK;
  return quotientOf(after.watts[receiver], sumOf(before.watts[receiver], productOf(warmedK, wattsPerKelvin)));
}

const drifted = fuseReal((gain, drift, spans) => gain.times(drift.log().times(spans).exp()));

/**
 * What turns a receiver's k·G·B at its calibration into that at the time of a reading:
 *
 *     G(t) = G(calibration)·drift^((t − t(calibration))/(t(after) − t(before)))
 */
export function followDrift(
  repeated: RepeatedReadings,
  receiver: number,
  { wattsPerKelvin, by }: Gain,
  { warn }: StageContext,
): (reading: DetectedBlock) => Float64Array {
  const drift = driftOf(repeated, receiver, wattsPerKelvin);
  warn(
    "receiver-drift",
    (p) =>
      `The gain of noise receiver ${receiver + 1} moved by ${toDb(drift[p]).toFixed(2)} dB during the measurement. That is corrected as if it had been even, which so large a change seldom is. Let the receivers warm up, and measure again.`,
    (p) => Math.abs(toDb(drift[p])) > LARGE_DRIFT_DB,
  );
  const start = repeated.before.atSeconds ?? 0;
  const span = (repeated.after.atSeconds ?? 0) - start;
  /** 0 at the first reading and at any that is from another occasion, and 1 at the last. */
  function placeOf({ atSeconds = start }: Partial<DetectedBlock> = {}): number {
    const place = (atSeconds - start) / span;
    return place >= -MOST_SPANS_BACK ? Math.min(place, 1) : 0;
  }
  return (reading) => {
    const spans = placeOf(reading) - placeOf(by);
    return drifted(wattsPerKelvin, drift, spans);
  };
}
