// Traces that belong together must have been taken alike: a change of setting between them would be read as gain or noise.
import { type AnalyzerSetup, formatHz } from "@noisewave/rf";
import type { ImportContext } from "../../kernel/contracts/reading-spec.js";

/** From one sideband of a narrow filter shape to two of a wide one. */
const NOISE_BANDWIDTH_RATIO = { least: 0.6, most: 3 };

/** `key` is what `ignoreSettings` calls it. */
const LEVEL_SETTINGS = [
  { field: "offsetDb", key: "offset", what: "level offset" },
  { field: "externalGainDb", key: "offset", what: "external gain, an offset," },
  { field: "attenuationDb", key: "attenuation", what: "attenuation" },
  { field: "electronicAttenuationDb", key: "attenuation", what: "electronic attenuation" },
  { field: "preamplifier", key: "preamplifier", what: "preamplifier" },
] as const;

export interface TakenWith {
  file: string;
  setup: AnalyzerSetup;
  /** A density does not depend on the filter. */
  perHertz: boolean;
  /** As the recipe states it. */
  bandwidthHz?: number;
  ignored: readonly string[];
}

/** A header's filter bandwidth is not the noise bandwidth, but it can show that the stated one is wrong. */
function checkFilter(
  { file, setup: { filterHz }, perHertz, bandwidthHz, ignored }: TakenWith,
  context: ImportContext,
): void {
  if (!filterHz || perHertz || ignored.includes("rbw")) return;
  const among = bandwidthHz ? `, for a noise bandwidth of ${formatHz(bandwidthHz)},` : "";
  context.requireSame(`The header's filter bandwidth${among}`, formatHz(filterHz), file);
  const ratio = (bandwidthHz ?? filterHz) / filterHz;
  if (ratio >= NOISE_BANDWIDTH_RATIO.least && ratio <= NOISE_BANDWIDTH_RATIO.most) return;
  const message = `${file} was taken with a filter of ${formatHz(filterHz)}, which does not fit the recipe's \`noiseBandwidth\`. Check it.`;
  context.warn({ code: "noise-bandwidth-doubtful", message });
}

export function checkSettings(trace: TakenWith, context: ImportContext): void {
  checkFilter(trace, context);
  for (const { field, key, what } of LEVEL_SETTINGS) {
    const value = trace.setup[field];
    if (value === undefined || trace.ignored.includes(key)) continue;
    const remedy = `If the difference is meant, add \`files: { ignoreSettings: [${key}] }\`.`;
    context.requireSame(`The header's ${what}`, typeof value === "number" ? `${value} dB` : value, trace.file, remedy);
  }
}
