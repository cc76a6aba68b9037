import { fromDb, productOf } from "@noisewave/rf";
import { defineInfluence } from "../kernel/contracts/influence.js";
import type { StageContext } from "../kernel/contracts/stage.js";
import { decibels } from "../kernel/recipes/quantities.js";
import { eachTrial } from "./draws.js";

export const sizeDb = decibels.refine((db) => db >= 0, "cannot be negative");

/** Errors of the noise figure that the user knows of and names, as in `extra: { cables: 0.02 dB }`. */
export const extraTerms = defineInfluence({
  name: "extra",
  label: "Extra term",
  sizes: {},
  terms: { key: "extra", schema: sizeDb },
  advice: "It is the recipe's own, under `uncertainty.extra`.",
});

/** A noise factor with each of the recipe's extra terms drawn. All the noise factors of a trial get the same draws. */
export function withExtraTerms(factor: Float64Array, { errors }: StageContext): Float64Array {
  const terms = errors ? Object.entries(extraTerms.sizesIn(errors)) : [];
  if (!errors || terms.length === 0) return factor;
  const drawn = terms.map(([name, db]) => ({ db, draws: errors.shared(name) }));
  const ratio = eachTrial(errors, (t) => fromDb(drawn.reduce((sum, { db, draws }) => sum + db * draws[t], 0)));
  return productOf(factor, ratio);
}
