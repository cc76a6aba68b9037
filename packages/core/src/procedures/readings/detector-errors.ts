// How a receiver's gain depends on the level and on the time.
import { BOLTZMANN, borrow, type Formula, fuseReal, type Operand, pointwise, T0 } from "@noisewave/rf";
import { defineInfluence } from "../../kernel/contracts/influence.js";
import type { Detection } from "../../kernel/contracts/reading.js";
import type { Errors } from "../../kernel/contracts/reading-spec.js";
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
  if (atSeconds === undefined) {
    const draws = errors.own(`drift ${receiver}`);
    return pointwise(draws.length, (t) => size * FILES_APART_HOURS * Math.SQRT1_2 * draws[t]);
  }
  const [x, y, pace] = ["x", "y", "pace"].map((part) => errors.shared(`${role} receiver ${receiver} drift ${part}`));
  return wandered(size, atSeconds, x, y, pace);
}

function wandered(size: number, seconds: number, x: Float64Array, y: Float64Array, pace: Float64Array): Float64Array {
  const db = borrow(x.length);
  for (let t = 0; t < db.length; t++) {
    const angle = ((1 + PACE_SPREAD * pace[t]) * seconds) / HOUR;
    db[t] = size * (x[t] * Math.cos(angle) + y[t] * Math.sin(angle));
  }
  return db;
}

const decadesAbove = fuseReal((referenceW, watts) => watts.over(referenceW).log().scaled(Math.LOG10E));

/**
 * The factor by which a receiver's drift and non-linearity put the power off, from the operands that `detectorErrors`
 * gives. The non-linearity is a slope: so many dB for each 10 dB of level.
 */
export const detectorFactor = ([driftDb, slopeDb, draw, decades]: Formula[]): Formula =>
  driftDb.scaled(POWER_PER_DB).plus(1).plus(slopeDb.times(draw).scaled(POWER_PER_DB).times(decades));

const PERFECT = [0, 0, 0, 0];

export function detectorErrors(block: DetectedBlock, trace: Detection, watts: Float64Array, errors: Errors): Operand[] {
  const { width, stated, shared } = errors;
  const { role = "file", calibrated, noiseBandwidthHz } = block;
  const worse = role === "analyzer" && !stated?.has("linearityDb") ? ANALYZER_FACTOR : 1;
  const slopeDb = worse * linearity.sizesIn(errors).linearityDb;
  const isLeftOut = slopeDb === 0 && drift.sizesIn(errors).driftDb === 0;
  if (trace.signal === "absolute" || trace.receiver < 0 || isLeftOut) return PERFECT;
  const referenceW = calibrated && noiseBandwidthHz ? BOLTZMANN * T0 * noiseBandwidthHz : RAW_REFERENCE_W;
  return [
    { perTrial: driftDb(block, trace.receiver, errors) },
    slopeDb,
    { perTrial: shared(`${role} linearity`) },
    // The trials of a batch all start from the same watts.
    width > 1 ? { perFrequency: decadesAbove(referenceW, watts.subarray(0, width)) } : decadesAbove(referenceW, watts),
  ];
}
