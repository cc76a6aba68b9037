// From the covariance of two coherent receivers to the noise at a device's outputs.
import {
  adjoint,
  allocate,
  type DrivenDevice,
  differentialRow,
  InputError,
  type LinearEquation,
  type Matrix,
  noiseEquation,
  type Observation,
  pointwise,
  propagate,
  solveOutputNoise,
} from "@noisewave/rf";
import type { Blocks } from "../contracts/reading-spec.js";
import type { StageContext } from "../contracts/stage.js";
import type { CovarianceBlock } from "../readings/covariance.js";
import { scatterOf } from "../readings/detected.js";
import type { NetworkBlock } from "../readings/network-block.js";
import {
  alignedCrossTerm,
  degrees,
  LEAST_COSINE,
  type ReceiverPhases,
  receiverPhases,
  refuseHiddenRealPart,
  refuseUnlessSimultaneous,
  splitWaves,
} from "./coherent-receivers-phases.js";
import { coherentReadings } from "./coherent-receivers-steps.js";
import type { PowerScale } from "./receiver-gain.js";

/** A covariance reading at the receivers' inputs. */
export interface CoherentKelvin {
  /** One power a receiver. */
  kelvin: Float64Array[];
  /** Re(C34·e^{jφ}). */
  crossK: Float64Array;
}

export interface CoherentCalibration {
  phases: ReceiverPhases;
  /** The receivers on matched loads, as `receiverModel` takes it. */
  onLoads: CoherentKelvin & { ambientOffsetK: number };
  /** With the cross term on matched loads taken off. */
  read(reading: CovarianceBlock): CoherentKelvin;
}

function inKelvin(reading: CovarianceBlock, scale: PowerScale, phases: ReceiverPhases): CoherentKelvin {
  const [unit3, unit4] = scale.wattsPerKelvin(reading);
  const [{ points, data: watts }, cross] = [reading.watts, alignedCrossTerm(reading, phases).data];
  const [p3, p4, crossK] = [allocate(points), allocate(points), allocate(points)];
  for (let p = 0; p < points; p++) {
    p3[p] = watts[8 * p] / unit3[p];
    p4[p] = watts[8 * p + 6] / unit4[p];
    crossK[p] = cross[2 * p] / Math.sqrt(unit3[p] * unit4[p]);
  }
  return { kelvin: [p3, p4], crossK };
}

/** How far the cross term may turn from α, in radians, besides five times its scatter. */
const DRIFT = 0.05;

function warnOfDrift(reading: CovarianceBlock, phases: ReceiverPhases, { warn }: StageContext): void {
  const [{ data: watts }, cross] = [reading.watts, alignedCrossTerm(reading, phases).data];
  const allowed = DRIFT + 5 * scatterOf(reading);
  warn(
    "phase-drift",
    (p) =>
      `The cross term has turned by ${degrees(Math.atan(cross[2 * p + 1] / cross[2 * p]))} since the receivers' phase was calibrated, so the noise figure is likely low. Calibrate again, without \`reuse\`.`,
    (p) => Math.abs(cross[2 * p + 1]) > allowed * Math.sqrt(watts[8 * p] * watts[8 * p + 6]),
  );
}

function incomplete(values: Record<string, unknown>): InputError {
  const missing = Object.keys(coherentReadings).filter((name) => !values[name]);
  return new InputError(
    `The calibration of the coherent receivers lacks ${missing.join(" and ")}. Take all of it from one run, with \`reuse\`.`,
  );
}

/**
 * The stage that calibrates two coherent receivers, and refuses them unless they sample together and show the real part of
 * a correlation. It gives nothing in a run that has none of `coherentReadings`.
 */
export function calibrateCoherence(
  values: Blocks<typeof coherentReadings> & { receivers?: NetworkBlock[]; scale: PowerScale },
  context: StageContext,
): { coherent?: CoherentCalibration } {
  const { splitter, sidebandTones, commonNoise, receivers } = values;
  if (!sidebandTones && !values.receiverCovariance) return { coherent: undefined };
  if (!splitter || !sidebandTones || !commonNoise) throw incomplete(values);
  const split = splitWaves(splitter, receivers);
  const phases = receiverPhases(sidebandTones, split);
  if (!context.trial) {
    refuseHiddenRealPart(phases, context);
    refuseUnlessSimultaneous(commonNoise, phases, split, context);
  }
  // Read only now, so that a live run is refused without waiting for these.
  const { receiverCovariance, scale } = values;
  if (!receiverCovariance) throw incomplete(values);
  const onLoads = { ...inKelvin(receiverCovariance, scale, phases), ambientOffsetK: receiverCovariance.ambientOffsetK };
  function read(reading: CovarianceBlock): CoherentKelvin {
    if (!context.trial) warnOfDrift(reading, phases, context);
    const { kelvin, crossK } = inKelvin(reading, scale, phases);
    return { kelvin, crossK: pointwise(crossK.length, (p) => crossK[p] - onLoads.crossK[p]) };
  }
  return { coherent: { phases, onLoads, read } };
}

/** The three `noiseEquation`s of one covariance reading: the two powers, and Re(C34·e^{jφ}). */
export function coherentEquations(
  seen: Observation,
  { kelvin, crossK }: CoherentKelvin,
  { phases }: CoherentCalibration,
): LinearEquation[] {
  return [
    noiseEquation(seen, kelvin[0], [0, 0]),
    noiseEquation(seen, kelvin[1], [1, 1]),
    noiseEquation(seen, crossK, [0, 1], phases.before),
  ];
}

/**
 * The output noise from one covariance reading, which leaves one of its four numbers open. The source's share, H·Cs·Hᴴ, is
 * known. The device's own share of C34 is taken to have the phase θ that a differential signal has between the outputs, or
 * its opposite: Im(ΔC34·e^{−jθ}) = 0. An error in that counts about tan φ times in Re C34.
 */
export function solveWithSignalPhase(
  equations: readonly LinearEquation[],
  { forward, source }: DrivenDevice,
  { trial, refuse }: StageContext,
): Matrix {
  const { points, data: h } = adjoint(differentialRow(adjoint(forward)));
  const fromSource = propagate(forward, source.c).data;
  const [none, onRe, onIm, value] = [allocate(points), allocate(points), allocate(points), allocate(points)];
  for (let p = 0, at = 0; p < points; p++, at += 4) {
    const re = h[at] * h[at + 2] + h[at + 1] * h[at + 3];
    const im = h[at + 1] * h[at + 2] - h[at] * h[at + 3];
    const size = Math.sqrt(re * re + im * im);
    onRe[p] = -im / size;
    onIm[p] = re / size;
    value[p] = onRe[p] * fromSource[8 * p + 2] + onIm[p] * fromSource[8 * p + 3];
  }
  if (!trial) {
    const [, , crossRe, crossIm] = equations[2].coefficients;
    refuse(
      "correlation-hidden",
      "The phase between the amplifier's outputs and that between the receivers add up to nearly 90°, which hides the correlation. Make the two paths more alike in length.",
      (p) =>
        !(Math.abs(crossRe[p] * onIm[p] - crossIm[p] * onRe[p]) >= LEAST_COSINE * Math.hypot(crossRe[p], crossIm[p])),
    );
  }
  return solveOutputNoise([...equations, { coefficients: [none, none, onRe, onIm], value }]).c;
}
