import { decibels, powerLevel, quantity } from "@noisewave/core";
import { z } from "zod";

/** The accessories that the operator can forget, by their `kind` in a wiring. */
export const FORGETTABLE = {
  "sigma-load": "load",
  supply: "supply",
  preamplifier: "preamplifier",
  bypass: "bypass",
  "dc-block": "dc-block",
} as const;

const delay = quantity("a delay", "60 ps", { ps: 1e-12, ns: 1e-9 }, (seconds) => seconds >= 0 && seconds <= 1e-6);
const between = (least: number, most: number) =>
  decibels.refine((db) => db >= least && db <= most, `must be from ${least} dB to ${most} dB`);

const adapter = z.union([z.literal("none"), z.strictObject({ delay, loss: between(0, 10).prefault("0 dB") })], {
  error: "write none, or { delay: 60 ps, loss: 0.05 dB }",
});

const leftOver = z.strictObject({
  portExtension: delay.optional().describe("On port 1"),
  deembedding: between(0, 40).optional().describe("The loss of a line that is taken off port 1"),
  powerOffset: between(-60, 60).optional().describe("Added to every port's level"),
  powerSlope: between(-40, 40).optional().describe("Added to every port's level, for each gigahertz"),
});

/** Flaws that a bench file plants, whatever its `errors`. Each takes the place of its draw by the seed. */
export const flawOptions = z.strictObject({
  noiseBandwidth: between(-10, 10).optional().describe("The true noise bandwidth over the stated one"),
  sourceMatch: z.number().min(0).max(0.9).optional().describe("The size of each VNA port's reflection"),
  compression: z
    .strictObject({
      amplifier: between(0, 10).optional().describe("At -30 dBm into the amplifier"),
      receivers: between(0, 10).optional().describe("At -50 dBm into a preamplifier"),
    })
    .optional(),
  drift: between(-10, 10).optional().describe("Of every receiver's gain, in an hour"),
  nonLinearity: between(-1, 1).optional().describe("Of every receiver's gain, for 10 dB more power"),
  sourceNoise: powerLevel.optional().describe("The VNA source's broadband noise, before its attenuator"),
  adapter: adapter.optional().describe("Where like connectors meet"),
  forgotten: z
    .array(z.enum(Object.keys(FORGETTABLE) as (keyof typeof FORGETTABLE)[]))
    .optional()
    .describe("What the operator leaves out, whatever a step says"),
  forgottenIn: z
    .enum(["all", "vna-steps", "noise-steps"])
    .optional()
    .describe("Whether that happens in all steps (default), in those that wire the VNA's ports, or in the others"),
  leftOver: leftOver.optional().describe("Settings that the VNA's last user left on"),
});

export type PlantedFlaws = z.output<typeof flawOptions>;
