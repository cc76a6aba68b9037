import { quotientOf } from "@noisewave/rf";
import { CORRECTED } from "../kernel/contracts/stage.js";
import type { DetectedBlock } from "./readings/detected.js";
import type { NetworkBlock } from "./readings/network-block.js";
import type { PowerBlock } from "./readings/power.js";
import { adapterSides, isBehindAdapter, withoutAdapter } from "./receiver-adapter.js";
import { type Calibration, type GainContext, type GainReadings, gainOf } from "./receiver-calibrations.js";
import { followDrift, repeatedOf } from "./receiver-drift.js";

export type { AdapterBlock } from "./readings/adapter.js";
export { gainOnNoiseSource } from "./receiver-calibrations.js";
export type { GainReadings };
export { adapterSides };

export interface PowerScale {
  /** k·G·B of each of a reading's traces. */
  wattsPerKelvin(reading: DetectedBlock): Float64Array[];
  /** Each trace as the temperature at its receiver's input. */
  kelvin(reading: PowerBlock): Float64Array[];
}

/** The readings as they would be at the receivers' own connectors, and the adapter if anything was measured through it. */
function calibrationOf(readings: GainReadings, context: GainContext): Calibration {
  const { sourcePower, receiverTones, enr, receiverColdHot, receiverAdapter, receivers } = readings;
  const behindAdapter = (receiver: NetworkBlock) => isBehindAdapter(receiver, receiverAdapter);
  const onBench = receiverTones || receiverColdHot?.[0].calibrated === false || receivers?.some(behindAdapter);
  const adapter = onBench ? adapterSides(receiverAdapter, context) : undefined;
  const own = receivers?.map((one) => (adapter && behindAdapter(one) ? withoutAdapter(one, adapter) : one));
  return { sourcePower, receiverTones, enr, receiverColdHot, receiverAdapter, adapter, receivers: own };
}

/**
 * The stage that puts noise readings in kelvin, P/(k·G·B), by a power sensor or a noise source. It also takes the adapter
 * off `receivers`, so it goes before every stage that reads those.
 */
export function calibrateReceivers(readings: GainReadings, context: GainContext): { scale: PowerScale } {
  const known = calibrationOf(readings, context);
  const repeated = repeatedOf(readings, context);

  const gains = new Map<string, (reading: DetectedBlock) => Float64Array>();
  function unitOf(reading: DetectedBlock, receiver: number): Float64Array {
    const key = `${receiver} ${reading.calibrated} ${reading.noiseBandwidthHz}`;
    let gainAt = gains.get(key);
    if (!gainAt) {
      const gain = gainOf(reading, receiver, known, context);
      gainAt =
        repeated && !reading.calibrated ? followDrift(repeated, receiver, gain, context) : () => gain.wattsPerKelvin;
      gains.set(key, gainAt);
    }
    return gainAt(reading);
  }
  const wattsPerKelvin = (reading: DetectedBlock) => reading.traces.map(({ receiver }) => unitOf(reading, receiver));
  const kelvin = (reading: PowerBlock) => wattsPerKelvin(reading).map((unit, i) => quotientOf(reading.watts[i], unit));
  return { scale: { wattsPerKelvin, kelvin }, ...(known.adapter && { [CORRECTED]: { receivers: known.receivers } }) };
}
