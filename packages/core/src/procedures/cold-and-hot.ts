// The stages of the methods with a noise source and an analyzer (thesis 1.4.1).
import { constant, InputError, type NoisyNetwork, pointwise, T0 } from "@noisewave/rf";
import type { OptionsOf } from "../kernel/contracts/method.js";
import type { Column } from "../kernel/contracts/result.js";
import type { StageContext } from "../kernel/contracts/stage.js";
import type { coldAndHotOptions } from "./cold-and-hot-steps.js";
import { inDb } from "./columns.js";
import {
  lineOnReceiver,
  lineThrough,
  matchedReceiver,
  type NoiseSourceKnowledge,
  type NoiseSourceStates,
  noiseSourceStates,
  receiverInput,
} from "./noise-source.js";
import type { NetworkBlock } from "./readings/network-block.js";
import type { PowerBlock } from "./readings/power.js";
import { statedSource } from "./stated-temperatures.js";

/** A two-port between a noise source and an analyzer, which reads gain·(T + teK) of a source at T. */
export interface GainAndNoise {
  gain: Float64Array;
  /** Referred to its input. */
  teK: Float64Array;
  /** What it stood between, whose mismatch `deembedCascade` takes off. Left out, both were matched. */
  ends?: NoiseSourceStates & { analyzer: NoisyNetwork };
}

export interface Analyzer {
  /** Its own noise temperature. */
  teK: Float64Array;
  /** What lies between the noise source and the analyzer in that reading, with the second-stage correction. */
  measure(reading: PowerBlock): GainAndNoise;
}

/** No analyzer is quieter than nothing; this leaves room for the scatter of a very quiet one. */
const LOWEST_ANALYZER_K = -10;

function requireAlike(reading: PowerBlock, calibration: PowerBlock): void {
  const both = `${reading.label} and ${calibration.label}`;
  if (reading.calibrated !== calibration.calibrated) {
    throw new InputError(
      `Of ${both}, one is from a file and one from the bench, so their scales can differ. Take both from files, or both on the bench.`,
    );
  }
  if (reading.noiseBandwidthHz !== calibration.noiseBandwidthHz || reading.relative !== calibration.relative) {
    throw new InputError(
      `${both} differ in bandwidth or in unit, which would be read as gain. Take both with the same settings.`,
    );
  }
}

function refuseColdHot({ enr, coldK }: NoiseSourceKnowledge, { ambientK, refuse }: StageContext): void {
  refuse(
    "hot-not-above-cold",
    `The noise source's hot temperature is not above ${coldK ? "`cold`" : "the room's"}. Check \`data.enr\` or \`hot\`, and \`${coldK ? "cold" : "ambient"}\`.`,
    (p) => enr[p] <= (coldK ?? ambientK)[p],
  );
}

/** Friis's formula takes the analyzer off a reading: Te = Te(all) − Te(analyzer)/gain. */
function calibratedAnalyzer(
  source: NoiseSourceKnowledge,
  { calibration, receivers }: { calibration: PowerBlock; receivers?: NetworkBlock[] },
  context: StageContext,
): { analyzer: Analyzer; analyzerNfDb: Float64Array } {
  const { points, refuse } = context;
  refuseColdHot(source, context);
  const input = receiverInput(receivers, 0, context);
  const own = lineOnReceiver(calibration, noiseSourceStates(source, context, calibration.ambientOffsetK), input);
  refuse(
    "analyzer-below-thermal",
    `In ${calibration.label}, hot is further above cold than the ENR table allows. Check that the table, or \`hot\` and \`cold\`, are this noise source's.`,
    (p) => own.teK[p] < LOWEST_ANALYZER_K,
  );
  function measure(reading: PowerBlock): GainAndNoise {
    requireAlike(reading, calibration);
    const { cold, hot } = noiseSourceStates(source, context, reading.ambientOffsetK);
    const all = lineThrough(reading, cold.kelvin, hot.kelvin);
    const gain = pointwise(points, (p) => all.gain[p] / own.gain[p]);
    const teK = pointwise(points, (p) => all.teK[p] - own.teK[p] / gain[p]);
    return { gain, teK, ends: { cold, hot, analyzer: input } };
  }
  return { analyzer: { teK: own.teK, measure }, analyzerNfDb: inDb(pointwise(points, (p) => 1 + own.teK[p] / T0)) };
}

