import { z } from "zod";
import type { Hook } from "../contracts/hook.js";
import type { Influence } from "../contracts/influence.js";
import type { Method } from "../contracts/method.js";
import type { ReadingSpec, ReadingSpecs } from "../contracts/reading-spec.js";
import { filePath, portMap, sharedFileOptions } from "../readings/sources.js";
import { bandKeys } from "./band-keys.js";
import { duration, frequency, temperature } from "./quantities.js";
import { uncertaintySchema } from "./uncertainty-keys.js";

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

const bound = z.union([z.number(), z.string()]).optional();

const limit = z.strictObject({
  column: z.string(),
  min: bound,
  max: bound,
  from: frequency.optional(),
  to: frequency.optional(),
});

const ambient = z
  .union([temperature, z.literal("measured")])
  .describe("The room's temperature, or measured for a bench with a thermometer");

/** The keys of every recipe. No method may have an option of one of these names, so this list cannot grow. */
export const reservedKeys = {
  $schema: z.string().optional(),
  method: z.string(),
  title: z.string().optional().describe("A line for the report"),
  tags: z
    .record(z.string(), z.union([z.string(), z.number()]))
    .default({})
    .describe("Such as the device's serial and lot"),
  ambient: ambient.optional(),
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
  uncertainty: uncertaintySchema([]),
  limits: z.array(limit).default([]).describe("Bounds on columns, by band"),
};

/** Further keys of every recipe. A method's own option of the same name takes their place. */
const yieldingKeys = {
  files: sharedFileOptions.optional().describe("Options for all the files in `data` that they concern"),
  ...bandKeys,
  readings: filePath.optional().describe("The readings.json that --out wrote, in place of `data`"),
  acceptance: z
    .enum(["guard-band", "simple"])
    .optional()
    .describe(
      "guard-band, the default, passes a point if its whole interval is within the limit; simple if its value is",
    ),
};

export type CommonKeys = z.output<z.ZodObject<typeof reservedKeys & typeof yieldingKeys>>;

/** The plugins' contributions that bring recipe keys. */
export interface RecipeExtensions {
  influences: readonly Influence[];
  hooks: readonly Hook[];
}

/** Every key of a method's recipes but `data` and its own. */
export function commonKeys(method: Method, { influences, hooks }: RecipeExtensions): z.ZodRawShape {
  const further = [yieldingKeys, ...hooks.map(({ options = {} }) => options)].flatMap((shape) => Object.entries(shape));
  return {
    ...reservedKeys,
    uncertainty: uncertaintySchema(influences),
    ...Object.fromEntries(further.filter(([key]) => !(key in reservedKeys || key in method.options))),
  };
}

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
export function recipeJsonSchema(method: Method, extensions: RecipeExtensions): Record<string, unknown> {
  const { method: _, ambient: __, ...common } = commonKeys(method, extensions);
  const schema = z.strictObject({
    method: z.literal(method.name),
    ambient: method.usesAmbient === false ? ambient.optional() : ambient,
    ...common,
    ...method.options,
    data: dataSchema(method.readings).optional().describe("Readings that exist already; the bench measures the rest"),
  });
  return z.toJSONSchema(schema, { io: "input", unrepresentable: "any" });
}
