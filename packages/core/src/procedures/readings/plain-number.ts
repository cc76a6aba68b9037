// A value in `data` in place of a file, as in `enr: 15.2 dB`.
import { z } from "zod";
import { decibels } from "../../kernel/recipes/quantities.js";

/** The grid of a reading that is the same at every frequency. */
export const EVERY_FREQUENCY = Float64Array.of(0, Number.MAX_SAFE_INTEGER);

const LOOKS_LIKE_DB = /^\s*[-+−]?[\d.,]+\s*(dB)?\s*$/i;

/** Decibels within `range`, or else what `others` take. Text that looks like a value is never taken for a file's name. */
export function decibelsOr<Others extends z.ZodType>(range: z.ZodNumber, others: Others) {
  return z.union([z.preprocess(withoutValues, others), decibels.pipe(range)]);
}

const withoutValues = (given: unknown): unknown =>
  typeof given === "string" && LOOKS_LIKE_DB.test(given) ? undefined : given;
