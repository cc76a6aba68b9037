// The two readings of a power calibration: the source on the sensor, and the source on a receiver.
import { interpolate, interpolateMatrix, type Matrix, toDb } from "@noisewave/rf";
import type { PowerReading } from "../../kernel/contracts/reading.js";
import type { ReadingKind, ReadingSpec } from "../../kernel/contracts/reading-spec.js";
import { placeBetween } from "../../kernel/readings/placement.js";
import { readingOf } from "../../kernel/readings/specs.js";
import { type PowerBlock, tonePower } from "./power.js";

export interface SourcePowerReading extends PowerReading {
  /** The sensor and the reference wave at another level, at a few of the points, which include the first and the last. */
  secondLevel?: { points: readonly number[]; sensorW: Float64Array; referenceW: Float64Array };
}

export interface ReceiverToneReading extends PowerReading {
  /** Of the VNA port that gave the tone, from its calibration. */
  sourceMatch?: Matrix;
  /** What a second level showed, in words, if the receiver was compressed. */
  compression?: string;
}

export type ReceiverToneBlock = PowerBlock & Pick<ReceiverToneReading, "sourceMatch" | "compression">;

interface SourcePowerBlock extends PowerBlock {
  /** The share of the sensor's reading that did not follow the source's level. */
  strayShare?: Float64Array;
}

const kindOf = (about: string, signal: "absolute" | "tone") =>
  (tonePower(about, signal) as { leaf: ReadingKind<unknown> }).leaf as ReadingKind<PowerBlock, PowerReading, never>;

/**
 * A broadband sensor reads S = g·a + N, where a is the reference wave's power and N the source's noise and the sensor's
 * zero. Two levels give
 *
 *     N/S1 = (a1·S2/S1 − a2)/(a1 − a2)
 */
function strayShares(
  { watts: [sensor, reference] }: PowerReading,
  second: NonNullable<SourcePowerReading["secondLevel"]>,
) {
  return Float64Array.from(
    second.points,
    (p, i) =>
      ((reference[p] * second.sensorW[i]) / sensor[p] - second.referenceW[i]) / (reference[p] - second.referenceW[i]),
  );
}

const NOTABLE_STRAY_DB = 0.1;
/** Past this share, it is not known what the sensor read, and nothing is taken off. */
const MOST_STRAY_SHARE = 0.5;

const isCorrectable = (share: number): boolean => Math.abs(share) <= MOST_STRAY_SHARE;

/** The block's first trace is the tone alone, without the sensor's stray power. */
export function sourcePower(about: string): ReadingSpec<PowerBlock> {
  const kind = kindOf(about, "absolute");
  return readingOf<SourcePowerBlock, SourcePowerReading, never>(about, {
    ...kind,
    block(reading, context) {
      const block = kind.block(reading, context);
      if (!reading.secondLevel) return block;
      const knownHz = Float64Array.from(reading.secondLevel.points, (p) => reading.frequencyHz[p]);
      const strayShare = interpolate(strayShares(reading, reading.secondLevel), placeBetween(knownHz, context));
      const [sensor, reference] = block.watts;
      const tone = sensor.map((watts, p) => (isCorrectable(strayShare[p]) ? watts * (1 - strayShare[p]) : watts));
      return { ...block, watts: [tone, reference], strayShare };
    },
    check(block, findings, label) {
      kind.check?.(block, findings, label);
      const { strayShare } = block;
      if (!strayShare) return;
      findings.warn(
        "sensor-not-following",
        "The power sensor's reading hardly follows the source's level, so it is not of the tone, and the power calibration is wrong. Raise `calibrationPower`, and check the sensor.",
        (p) => !isCorrectable(strayShare[p]),
        { doubtful: true },
      );
      const strayDb = (p: number) => -toDb(1 - strayShare[p]);
      findings.warn(
        "sensor-stray-power",
        (p) =>
          `At two levels, ${strayDb(p).toFixed(2)} dB of the power sensor's reading does not follow the source. It is taken off as the source's broadband noise or the sensor's zero. Raise \`calibrationPower\` if that is positive, and lower it if it is negative.`,
        (p) => isCorrectable(strayShare[p]) && Math.abs(strayDb(p)) > NOTABLE_STRAY_DB,
      );
    },
  });
}

export function receiverTone(about: string): ReadingSpec<PowerBlock> {
  const kind = kindOf(about, "tone");
  return readingOf<ReceiverToneBlock, ReceiverToneReading, never>(about, {
    ...kind,
    block(reading, context) {
      const block = { ...kind.block(reading, context), compression: reading.compression };
      if (!reading.sourceMatch) return block;
      const placement = placeBetween(reading.frequencyHz, context);
      return { ...block, sourceMatch: interpolateMatrix(reading.sourceMatch, placement).matrix };
    },
    check(block, findings, label) {
      kind.check?.(block, findings, label);
      if (block.compression) findings.warn("receiver-compressed", block.compression, undefined, { doubtful: true });
    },
  });
}
