import { decibels, duration, frequency, powerLevel } from "@noisewave/core";
import type { ScpiOptions } from "@noisewave/scpi";
import { z } from "zod";

const enrRows = z
  .array(z.tuple([frequency, decibels]))
  .min(1)
  .refine((rows) => rows.every(([hertz], i) => i === 0 || hertz > rows[i - 1][0]), "the frequencies must ascend");

const enrFile = z.strictObject({
  file: z.string().min(1),
  frequencyUnit: z.enum(["Hz", "kHz", "MHz", "GHz", "THz"]).optional(),
  decimal: z.enum([".", ","]).optional(),
  columns: z.array(z.union([z.string(), z.int()])).optional(),
});

export const fsvOptions = {
  noiseBandwidth: z
    .strictObject({ ratio: z.number().min(0.1).max(10), sidebands: z.literal(1).optional() })
    .optional()
    .describe("The noise bandwidth is ratio × the resolution bandwidth"),
  attenuation: decibels.prefault("0 dB").describe("The input attenuator"),
  preamplifier: z.boolean().optional().describe("Default: on, if one is fitted"),
  referenceLevel: powerLevel.prefault("-30 dBm"),
  settling: duration.prefault("100 ms").describe("The wait after the noise source is switched"),
  enr: z
    .union([z.string().min(1), enrFile, enrRows], { error: 'give an ENR file, or rows such as ["1 GHz", "15.2 dB"]' })
    .optional()
    .describe("The noise source's ENR table: a file, or rows of frequency and ENR"),
  overloadCheck: z.boolean().default(true).describe("Whether to read the overload flags after each sweep"),
};

export type FsvOptions = ScpiOptions<typeof fsvOptions>;
