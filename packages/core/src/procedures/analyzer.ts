// The analyzer of the Y-factor methods: its calibration with the noise source, and the second-stage correction.
import {
  constant,
  differenceOf,
  InputError,
  joinSides,
  type NoisyNetwork,
  quotientOf,
  type Sides,
  sumOf,
  T0,
} from "@noisewave/rf";
import type { OptionsOf } from "../kernel/contracts/method.js";
import type { StageContext } from "../kernel/contracts/stage.js";
import type { coldAndHotOptions } from "./cold-and-hot-steps.js";
import { inDb } from "./columns.js";
import {
  behindTwoPort,
  lineOnReceiver,
  lineThrough,
  matchedReceiver,
  type NoiseSourceKnowledge,
  type NoiseSourceStates,
  noiseSourceStates,
  receiverInput,
} from "./noise-source.js";
import type { AdapterBlock } from "./readings/adapter.js";
import type { NetworkBlock } from "./readings/network-block.js";
import type { PowerBlock } from "./readings/power.js";
import { adapterSides } from "./receiver-adapter.js";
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

/** The noise source as the analyzer saw it, in a reading with nothing but an adapter between them. */
function onAnalyzer(
  source: NoiseSourceKnowledge,
  reading: PowerBlock,
  adapter: Sides | undefined,
  context: StageContext,
) {
  const states = noiseSourceStates(source, context, reading.ambientOffsetK);
  if (!adapter) return states;
  return behindTwoPort(states, joinSides(adapter), sumOf(context.ambientK, reading.ambientOffsetK));
}

/** Friis's formula takes the analyzer off a reading: Te = Te(all) − Te(analyzer)/gain. */
function calibratedAnalyzer(
  source: NoiseSourceKnowledge,
  { calibration, receivers, adapter }: { calibration: PowerBlock; receivers?: NetworkBlock[]; adapter?: Sides },
  context: StageContext,
): { analyzer: Analyzer; analyzerNfDb: Float64Array } {
  const { refuse } = context;
  refuseColdHot(source, context);
  const input = receiverInput(receivers, 0, context);
  const own = lineOnReceiver(calibration, onAnalyzer(source, calibration, adapter, context), input);
  refuse(
    "analyzer-below-thermal",
    `In ${calibration.label}, hot is further above cold than the ENR table allows. Check that the table, or \`hot\` and \`cold\`, are this noise source's.`,
    (p) => own.teK[p] < LOWEST_ANALYZER_K,
  );
  function measure(reading: PowerBlock): GainAndNoise {
    requireAlike(reading, calibration);
    const { cold, hot } = noiseSourceStates(source, context, reading.ambientOffsetK);
    const all = lineThrough(reading, cold.kelvin, hot.kelvin);
    const gain = quotientOf(all.gain, own.gain);
    const teK = differenceOf(all.teK, quotientOf(own.teK, gain));
    return { gain, teK, ends: { cold, hot, analyzer: input } };
  }
  return { analyzer: { teK: own.teK, measure }, analyzerNfDb: inDb(sumOf(1, quotientOf(own.teK, T0))) };
}

/** Files have an adapter only if the recipe says so. A bench that says nothing may have one. */
const adapterIn = (reading: PowerBlock, stated: AdapterBlock | undefined, context: StageContext) =>
  stated || !reading.calibrated ? adapterSides(stated, context) : undefined;

/** With no second stage, all the noise is that of what is measured, and its gain is on an unknown scale. */
function noAnalyzer(source: NoiseSourceKnowledge, stated: AdapterBlock | undefined, context: StageContext): Analyzer {
  refuseColdHot(source, context);
  function measure(reading: PowerBlock): GainAndNoise {
    const { cold, hot } = onAnalyzer(source, reading, adapterIn(reading, stated, context), context);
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
  receiverAdapter?: AdapterBlock;
}

/** As `calibrateAnalyzer`, for a method with `coldAndHotOptions` and `coldAndHotMatchReadings`. */
export function describeAnalyzer(
  { enr, calibration, noiseSourceMatch, receivers, receiverAdapter }: AnalyzerReadings,
  context: StageContext<OptionsOf<typeof coldAndHotOptions> & { secondStage?: string }>,
): { analyzer: Analyzer; analyzerNfDb?: Float64Array } {
  const source = { ...statedSource(enr, context), noiseSourceMatch };
  if (calibration && context.options.secondStage !== "none") {
    const adapter = adapterIn(calibration, receiverAdapter, context);
    return calibratedAnalyzer(source, { calibration, receivers, adapter }, context);
  }
  if (calibration)
    context.warn("calibration-unused", "With `secondStage: none`, the analyzer's calibration is not used.");
  return { analyzer: noAnalyzer(source, receiverAdapter, context) };
}
