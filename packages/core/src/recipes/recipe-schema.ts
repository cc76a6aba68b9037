import { z } from "zod";
import type { Method } from "../contracts/method.js";
import type { ReadingSpec, ReadingSpecs } from "../contracts/reading-spec.js";
import { portMap } from "../readings/sources.js";
import {
  decibels,
  degrees,
  duration,
  frequency,
  percentage,
  temperature,
  temperatureDifference,
} from "./quantities.js";

export const MAX_SWEEP_POINTS = 100_001;

const RUN_REFERENCE = /^run: ?(\S+)$/;

/** The ID in `run:ID`, which YAML reads as a key when a space follows the colon. */
export function referencedRun(source: unknown): string | undefined {
  if (typeof source === "string") return RUN_REFERENCE.exec(source)?.[1];
  const { run } = (source ?? {}) as { run?: unknown };
  return typeof run === "string" && Object.keys(source as object).length === 1 ? run : undefined;
}

const runReference = z.union([
  z.string().regex(RUN_REFERENCE, "must name an earlier run, as in run:last"),
  z.strictObject({ run: z.string() }),
]);

const sweep = z
  .strictObject({
    start: frequency,
    stop: frequency,
    points: z.int().min(1).max(MAX_SWEEP_POINTS),
    spacing: z.enum(["linear", "log"]).default("linear"),
  })
  .refine(({ start, stop, points }) => (points === 1 ? start === stop : stop - start >= points - 1), {
    message: "must have `stop` above `start`, by 1 Hz a point or more, or equal to it for one point",
  });

const size = decibels.refine((db) => db >= 0, "cannot be negative");

const uncertainty = z.strictObject({
  trials: z.int().min(100).max(100_000).default(1000),
  seed: z.int().default(1),
  radiometer: percentage.optional(),
  sourcePower: size.optional(),
  receiverPower: size.optional(),
  noiseBandwidth: percentage.optional(),
  reflection: z.number().min(0).max(0.5).optional(),
  transmission: size.optional(),
  transmissionPhase: degrees.optional(),
  traceNoise: z.number().min(0).max(0.5).optional(),
  ambient: temperatureDifference.optional(),
  enr: size.optional(),
  tunerRepeatability: z.number().min(0).max(0.5).optional(),
  connectors: size.optional(),
});

const bound = z.union([z.number(), z.string()]).optional();

const limit = z.strictObject({
  column: z.string(),
  min: bound,
  max: bound,
  from: frequency.optional(),
  to: frequency.optional(),
});

/** The keys of every recipe. */
export const commonKeys = {
  $schema: z.string().optional(),
  method: z.string(),
  title: z.string().optional().describe("A line for the report"),
  tags: z
    .record(z.string(), z.union([z.string(), z.number()]))
    .default({})
    .describe("Such as the device's serial and lot"),
  ambient: temperature.optional().describe("The room's temperature"),
  sweep: z
    .union([sweep, z.array(frequency).min(1).max(MAX_SWEEP_POINTS)])
    .optional()
    .describe("The frequencies to measure"),
  ifBandwidth: frequency.optional().describe("IF bandwidth of noise readings; 1 MHz if left out"),
  detectorTime: duration.optional().describe("Averaging time a point; 50 ms if left out"),
  noiseBandwidth: frequency.optional().describe("Noise bandwidth of traces from files, over all sidebands"),
  ports: portMap.optional().describe("The device's ports in its file"),
  reuse: runReference.optional().describe("An earlier run whose calibration to take"),
  maxCalibrationAge: duration.prefault("24 h").describe("Older readings bring a warning"),
  uncertainty: z
    .union([uncertainty, z.literal(["off", false])])
    .prefault({})
    .describe("Standard uncertainties that override the defaults, or off"),
  limits: z.array(limit).default([]).describe("Bounds on columns, by band"),
};

export type CommonKeys = z.output<z.ZodObject<typeof commonKeys>>;

function sourceSchema(spec: ReadingSpec): z.ZodType {
  if ("members" in spec) return z.union([dataSchema(spec.members), runReference]).describe(spec.about);
  if ("item" in spec) return z.union([sourceSchema(spec.item), z.array(sourceSchema(spec.item))]).describe(spec.about);
  return (spec.leaf.file ? z.union([spec.leaf.file.schema, runReference]) : runReference).describe(spec.about);
}

const dataSchema = (specs: ReadingSpecs) =>
  z.strictObject(
    Object.fromEntries(Object.entries(specs).map(([name, spec]) => [name, sourceSchema(spec).optional()])),
  );

/** A JSON Schema of a method's recipes, for editors and forms. */
export function recipeJsonSchema(method: Method): Record<string, unknown> {
  const { method: _, ambient, ...common } = commonKeys;
  const schema = z.strictObject({
    method: z.literal(method.name),
    ambient: method.usesAmbient === false ? ambient : temperature.describe("The room's temperature"),
    ...common,
    ...method.options,
    data: dataSchema(method.readings).optional().describe("Readings that exist already; the bench measures the rest"),
  });
  return z.toJSONSchema(schema, { io: "input", unrepresentable: "any" });
}
