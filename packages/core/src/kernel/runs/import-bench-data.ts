// A bench file's `data` describes the bench once, for every recipe that runs on it.
import type { StoredReading } from "../contracts/reading.js";
import type { Scope } from "../plugins/scope.js";
import { rootOf } from "../readings/tree.js";
import type { BenchFile } from "../recipes/bench-file.js";
import { parseData } from "../recipes/data-sources.js";
import type { FileReader } from "../recipes/files.js";
import type { Recipe } from "../recipes/recipe.js";
import { suggest } from "../recipes/suggest.js";
import { importFiles } from "./import-files.js";

/** A key that this method lacks may be another's, but one that no method has is a slip. */
async function refuseUnknownKeys({ file, data }: BenchFile, recipe: Recipe, scope: Scope): Promise<void> {
  const foreign = Object.keys(data).filter((key) => !recipe.method.readings[key]?.calibration);
  if (foreign.length === 0) return;
  const known = (await scope.all("methods")).flatMap(({ readings }) =>
    Object.keys(readings).filter((key) => readings[key].calibration),
  );
  const unknown = foreign.find((key) => !known.includes(key));
  if (unknown)
    throw file.error(
      ["data", unknown],
      `is no reading that describes a bench. ${suggest(unknown, [...new Set(known)])}`,
    );
}

/** The bench's readings that the method takes, and that the run does not have from its recipe or from an earlier run. */
export async function importBenchData(
  bench: BenchFile,
  recipe: Recipe,
  taken: readonly StoredReading[],
  { scope, id, read }: { scope: Scope; id: string; read: FileReader },
): Promise<StoredReading[]> {
  await refuseUnknownKeys(bench, recipe, scope);
  const { file, provider } = bench;
  const { readings } = recipe.method;
  const wanted = Object.entries({ ...provider?.definition.data?.(provider.options), ...bench.data }).filter(
    ([key]) => readings[key]?.calibration && !taken.some(({ name }) => rootOf(name) === key),
  );
  const data = parseData(file, readings, Object.fromEntries(wanted));
  const fromRun = data.find((entry) => "run" in entry);
  if (fromRun) throw file.error(fromRun.path, "cannot name a run in a bench file: give that in the recipe");
  return importFiles({ ...recipe, file, data }, id, read);
}
