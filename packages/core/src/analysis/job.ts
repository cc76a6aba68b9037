import type { ReadingSet } from "../readings/reading-set.js";
import type { Recipe } from "../recipes/recipe.js";

/** All that an analysis depends on. */
export interface Job {
  recipe: Recipe;
  readings: ReadingSet;
  frequencyHz: Float64Array;
}
