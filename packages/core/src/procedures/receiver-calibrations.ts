// A receiver's k·G·B, from a noise source, or from a power sensor and the stated noise bandwidth.
import {
  BOLTZMANN,
  constant,
  fuseReal,
  InputError,
  joinSides,
  type Matrix,
  productOf,
  quotientOf,
  type Sides,
} from "@noisewave/rf";
import type { OptionsOf } from "../kernel/contracts/method.js";
import type { StageContext } from "../kernel/contracts/stage.js";
import { statedMatch } from "./match-keys.js";
import { receiverMatch } from "./mismatch.js";
import { behindTwoPort, lineOnReceiver, noiseSourceStates, receiverInput } from "./noise-source.js";
import type { AdapterBlock } from "./readings/adapter.js";
import type { DetectedBlock } from "./readings/detected.js";
import type { NetworkBlock } from "./readings/network-block.js";
import type { PowerBlock } from "./readings/power.js";
import type { ReceiverToneBlock } from "./readings/tones.js";
import type { receiverOptions } from "./receiver-steps.js";
import { incidentShare, sensorShare, sourceMatchOf } from "./tone-mismatch.js";

export interface GainReadings {
  sourcePower?: PowerBlock;
  receiverTones?: ReceiverToneBlock[];
  enr?: Float64Array;
  receiverColdHot?: PowerBlock[];
  receivers?: NetworkBlock[];
  receiverAdapter?: AdapterBlock;
  receiversBefore?: PowerBlock;
  receiversAfter?: PowerBlock;
}

export type GainContext = StageContext<
  Pick<OptionsOf<typeof receiverOptions>, "receiverCalibration" | "repeatReceivers">
>;

/** The readings with the receivers' own matches, and the adapter that was on the bench. */
export type Calibration = GainReadings & { adapter?: Sides };

/** A receiver's k·G·B, and the reading that gave it. */
export interface Gain {
  wattsPerKelvin: Float64Array;
  by?: DetectedBlock;
}

/**
 * A receiver's k·G·B = (hot − cold)/(Th − Tc), with the temperatures as they arrive at it (thesis, footnote 8). `between`
 * is a passive two-port behind the noise source, such as an adapter or a pad.
 */
export function gainOnNoiseSource(
  coldHot: PowerBlock,
  receiver: number,
  { enr, receivers, between }: { enr: Float64Array; receivers?: NetworkBlock[]; between?: Matrix },
  context: StageContext,
): Float64Array {
  const bare = noiseSourceStates({ enr }, context, coldHot.ambientOffsetK);
  const states = between ? behindTwoPort(bare, between, bare.cold.kelvin) : bare;
  return lineOnReceiver(coldHot, states, receiverInput(receivers, receiver, context)).gain;
}

function byNoiseSource(
  reading: DetectedBlock,
  receiver: number,
  { enr, receivers, adapter }: Calibration,
  coldHot: PowerBlock,
  context: GainContext,
): Gain {
  if (!enr) throw new InputError(`${coldHot.label} needs the noise source's table: give \`data.enr\`.`);
  if (coldHot.calibrated !== reading.calibrated || coldHot.noiseBandwidthHz !== reading.noiseBandwidthHz) {
    throw new InputError(
      `${reading.label} and ${coldHot.label} differ in bandwidth, or one is from a file and one from the bench. A noise source calibrates only readings that are taken alike.`,
    );
  }
  const between = adapter && !coldHot.calibrated ? joinSides(adapter) : undefined;
  return { wattsPerKelvin: gainOnNoiseSource(coldHot, receiver, { enr, receivers, between }, context), by: coldHot };
}

const perWaveSent = fuseReal((share, readW, referenceW) => readW.over(referenceW.times(share)));

/**
 * G is the receiver's reading of the source over the sensor's (thesis 2.2.3.2). Each is taken against the source's
 * reference wave, so that the two can be at different levels, and against the share of the source's wave that reaches it.
 */
function toneGain(
  sensor: PowerBlock,
  tone: ReceiverToneBlock,
  receiver: number,
  known: Calibration,
  context: GainContext,
) {
  const { adapter, receiverAdapter, receivers } = known;
  const sourceMatch = sourceMatchOf(tone.sourceMatch, context);
  const toSensor = sensorShare(sourceMatch, receiverAdapter?.onSensor === false ? undefined : adapter, context);
  const toReceiver = incidentShare(sourceMatch, adapter, receiverMatch(receivers, receiver, context));
  return quotientOf(perWaveSent(toReceiver, ...tone.watts), perWaveSent(toSensor, ...sensor.watts));
}

/** A file's trace is calibrated, so that G = 1, but for the mismatch to a source whose match the recipe states. */
function fileGain(receiver: number, { receivers }: Calibration, context: GainContext): Float64Array {
  if (!context.errors || statedMatch(context).source === undefined) return constant(context.points, 1);
  const match = receiverMatch(receivers, receiver, context);
  return incidentShare(sourceMatchOf(undefined, context), undefined, match);
}

/** k·G·B with B as stated. */
function byBandwidth(reading: DetectedBlock, receiver: number, known: Calibration, context: GainContext): Gain {
  const { points, options, warn } = context;
  if ("relative" in reading) {
    throw new InputError(
      `${reading.label} is relative (counts or plain dB), but this method needs the true power. Give it in dBm, calibrate the receivers with a noise source (\`data.enr\` and \`data.receiverColdHot\`), or use a method that needs only ratios.`,
    );
  }
  if (reading.noiseBandwidthHz === undefined) {
    throw new InputError(
      `${reading.label} is in watts, so the recipe must state \`noiseBandwidth\`: the noise bandwidth over all the sidebands that the receiver hears, as in "1 MHz".`,
    );
  }
  if (reading.noiseBandwidthStated === false) {
    warn(
      "noise-bandwidth-guessed",
      "The bench file does not state the receivers' noise bandwidth, so it is a guess, and the noise figure can be off by up to 3 dB. State `noiseBandwidth: { ratio, sidebands }` there, as `noisewave verify` measures it, or use `receiverCalibration: noise-source`.",
    );
  }
  const ideal = BOLTZMANN * reading.noiseBandwidthHz;
  const timesIdeal = (gain: Float64Array) => productOf(gain, ideal);
  if (reading.calibrated) return { wattsPerKelvin: timesIdeal(fileGain(receiver, known, context)) };
  if (options.receiverCalibration === "none") {
    warn(
      "receivers-uncalibrated",
      "The receivers' power is not calibrated, so their whole gain is in the result. Leave out `receiverCalibration: none` unless they read true power.",
    );
    return { wattsPerKelvin: constant(points, ideal) };
  }
  const tone = known.receiverTones?.[receiver];
  if (!known.sourcePower || !tone)
    throw new InputError(
      `${reading.label} is raw, and the run has no power calibration for it. Give \`receiverCalibration\` as it was when that was measured.`,
    );
  return { wattsPerKelvin: timesIdeal(toneGain(known.sourcePower, tone, receiver, known, context)), by: tone };
}

export function gainOf(reading: DetectedBlock, receiver: number, known: Calibration, context: GainContext): Gain {
  const { receiverCalibration } = context.options;
  const coldHot = known.receiverColdHot?.[receiver];
  const wanted = reading.calibrated
    ? coldHot?.calibrated
    : receiverCalibration === "noise-source" || (receiverCalibration !== "none" && !known.receiverTones);
  return coldHot && wanted
    ? byNoiseSource(reading, receiver, known, coldHot, context)
    : byBandwidth(reading, receiver, known, context);
}
