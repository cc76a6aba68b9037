import { decibels, duration, type OptionsOf, receiverOptions } from "@noisewave/core";
import { z } from "zod";

const { receiverCalibration: _, repeatReceivers: __, ...vnaOptions } = receiverOptions;

/** Less leaves the two levels too near each other, and more leaves too little of the noise source. */
const padLoss = decibels.refine((db) => db >= 3 && db <= 20, "must be a loss of 3 to 20 dB");

export const verifyOptions = {
  instrument: z.enum(["vna", "analyzer"]).default("vna").describe("Whose noise receivers to check"),
  pad: z
    .union([z.enum(["measured", "none"]), padLoss], {
      error: 'write measured, none, or a calibrated loss of 3 to 20 dB, as in "10.02 dB"',
    })
    .default("measured")
    .describe("The pad for the second level: measured on the VNA or given as data.pad, its calibrated loss, or none"),
  driftTime: duration.prefault("10 min").describe("The wait before the last reading"),
  ...vnaOptions,
};

export type VerifyOptions = OptionsOf<typeof verifyOptions>;

/** What the readings, the columns and the limits depend on. */
export interface Setup {
  onVna: boolean;
  receivers: 1 | 2;
  /** How many of the VNA's ports a measurement with those receivers has in use. */
  vnaPorts: 2 | 4;
  withPad: boolean;
}

/** From a recipe as written or from its checked options, which are alike in these keys. */
export function setupOf({ instrument, pad, receiverPorts }: Readonly<Record<string, unknown>>): Setup {
  const onVna = instrument !== "analyzer";
  const ports = onVna ? [receiverPorts ?? [3, 4]].flat() : [1];
  const vnaPorts = ports.some((port) => Number(port) > 2) ? 4 : 2;
  return { onVna, receivers: ports.length === 1 ? 1 : 2, vnaPorts, withPad: pad !== "none" };
}
