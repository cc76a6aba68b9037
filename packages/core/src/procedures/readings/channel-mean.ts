import type { PowerReading } from "../../kernel/contracts/reading.js";
import type { BlockContext } from "../../kernel/contracts/reading-spec.js";
import { meanOfChannels } from "../../kernel/readings/placement.js";
import { scatterOf } from "./detected.js";

/** A power reading on the frequencies of a block. */
export interface PlacedPower {
  /** One block a trace. */
  watts: Float64Array[];
  /** True where `watts` is only in proportion to the power, as a spectrometer's counts are. */
  relative?: boolean;
  /** How many channels each point is the mean of, if more than one. */
  channels?: number;
  /** Independent samples a point. */
  samples?: number;
}

/** The reading's first `traces` traces. A mean of N channels has N times the samples of one. */
export function placePower(reading: PowerReading, traces: number, context: BlockContext): PlacedPower {
  const channels = context.channelsHz?.length;
  return {
    watts: meanOfChannels(reading.frequencyHz, reading.watts.slice(0, traces), context),
    ...(reading.relative && { relative: true }),
    ...(channels && { channels, samples: channels / scatterOf(reading) ** 2 }),
  };
}
