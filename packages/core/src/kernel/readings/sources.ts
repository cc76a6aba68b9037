import { z } from "zod";
import { resistance } from "../recipes/quantities.js";

export const filePath = z
  .string()
  .min(1)
  .refine(
    (path) => !/\p{Cc}/u.test(path),
    "holds a control character: put a Windows path in 'single quotes', or use /",
  );

/** `name.ext`, or `{ file: name.ext, … }` with these options. */
export function fileSource<Shape extends z.ZodRawShape>(shape: Shape) {
  const full = z.strictObject({ file: filePath, encoding: z.string().optional(), ...shape });
  return z.union([filePath.transform((file) => ({ file }) as z.output<typeof full>), full]);
}

/** How to read a table whose header does not say. */
export const tableOptions = {
  columns: z.array(z.union([z.string(), z.int().min(1)])).optional(),
  frequencyUnit: z.string().optional(),
  decimal: z.enum([".", ","]).optional(),
};

/** How to read the levels in a table. */
export const traceOptions = {
  unit: z.string().optional(),
  impedance: resistance.optional().describe("Across which a voltage stands"),
  ignoreSettings: z
    .array(z.enum(["rbw", "offset", "attenuation", "preamplifier"]))
    .optional()
    .describe("Settings in the header that may differ from other files'"),
};

/** How to read a network's matrix. */
export const matrixOptions = {
  reference: z.union([z.literal("comments"), resistance, z.array(resistance)]).optional(),
  modes: z.string().optional(),
  rn: z.enum(["ohms", "normalised"]).optional(),
};

/** A recipe's `files`. */
export const sharedFileOptions = z.strictObject({
  encoding: z.string().optional(),
  ...tableOptions,
  frequencyUnit: z
    .string()
    .regex(/^[kmgt]?hz$/i, "must be Hz, kHz, MHz, GHz or THz")
    .optional(),
  ...traceOptions,
  ...matrixOptions,
});

const port = z.int().min(1);

export const portMap = z.union([z.array(port), z.record(z.string(), z.union([port, z.array(port)]))]);
