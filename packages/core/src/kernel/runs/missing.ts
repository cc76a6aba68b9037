import type { Dataset } from "../analysis/dataset.js";
import type { StoredReading } from "../contracts/reading.js";
import { ReadingSet } from "../readings/reading-set.js";
import { leafAt, missingReadings, withParents } from "../readings/tree.js";
import type { Recipe } from "../recipes/recipe.js";
import { pointsInBand } from "../results/verdict.js";

export const missingFrom = (
  { recipe, readings }: Pick<Dataset, "recipe" | "readings">,
  coming: Iterable<string> = [],
): string[] => missingReadings(recipe.method.readings, withParents([...readings.names, ...coming]));

/** Names what a recipe lacks, with `remedy` as the other way to get it. */
export function missingError({ file, method }: Recipe, missing: readonly string[], remedy: string): Error {
  const about = (name: string) => leafAt(method.readings, name)?.about ?? method.readings[name]?.about;
  const names = missing.slice(0, 6).map((name) => (about(name) ? `${name} (${about(name)})` : name));
  const more = missing.length > names.length ? ` and ${missing.length - names.length} more` : "";
  return file.error(["data"], `has no ${names.join(", ")}${more}. Name a file for each${remedy}`);
}

function frequenciesOf(recipe: Recipe, readings: ReadingSet): Float64Array {
  if (recipe.sweepHz) return recipe.sweepHz;
  const primary = readings.names.find((name) => leafAt(recipe.method.readings, name)?.setsFrequencies);
  const missing = missingFrom({ recipe, readings });
  const fallback = missing.length === 0 ? readings.all.find(({ reading }) => reading.frequencyHz) : undefined;
  const frequencyHz = (primary ? readings.get(primary) : fallback)?.reading.frequencyHz;
  if (frequencyHz) return frequencyHz;
  if (recipe.data.length > 0 && missing.length > 0)
    throw missingError(recipe, missing, ", or give a `sweep` and a bench to measure them");
  throw recipe.file.error(
    ["sweep"],
    "is missing: give it as in `{ start: 100 MHz, stop: 500 MHz, points: 41 }`, or name files in `data`",
  );
}

export function datasetOf(recipe: Recipe, stored: Iterable<StoredReading>, knownHz?: Float64Array): Dataset {
  const readings = new ReadingSet(stored);
  const frequencyHz = knownHz ?? frequenciesOf(recipe, readings);
  const empty = recipe.limits.findIndex((limit) => pointsInBand(frequencyHz, limit).length === 0);
  if (empty >= 0)
    throw recipe.file.error(["limits", empty], "has no measured frequency in its band: check `from` and `to`");
  return { recipe, readings, frequencyHz };
}
