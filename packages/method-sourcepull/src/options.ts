import { coherentOptions, degrees, deviceOptions, receiverOptions } from "@noisewave/core";
import { z } from "zod";

export const FEWEST_STATES = 4;
const MOST_STATES = 200;
const TOO_FEW = "gives fewer than four distinct states, which cannot fix four noise parameters";

export const fitOptions = {
  fit: z
    .enum(["weighted", "lane"])
    .default("weighted")
    .describe("weighted: by each state's variance, leaving out bad states. lane: unweighted, with all states"),
};

const reflection = z.strictObject({ magnitude: z.number().min(0).max(0.95), angle: degrees });
const position = z.strictObject({ carriage: z.int().min(0), probe: z.int().min(0) });

export const pullOptions = {
  sources: z
    .enum(["tuner", "terminations", "switch"])
    .default("tuner")
    .describe("What a bench drives the amplifier with: a tuner, terminations that the operator changes, or a switch"),
  strategy: z
    .enum(["swept", "per-frequency"])
    .optional()
    .describe("swept: one set of states for the band. per-frequency: tuned anew at each frequency. A tuner needs it"),
  states: z
    .union([
      z.int().min(FEWEST_STATES, TOO_FEW).max(MOST_STATES),
      z.array(reflection).max(MOST_STATES),
      z.array(position).max(MOST_STATES),
    ])
    .default(15)
    .describe("How many tuner states to choose, or a list of them, as reflections or as motor positions"),
  maxGamma: z.number().positive().max(0.95).default(0.8).describe("The largest |Γ| of a chosen state"),
  refine: z
    .union([z.boolean(), z.int().min(0).max(50)])
    .default(false)
    .describe("How many states a second pass adds where they reduce the uncertainty most; true is 4"),
  ...fitOptions,
  ...receiverOptions,
  ...deviceOptions,
};

export const singleReceiverOptions = {
  ...pullOptions,
  technique: z
    .enum(["cold-source", "y-factor"])
    .default("cold-source")
    .describe("What the bench puts on the tuner's load side: a matched load, or a noise source that it switches"),
};

export const differentialOptions = {
  ...pullOptions,
  cascade: z
    .enum(["computed", "measured"])
    .optional()
    .describe("The S-parameters of tuner plus amplifier. Left out, they are computed unless a state gives them"),
  correlation: z
    .enum(["inferred", "measured"])
    .default("inferred")
    .describe("Of the outputs' noise: inferred from their powers, with a bias, or measured by coherent receivers"),
  outputMismatch: z
    .enum(["per-port", "coupled"])
    .default("coupled")
    .describe("With inferred correlation. coupled: with S34 and S43. per-port: each output by itself"),
  crossOutputs: z
    .boolean()
    .default(true)
    .describe("With measured correlation, also read with the outputs crossed. Without that, its phase is assumed"),
  ...coherentOptions,
};
