// How a receiver's gain depends on the level and on the time.
import { BOLTZMANN, borrow, fuse, T0 } from "@noisewave/rf";
import { defineInfluence } from "../../kernel/contracts/influence.js";
import type { Detection } from "../../kernel/contracts/reading.js";
import type { Errors } from "../../kernel/contracts/reading-spec.js";
import { atEachFrequency } from "../draws.js";
import { sizeDb } from "../extra-terms.js";
import type { DetectedBlock } from "./detected.js";

export const POWER_PER_DB = Math.LN10 / 10;

export const linearity = defineInfluence({
  name: "linearity",
  label: "Detector linearity",
  sizes: { linearityDb: { recipe: { key: "linearity", schema: sizeDb }, typical: 0.005 } },
  advice: "Measure it with `noisewave verify` and state it. Keep the levels well under the receiver's compression.",
});

/** A spectrum analyzer is typically this many times less linear than a VNA. */
const ANALYZER_FACTOR = 3;
/** Where a raw reading is taken as right. Its choice drops out, since raw readings are used only in ratios. */
const RAW_REFERENCE_W = 1e-13;

export const drift = defineInfluence({
  name: "drift",
  label: "Gain drift",
  sizes: { driftDb: { recipe: { key: "drift", schema: sizeDb }, typical: 0.03 } },
  advice:
    "Let the bench warm up, and calibrate just before measuring. `repeatReceivers: true` corrects a steady drift.",
});

const HOUR = 3600;
/** Files do not say when they were taken, so any two count as this far apart. */
const FILES_APART_HOURS = 1 / 6;
/** The share by which the pace of the gain's wandering varies, so that no time is one at which it comes back. */
const PACE_SPREAD = 0.3;

/**
 * The gain's error in dB, in each trial: size·(x·cos ωt + y·sin ωt), with ω near 1/h. Two readings then differ by `size`
 * for each hour between them at first, and by about √2·size after several hours.
 */
function driftDb({ role, atSeconds }: DetectedBlock, receiver: number, errors: Errors): Float64Array {
  const size = drift.sizesIn(errors).driftDb;
  const db = borrow(errors.trials);
  if (atSeconds === undefined) {
    const draws = errors.own(`drift ${receiver}`);
    for (let t = 0; t < db.length; t++) db[t] = size * FILES_APART_HOURS * Math.SQRT1_2 * draws[t];
    return db;
  }
  const [x, y, pace] = ["x", "y", "pace"].map((part) => errors.shared(`${role} receiver ${receiver} drift ${part}`));
  for (let t = 0; t < db.length; t++) {
    const angle = ((1 + PACE_SPREAD * pace[t]) * atSeconds) / HOUR;
    db[t] = size * (x[t] * Math.cos(angle) + y[t] * Math.sin(angle));
  }
  return db;
}

const offByDb = fuse((gain, driftDb, slopeDb, draw, decades) => {
  const db = driftDb.plus(slopeDb.times(draw).times(decades));
  return [gain.times(db.scaled(POWER_PER_DB).plus(1)).real()];
});

/**
 * At each point, a trial's `gain` times the factor by which a receiver's drift and non-linearity put the power off. The
 * non-linearity is a slope: so many dB for each 10 dB of level. `watts` may be that of one trial, since the trials
 * repeat it.
 */
export function withDetectorErrors(
  gain: Float64Array,
  { block, trace, watts }: { block: DetectedBlock; trace: Detection; watts: Float64Array },
  errors: Errors,
): Float64Array {
  const { width, stated, shared } = errors;
  const { role = "file", calibrated, noiseBandwidthHz } = block;
  const worse = role === "analyzer" && !stated?.has("linearityDb") ? ANALYZER_FACTOR : 1;
  const slopeDb = worse * linearity.sizesIn(errors).linearityDb;
  const isPerfect = slopeDb === 0 && drift.sizesIn(errors).driftDb === 0;
  if (trace.signal === "absolute" || trace.receiver < 0 || isPerfect) return atEachFrequency(gain, errors);
  const referenceW = calibrated && noiseBandwidthHz ? BOLTZMANN * T0 * noiseBandwidthHz : RAW_REFERENCE_W;
  const decades = borrow(width);
  for (let f = 0; f < width; f++) decades[f] = Math.log(watts[f] / referenceW) * Math.LOG10E;
  const drifted = { perTrial: driftDb(block, trace.receiver, errors) };
  return offByDb(
    { perTrial: gain },
    drifted,
    slopeDb,
    { perTrial: shared(`${role} linearity`) },
    { perFrequency: decades },
  )[0];
}
