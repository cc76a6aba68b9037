import { z } from "zod";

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

const port = z.int().min(1);

export const portMap = z.union([z.array(port), z.record(z.string(), z.union([port, z.array(port)]))]);
