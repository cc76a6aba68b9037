import type { ReadingSet } from "../readings/reading-set.js";
import { leafAt } from "../readings/tree.js";
import type { Recipe } from "../recipes/recipe.js";

/** All that an analysis depends on. */
export interface Dataset {
  recipe: Recipe;
  readings: ReadingSet;
  frequencyHz: Float64Array;
  /** With `average`: all the channels of the band, and those behind each of `frequencyHz`. */
  averaged?: { bandHz: Float64Array; groups: ReadonlyMap<number, Float64Array> };
}

/** The room's temperature: as stated, or with `ambient: measured` its mean while the device's noise was read. */
export function ambientOf({ recipe, readings }: Dataset): number {
  if (recipe.common.ambient !== "measured") return recipe.ambientK;
  const measured = readings.all.filter(({ origin }) => origin.source === "bench");
  const ofDevice = measured.filter(({ name }) => leafAt(recipe.method.readings, name)?.setsFrequencies);
  const chosen = ofDevice.length > 0 ? ofDevice : measured.slice(-1);
  if (chosen.length === 0) return recipe.ambientK;
  return chosen.reduce((sum, { origin }) => sum + origin.ambientK, 0) / chosen.length;
}
