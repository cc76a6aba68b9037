// How a receiver's gain depends on the level and on the time.
import { BOLTZMANN, borrow, T0 } from "@noisewave/rf";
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
  if (atSeconds === undefined)
    return errors.own(`drift ${receiver}`).map((draw) => size * FILES_APART_HOURS * Math.SQRT1_2 * draw);
  const [x, y, pace] = ["x", "y", "pace"].map((part) => errors.shared(`${role} receiver ${receiver} drift ${part}`));
  return x.map((_, t) => {
    const angle = ((1 + PACE_SPREAD * pace[t]) * atSeconds) / HOUR;
    return size * (x[t] * Math.cos(angle) + y[t] * Math.sin(angle));
  });
}

/**
 * The factor by which a receiver's drift and non-linearity put each point's power off. The non-linearity is a slope: so
 * many dB for each 10 dB of level. `watts` may be that of one trial, since the trials repeat it.
 */
export function detectorErrors(block: DetectedBlock, trace: Detection, watts: Float64Array, errors: Errors) {
  const { trials, width, stated, shared } = errors;
  const factors = borrow(trials * width);
  if (trace.signal === "absolute" || trace.receiver < 0) return factors.fill(1);
  const { role = "file", calibrated, noiseBandwidthHz } = block;
  const worse = role === "analyzer" && !stated?.has("linearityDb") ? ANALYZER_FACTOR : 1;
  const slopeDb = worse * linearity.sizesIn(errors).linearityDb;
  const referenceW = calibrated && noiseBandwidthHz ? BOLTZMANN * T0 * noiseBandwidthHz : RAW_REFERENCE_W;
  const decades = watts.subarray(0, width).map((power) => Math.log10(power / referenceW));
  const slope = shared(`${role} linearity`);
  const drifted = driftDb(block, trace.receiver, errors);
  for (let t = 0, p = 0; t < trials; t++)
    for (let f = 0; f < width; f++) factors[p++] = 1 + POWER_PER_DB * (drifted[t] + slopeDb * slope[t] * decades[f]);
  return factors;
}
