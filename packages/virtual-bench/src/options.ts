import { duration, temperature } from "@noisewave/core";
import { InputError } from "@noisewave/rf";
import { z } from "zod";
import { faultOptions } from "./faults.js";
import { flawOptions } from "./flaw-options.js";
import { conflicts, instrumentOptions } from "./instruments/options.js";

/** The built-in amplifiers, and how many ports each has. */
export const AMPLIFIERS = {
  "uhf-high-cmrr": 4,
  "uhf-low-cmrr": 4,
  "uhf-noisy-tail": 4,
  "s-band": 4,
  "uhf-two-port": 2,
  "s-band-two-port": 2,
  "uhf-single-input": 3,
  "uhf-single-output": 3,
} as const;
export type AmplifierName = keyof typeof AMPLIFIERS;

export const TRANSPORTS = ["socket", "vxi11", "hislip"] as const;
export type Transport = (typeof TRANSPORTS)[number];

const path = z.string().min(1);
const names = Object.keys(AMPLIFIERS) as AmplifierName[];

const dut = z.union([z.enum(names), z.strictObject({ s: path, noise: path.optional() })], {
  error: `write one of ${names.join(", ")}, or files as in { s: amp.s4p, noise: amp.noise.csv }`,
});

const fixture = z.union([path, z.strictObject({ file: path, temperature: temperature.optional() })], {
  error: "write a Touchstone file, or { file: cable.s2p, temperature: 300 K }",
});
const fixtureSide = z.union([z.array(fixture).min(1).max(2), fixture], {
  error:
    "write a Touchstone file, or { file: cable.s2p, temperature: 300 K }, or a list with one of these for each path",
});

const hybrid = z.union([z.enum(["thesis", "ideal", "quadrature"]), z.strictObject({ file: path })]);
const hybrids = z.union(
  [hybrid, z.strictObject({ input: hybrid.default("thesis"), output: hybrid.default("thesis") })],
  {
    error: "write thesis, ideal, quadrature (90°) or { file: hybrid.s3p }, or one of these each as input and output",
  },
);

const own = z.strictObject({
  dut: dut.optional().describe("The amplifier. Default: the built-in one for the sweep's band"),
  units: z.record(z.string(), dut).optional().describe("Other amplifiers, for the runs with these serial numbers"),
  seed: z.int().default(1),
  speed: z.number().min(0).default(0).describe("0: no waiting; 1: real time; 10: ten times faster"),
  ambient: temperature.optional().describe("The room's temperature. Default: the run's"),
  ...instrumentOptions,
  tuner: z
    .strictObject({
      firmware: z.enum(["rabbit", "stm32"]).default("rabbit"),
      controllers: z.literal([1, 2]).default(2),
      lacks: z
        .array(z.enum(["init-query", "status-line"]))
        .optional()
        .describe("What the maker's manual does not promise"),
    })
    .refine(({ firmware, lacks }) => firmware === "rabbit" || !lacks?.includes("status-line"), {
      path: ["lacks"],
      error: "an stm32 prints no Result line, so it cannot lack the status line too: choose rabbit",
    })
    .prefault({}),
  sampling: z.enum(["simultaneous", "in-turn"]).default("simultaneous"),
  errors: z.enum(["none", "typical", "realistic"]).default("none").describe("Systematic errors, drawn for each seed"),
  flaws: flawOptions.optional().describe("Flaws of a stated size, whatever `errors` is"),
  fixtures: z.strictObject({ before: fixtureSide.optional(), after: fixtureSide.optional() }).default({}),
  hybrids: hybrids.default("thesis"),
  faults: z.array(faultOptions).default([]),
});

const DEFAULTS: Record<string, unknown> = own.parse({});

export const virtualOptions = own
  .extend({
    transport: z.enum(TRANSPORTS).default("socket"),
    timeout: duration.optional().describe("Passed to the drivers"),
    connect: z
      .string()
      .regex(/^127\.0\.0\.1:\d{1,5}$/, "write the address that `noisewave bench serve` printed, as 127.0.0.1:PORT")
      .optional()
      .describe("The control port of a bench that is already being served"),
  })
  .check(({ value, issues }) => {
    for (const [key, message] of conflicts(value)) issues.push({ code: "custom", message, input: value, path: [key] });
    if (!value.connect) return;
    for (const key of own.keyof().options) {
      if (JSON.stringify(value[key]) === JSON.stringify(DEFAULTS[key])) continue;
      const message = "has no effect beside `connect`: give it to the bench that is being served";
      issues.push({ code: "custom", message, input: value[key], path: [key] });
    }
  });

/** As a bench file writes them. */
export type VirtualOptions = z.input<typeof virtualOptions>;
export type Options = z.output<typeof virtualOptions>;

export function parsed<Schema extends z.ZodType>(schema: Schema, written: unknown): z.output<Schema> {
  const { data, error } = schema.safeParse(written);
  if (!error) return data;
  const [{ path, message }] = error.issues;
  throw new InputError(`${["virtual", ...path].join(".")}: ${message}`);
}
