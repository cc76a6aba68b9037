// The reflections between the VNA's source and what is on it during a power calibration.
import {
  add,
  cascade,
  identity,
  identityMinus,
  type Matrix,
  magnitudeSquared,
  multiply,
  pointwise,
  type Sides,
  zeros,
} from "@noisewave/rf";
import { defineInfluence } from "../kernel/contracts/influence.js";
import type { StageContext } from "../kernel/contracts/stage.js";
import { anyPhase } from "./draws.js";
import { unknownMatch } from "./mismatch.js";

/** The rms error of a calibration's source match term, and the rms reflection of a power sensor. */
const SOURCE_MATCH_ERROR = 0.01;
const SENSOR_MATCH = 0.03;

export const calibrationMismatch = defineInfluence({
  name: "calibrationMismatch",
  label: "Mismatch in the power calibration",
  sizes: { calibrationMismatch: { typical: 1 } },
  advice: "Put a pad on the VNA's cable before calibrating the VNA, or use `receiverCalibration: noise-source`.",
});

function drawn({ errors, points }: StageContext, key: string, rms: number): Matrix {
  if (!errors || !calibrationMismatch.sizesIn(errors).calibrationMismatch) return zeros(points, 1);
  return anyPhase(errors, key, (rayleigh) => rms * rayleigh);
}

/** The VNA's source match as measured. An unknown one is zero, or in trials a draw. */
export function sourceMatchOf(measured: Matrix | undefined, context: StageContext): Matrix {
  if (measured) return add(measured, drawn(context, "source match error", SOURCE_MATCH_ERROR));
  return unknownMatch(context, "vnaSource", "VNA port") ?? zeros(context.points, 1);
}

/**
 * The power of the wave into a load Γ, over what a matched load gets without an adapter. With the source's match Γs and
 * its transmission t as they are behind any adapter:
 *
 *     |t|²/|1 − Γs·Γ|²
 */
export function incidentShare(sourceMatch: Matrix, adapter: Sides | undefined, load: Matrix): Float64Array {
  const { points } = load;
  const bare = { s11: zeros(points, 1), s12: zeros(points, 1), s21: identity(points, 1), s22: sourceMatch };
  const source = adapter ? cascade(bare, adapter) : bare;
  const transmitted = magnitudeSquared(source.s21);
  const bounced = magnitudeSquared(identityMinus(multiply(source.s22, load)));
  return pointwise(points, (p) => transmitted[p] / bounced[p]);
}

/** `incidentShare` of the power sensor, whose match no reading gives. */
export const sensorShare = (sourceMatch: Matrix, adapter: Sides | undefined, context: StageContext): Float64Array =>
  incidentShare(sourceMatch, adapter, drawn(context, "sensor match", SENSOR_MATCH));
