import type { Dataset } from "../analysis/dataset.js";
import { spursAmong } from "../analysis/spurs.js";
import type { StoredReading } from "../contracts/reading.js";
import { groupsOf, stretchesOf } from "../readings/channels.js";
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

/** The recipe's band of the sweep or of the readings, with neighbouring channels averaged if it asks. */
function gridOf(
  recipe: Recipe,
  readings: ReadingSet,
  knownHz?: Float64Array,
): Pick<Dataset, "frequencyHz" | "averaged"> {
  const { average = 1, spurs } = recipe.common;
  const stretches = stretchesOf(knownHz && average === 1 ? knownHz : frequenciesOf(recipe, readings), recipe);
  const bandHz = Float64Array.from(stretches.flat());
  if (average === 1) return { frequencyHz: bandHz };
  if (missingFrom({ recipe, readings }).length > 0) {
    const remedy = "On a bench, raise `detectorTime`, or average afterwards with `noisewave reanalyze`";
    throw recipe.file.error(["average"], `needs all the readings in \`data\`. ${remedy}`);
  }
  const leftOut = spursAmong({ recipe, readings }, spurs === "leave-out" ? readings.names : [], bandHz);
  const clean = stretches.map((stretch) => stretch.filter((hertz) => !leftOut.has(hertz)));
  const groups = groupsOf(clean, average);
  if (groups.size > 0) return { frequencyHz: Float64Array.from(groups.keys()), averaged: { bandHz, groups } };
  const most = Math.max(...clean.map(({ length }) => length));
  throw recipe.file.error(["average"], `is more than the ${most} neighbouring channels that the band has`);
}

/** `knownHz` are the frequencies of a stored run. With `average` they are no channels, and are found again. */
export function datasetOf(recipe: Recipe, stored: Iterable<StoredReading>, knownHz?: Float64Array): Dataset {
  const readings = new ReadingSet(stored);
  const grid = gridOf(recipe, readings, knownHz);
  const empty = recipe.limits.findIndex((limit) => pointsInBand(grid.frequencyHz, limit).length === 0);
  if (empty >= 0)
    throw recipe.file.error(["limits", empty], "has no measured frequency in its band: check `from` and `to`");
  return { recipe, readings, ...grid };
}
