import { BOLTZMANN, borrow, constant, InputError, pointwise } from "@noisewave/rf";
import type { OptionsOf } from "../kernel/contracts/method.js";
import type { StageContext } from "../kernel/contracts/stage.js";
import type { DetectedBlock } from "./readings/detected.js";
import type { PowerBlock } from "./readings/power.js";
import type { receiverOptions } from "./receiver-steps.js";

export interface GainReadings {
  sourcePower?: PowerBlock;
  receiverTones?: PowerBlock[];
  enr?: Float64Array;
  receiverColdHot?: PowerBlock[];
}

export interface PowerScale {
  /** k·G·B of each of a reading's traces. */
  wattsPerKelvin(reading: DetectedBlock): Float64Array[];
  /** Each trace as the temperature at its receiver's input. */
  kelvin(reading: PowerBlock): Float64Array[];
}

function quotient(a: Float64Array, b: Float64Array): Float64Array {
  const out = borrow(a.length);
  for (let p = 0; p < out.length; p++) out[p] = a[p] / b[p];
  return out;
}

/**
 * The stage that puts noise readings in kelvin, P/(k·G·B).
 *
 * With a power sensor (thesis 2.2.3.2), G is the receiver's reading of the source over the sensor's, each against the
 * source's reference wave so that the two can be at different levels, and B is stated. With a noise source (its footnote
 * 8), k·G·B = (hot − cold)/(Th − Ta). Traces from files are calibrated already, so that G = 1.
 */
export function calibrateReceivers(
  { sourcePower, receiverTones, enr, receiverColdHot }: GainReadings,
  { points, ambientK, options, warn }: StageContext<Pick<OptionsOf<typeof receiverOptions>, "receiverCalibration">>,
): { scale: PowerScale } {
  function byNoiseSource(
    reading: DetectedBlock,
    { watts: [cold, hot], ambientOffsetK, ...source }: PowerBlock,
  ): Float64Array {
    if (!enr) throw new InputError(`${source.label} needs the noise source's table: give \`data.enr\`.`);
    if (source.calibrated !== reading.calibrated || source.noiseBandwidthHz !== reading.noiseBandwidthHz) {
      throw new InputError(
        `${reading.label} and ${source.label} differ in bandwidth, or one is from a file and one from the bench. A noise source calibrates only readings that are taken alike.`,
      );
    }
    return pointwise(points, (p) => (hot[p] - cold[p]) / (enr[p] - ambientK[p] - ambientOffsetK));
  }

  function byBandwidth(reading: DetectedBlock, receiver: number): Float64Array {
    if (reading.noiseBandwidthHz === undefined) {
      throw new InputError(
        `${reading.label} is in watts, so the recipe must state \`noiseBandwidth\`: the noise bandwidth over all the sidebands that the receiver hears, as in "1 MHz".`,
      );
    }
    if (reading.noiseBandwidthStated === false) {
      warn(
        "noise-bandwidth-guessed",
        "The bench file does not state the receivers' noise bandwidth, so it is a guess, and the noise figure can be off by up to 3 dB. State `noiseBandwidth: { ratio, sidebands }` there, or use `receiverCalibration: noise-source`.",
      );
    }
    const ideal = BOLTZMANN * reading.noiseBandwidthHz;
    if (reading.calibrated) return constant(points, ideal);
    if (options.receiverCalibration === "none") {
      warn(
        "receivers-uncalibrated",
        "The receivers' power is not calibrated, so their whole gain is in the result. Leave out `receiverCalibration: none` unless they read true power.",
      );
      return constant(points, ideal);
    }
    if (!sourcePower || !receiverTones)
      throw new InputError(
        `${reading.label} is raw, and the run has no power calibration for it. Give \`receiverCalibration\` as it was when that was measured.`,
      );
    const [[sensor, sensorReference], [tone, toneReference]] = [sourcePower.watts, receiverTones[receiver].watts];
    return pointwise(points, (p) => (ideal * (tone[p] / toneReference[p])) / (sensor[p] / sensorReference[p]));
  }

  const known = new Map<string, Float64Array>();
  const wattsPerKelvin = (reading: DetectedBlock) =>
    reading.traces.map(({ receiver }) => {
      const key = `${receiver} ${reading.calibrated} ${reading.noiseBandwidthHz}`;
      const source = receiverColdHot?.[receiver];
      const wanted = reading.calibrated
        ? source?.calibrated
        : options.receiverCalibration === "noise-source" || (options.receiverCalibration !== "none" && !receiverTones);
      const found =
        known.get(key) ?? (source && wanted ? byNoiseSource(reading, source) : byBandwidth(reading, receiver));
      known.set(key, found);
      return found;
    });
  return {
    scale: {
      wattsPerKelvin,
      kelvin: (reading) => wattsPerKelvin(reading).map((unit, i) => quotient(reading.watts[i], unit)),
    },
  };
}