/** With no second stage, all the noise is that of what is measured, and its gain is on an unknown scale. */
function noAnalyzer(source: NoiseSourceKnowledge, context: StageContext): Analyzer {
  refuseColdHot(source, context);
  function measure(reading: PowerBlock): GainAndNoise {
    const { cold, hot } = noiseSourceStates(source, context, reading.ambientOffsetK);
    return {
      ...lineThrough(reading, cold.kelvin, hot.kelvin),
      ends: { cold, hot, analyzer: matchedReceiver(context) },
    };
  }
  return { teK: constant(context.points, 0), measure };
}

/** The stage that gives the `analyzer` from `coldAndHotReadings` alone. */
export function calibrateAnalyzer(
  { enr, calibration }: { enr: Float64Array; calibration: PowerBlock },
  context: StageContext,
): { analyzer: Analyzer; analyzerNfDb: Float64Array } {
  return calibratedAnalyzer({ enr }, { calibration }, context);
}

interface AnalyzerReadings {
  enr?: Float64Array;
  calibration?: PowerBlock;
  noiseSourceMatch?: NetworkBlock[];
  receivers?: NetworkBlock[];
}

/** As `calibrateAnalyzer`, for a method with `coldAndHotOptions` and `coldAndHotMatchReadings`. */
export function describeAnalyzer(
  { enr, calibration, noiseSourceMatch, receivers }: AnalyzerReadings,
  context: StageContext<OptionsOf<typeof coldAndHotOptions> & { secondStage?: string }>,
): { analyzer: Analyzer; analyzerNfDb?: Float64Array } {
  const source = { ...statedSource(enr, context), noiseSourceMatch };
  if (calibration && context.options.secondStage !== "none")
    return calibratedAnalyzer(source, { calibration, receivers }, context);
  if (calibration)
    context.warn("calibration-unused", "With `secondStage: none`, the analyzer's calibration is not used.");
  return { analyzer: noAnalyzer(source, context) };
}

export const coldAndHotColumns = {
  gainDb: { label: "Gain", unit: "dB", plot: "Gain", headline: true },
  yFactorDb: { label: "Y factor", unit: "dB", diagnostic: true },
  analyzerNfDb: { label: "Analyzer's noise figure", unit: "dB", diagnostic: true },
} satisfies Record<string, Column>;

const LEAST_Y_DB = 0.5;

/** The stage that gives all that lies between the noise source and the analyzer, as `cascade`. */
export function measureCascade(
  { analyzer, measurement }: { analyzer: Analyzer; measurement: PowerBlock },
  { points, refuse, warn }: StageContext,
): { cascade: GainAndNoise; yFactorDb: Float64Array } {
  const cascade = analyzer.measure(measurement);
  const { gain, teK } = cascade;
  const [cold, hot] = measurement.watts;
  const yFactorDb = inDb(pointwise(points, (p) => hot[p] / cold[p]));
  refuse(
    "below-analyzer-noise",
    `The cold power of ${measurement.label} is below the analyzer's own noise. Check that \`calibration\` and \`measurement\` are not swapped, and that the analyzer had the same settings for both.`,
    (p) => teK[p] <= -T0,
  );
  warn(
    "weak-hot-reading",
    `Hot is less than ${LEAST_Y_DB} dB above cold, so small errors weigh heavily. Use a noise source with a higher ENR, and check that the amplifier is powered.`,
    (p) => yFactorDb[p] < LEAST_Y_DB,
  );
  warn(
    "large-second-stage",
    "The analyzer's noise is above the amplifier's output noise, so small errors weigh heavily. Switch on its preamplifier, and check that the amplifier is powered.",
    (p) => analyzer.teK[p] > gain[p] * (teK[p] + T0),
  );
  return { cascade, yFactorDb };
}
