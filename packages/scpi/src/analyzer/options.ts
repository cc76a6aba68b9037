import { decibels, type JsonObject, powerLevel } from "@noisewave/core";
import { toDbm } from "@noisewave/rf";
import { z } from "zod";
import type { Setting } from "../setting.js";

/** The bench file keys of every signal analyzer. */
export const analyzerOptions = {
  noiseBandwidth: z
    .strictObject({ ratio: z.number().min(0.1).max(10), sidebands: z.literal(1).optional() })
    .optional()
    .describe("The noise bandwidth is ratio × the resolution bandwidth"),
  attenuation: decibels.prefault("0 dB").describe("The input attenuator"),
  preamplifier: z.boolean().optional().describe("Default: on, if one is fitted"),
  referenceLevel: powerLevel.prefault("-30 dBm"),
};

export type AnalyzerOptions = z.output<z.ZodObject<typeof analyzerOptions>>;

const referenceLevelDbm = (options: AnalyzerOptions) => Number(toDbm(options.referenceLevel).toFixed(2));

export const referenceLevel = (header: string, options: AnalyzerOptions): Setting => [
  header,
  referenceLevelDbm(options),
  { tolerance: 0.011, remedy: "lower referenceLevel, or raise attenuation" },
];

/** For the snapshot. */
export const analyzerSettings = (options: AnalyzerOptions): JsonObject => ({
  attenuationDb: options.attenuation,
  preamplifier: options.preamplifier ?? false,
  referenceLevelDbm: referenceLevelDbm(options),
  ...(options.noiseBandwidth && { noiseBandwidthRatio: options.noiseBandwidth.ratio }),
});
