import { type DriverContext, decibels, duration, type EnrTable, frequency } from "@noisewave/core";
import { readEnr } from "@noisewave/rf";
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

/** The bench file keys of whatever switches a noise source. */
export const noiseSourceOptions = {
  settling: duration.prefault("100 ms").describe("The wait after the noise source is switched"),
  enr: z
    .union([z.string().min(1), enrFile, enrRows], { error: 'give an ENR file, or rows such as ["1 GHz", "15.2 dB"]' })
    .optional()
    .describe("The noise source's ENR table: a file, or rows of frequency and ENR"),
};

export async function enrTable(
  enr: z.output<typeof noiseSourceOptions.enr>,
  context: Pick<DriverContext, "readFile">,
): Promise<EnrTable | undefined> {
  if (enr === undefined) return undefined;
  if (Array.isArray(enr))
    return { frequencyHz: Float64Array.from(enr, ([hertz]) => hertz), enrDb: Float64Array.from(enr, ([, db]) => db) };
  const { file, ...layout } = typeof enr === "string" ? { file: enr } : enr;
  const { warnings: _, ...table } = readEnr(await context.readFile(file), { name: file, ...layout });
  return table;
}
