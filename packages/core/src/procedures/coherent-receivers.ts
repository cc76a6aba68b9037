import { differenceOf, fuse, InputError } from "@noisewave/rf";
import type { Blocks } from "../kernel/contracts/reading-spec.js";
import type { StageContext } from "../kernel/contracts/stage.js";
import {
  alignedCrossTerm,
  degrees,
  type ReceiverPhases,
  receiverPhases,
  refuseHiddenRealPart,
  splitWaves,
} from "./coherent-receivers-phases.js";
import { refuseUnlessSimultaneous } from "./coherent-receivers-sampling.js";
import { coherentReadings } from "./coherent-receivers-steps.js";
import type { CovarianceBlock } from "./readings/covariance.js";
import { scatterOf } from "./readings/detected.js";
import type { NetworkBlock } from "./readings/network-block.js";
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

const overUnits = fuse((watts, cross, unit3, unit4) => [
  watts.element(0, 0).over(unit3).real(),
  watts.element(1, 1).over(unit4).real(),
  cross.over(unit3.times(unit4).root()).real(),
]);

function inKelvin(reading: CovarianceBlock, scale: PowerScale, phases: ReceiverPhases): CoherentKelvin {
  const [p3, p4, crossK] = overUnits(
    reading.watts,
    alignedCrossTerm(reading, phases),
    ...scale.wattsPerKelvin(reading),
  );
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
    return { kelvin, crossK: differenceOf(crossK, onLoads.crossK) };
  }
  return { coherent: { phases, onLoads, read } };
}
