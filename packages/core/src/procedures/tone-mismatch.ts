// The reflections between the VNA's source and what is on it during a power calibration.
import { add, type Formula, fuse, type Matrix, type Sides, zeros } from "@noisewave/rf";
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
  return adapter
    ? throughAdapter(sourceMatch, adapter.s11, adapter.s12, adapter.s21, adapter.s22, load)[0]
    : direct(sourceMatch, load)[0];
}

const bounced = (a: Formula, b: Formula): Formula => a.times(b).fromIdentity().inverse();
const direct = fuse((source, load) => [source.times(load).fromIdentity().squared().inverse().real()]);
const throughAdapter = fuse((source, s11, s12, s21, s22, load) => {
  const transmission = s21.times(bounced(source, s11));
  const match = s22.plus(transmission.times(source).times(s12));
  return [transmission.times(bounced(match, load)).squared().real()];
});

/** `incidentShare` of the power sensor, whose match no reading gives. */
export const sensorShare = (sourceMatch: Matrix, adapter: Sides | undefined, context: StageContext): Float64Array =>
  incidentShare(sourceMatch, adapter, drawn(context, "sensor match", SENSOR_MATCH));
