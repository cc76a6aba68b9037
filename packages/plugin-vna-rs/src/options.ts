import type { ScpiOptions } from "@noisewave/scpi";
import { analyzerOptions } from "@noisewave/scpi/vna";
import { z } from "zod";

export const vnaOptions = {
  ...analyzerOptions,
  waveUnit: z.enum(["V", "sqrtW"]).default("V").describe("The unit in which the instrument sends waves"),
  selectivity: z.enum(["normal", "high"]).default("normal").describe("The shape of the IF filter"),
  ifGain: z.enum(["low-noise", "low-distortion"]).default("low-noise").describe("The fixed IF gain of a ZVA"),
  loSide: z.enum(["above", "below"]).default("above").describe("Where the local oscillator is while noise is measured"),
  overloadCheck: z.boolean().default(true).describe("Whether to read the overload flags after each sweep"),
  leftOverCheck: z
    .boolean()
    .default(true)
    .describe("Whether to switch off port extensions, embedding and power offsets that were left on"),
};

export type VnaOptions = ScpiOptions<typeof vnaOptions>;
