import { decibels } from "@noisewave/core";
import type { ScpiOptions } from "@noisewave/scpi";
import { z } from "zod";

export const vnaOptions = {
  noiseBandwidth: z
    .strictObject({ ratio: z.number().min(0.1).max(10), sidebands: z.literal([1, 2]) })
    .optional()
    .describe("The noise bandwidth is ratio × sidebands × the IF bandwidth"),
  waveUnit: z.enum(["V", "sqrtW"]).default("V").describe("The unit in which the instrument sends waves"),
  receiverAttenuation: z
    .record(
      z.string().regex(/^[1-4]$/, "must be a port number from 1 to 4"),
      decibels.refine((db) => db >= 0, "cannot be negative"),
    )
    .default({})
    .describe("Step attenuators, by port"),
  selectivity: z.enum(["normal", "high"]).default("normal").describe("The shape of the IF filter"),
  ifGain: z.enum(["low-noise", "low-distortion"]).default("low-noise").describe("The fixed IF gain of a ZVA"),
  loSide: z.enum(["above", "below"]).default("above").describe("Where the local oscillator is while noise is measured"),
  maxPoints: z.int().min(2).max(100_001).optional().describe("The most points of one sweep"),
  calUnit: z.string().optional().describe("The cal unit's name, if several are connected"),
  overloadCheck: z.boolean().default(true).describe("Whether to read the overload flags after each sweep"),
};

export type VnaOptions = ScpiOptions<typeof vnaOptions>;
