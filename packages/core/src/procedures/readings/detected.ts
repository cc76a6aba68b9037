import { constant, type Formula, type Operand } from "@noisewave/rf";
import type { Detected, Detection } from "../../kernel/contracts/reading.js";
import type { BlockContext, Errors } from "../../kernel/contracts/reading-spec.js";
import { detectorErrors, detectorFactor, POWER_PER_DB } from "./detector-errors.js";
import { secondsOf } from "./time.js";

/** What a power block and a covariance block share. */
export interface DetectedBlock extends Omit<Detected, "kind" | "frequencyHz"> {
  /** The reading's name and files, for messages. */
  label: string;
  /** The room's temperature when it was taken, less the recipe's. It differs from zero for a reused reading. */
  ambientOffsetK: number;
  connection: string;
  /** When a bench took it, on a clock of which only differences count. */
  atSeconds?: number;
  /** The run that took it. */
  run?: string;
}

export function detectedBlock(reading: Detected, { label, origin, ambientK }: BlockContext): DetectedBlock {
  const { traces, role, calibrated, noiseBandwidthHz, noiseBandwidthStated, samples } = reading;
  const [ambientOffsetK, connection] = [origin.ambientK - ambientK, origin.connection ?? label];
  return {
    label,
    traces,
    role,
    calibrated,
    noiseBandwidthHz,
    noiseBandwidthStated,
    samples,
    ambientOffsetK,
    connection,
    atSeconds: origin.source === "bench" ? secondsOf(origin) : undefined,
    run: origin.run,
  };
}

/** The scatter of a reading whose samples are not known: that of 5 MHz for 50 ms. */
const DEFAULT_SCATTER = 0.002;

/** The relative standard deviation of one noise reading: 1/√N, the radiometer equation. */
export const scatterOf = ({ samples }: Pick<Detected, "samples">): number =>
  samples ? samples ** -0.5 : DEFAULT_SCATTER;

/** The factor by which a trace's power is off, radiometer noise apart, from the operands that `gainErrors` gives. */
export const gainFactor = ([gain, ...ofDetector]: Formula[]): Formula => gain.times(detectorFactor(ofDetector));

function applyDraws(gain: Float64Array, size: number, draws: Float64Array): void {
  for (let t = 0; t < gain.length; t++) gain[t] *= 1 + size * draws[t];
}

/** A file's trace carries the errors of the whole power calibration; a bench's raw traces each carry their own link of that chain. */
export function gainErrors(block: DetectedBlock, trace: Detection, watts: Float64Array, errors: Errors): Operand[] {
  const { signal, receiver } = trace;
  const { trials, accuracy, shared } = errors;
  const instrument = block.role ?? "file";
  const terms: [number, Float64Array][] = [
    [accuracy.connectorDb * POWER_PER_DB, shared(`connection ${block.connection} ${receiver}`)],
  ];
  if (signal === "absolute" || block.calibrated) {
    terms.push([accuracy.sourcePowerDb * POWER_PER_DB, shared(block.calibrated ? "file sensor" : "sensor")]);
  }
  if (signal === "noise") {
    terms.push([accuracy.receiverPowerDb * POWER_PER_DB, shared(`${instrument} receiver ${receiver}`)]);
    terms.push([accuracy.noiseBandwidth, shared(`${instrument} noise bandwidth`)]);
  }
  const gain = constant(trials, 1);
  for (const [size, draws] of terms) applyDraws(gain, size, draws);
  return [{ perTrial: gain }, ...detectorErrors(block, trace, watts, errors)];
}
