// The two ways to a series: from a recipe, and from a stored run.
import { InputError } from "@noisewave/rf";
import type { RunRecord } from "../contracts/store.js";
import type { DocumentInput } from "../recipes/files.js";
import { parseRecipe } from "../recipes/recipe.js";
import { newRunId } from "../runs/find-run.js";
import type { Workspace } from "../runs/workspace.js";
import { checkSerials, type SeriesOptions, type SeriesSetting } from "./series.js";
import { variantsOf } from "./variations.js";

export async function newSeries(
  workspace: Workspace,
  input: DocumentInput,
  { bench, lot, serials = [], tags }: SeriesOptions & { bench?: DocumentInput },
): Promise<SeriesSetting> {
  if (lot?.trim() === "") throw new InputError("A lot needs a name.");
  if (lot === undefined && serials.length > 0) throw new InputError("Serial numbers need a lot: give its name too.");
  checkSerials(serials);
  const scope = workspace.scope();
  const recipe = await workspace.recipe(input);
  const variants = variantsOf(await parseRecipe(recipe, scope));
  if (bench === undefined && (lot !== undefined || variants.length > 1))
    throw new InputError(
      `A ${lot === undefined ? "sweep of conditions" : "lot"} is measured on a bench: give \`--bench FILE\` or \`--bench virtual\`.`,
    );
  const benchDocument = bench === undefined ? undefined : (await workspace.bench(bench, scope)).file.document;
  return { id: newRunId(), lot, serials, tags, recipe, variants, bench: benchDocument };
}

/** Undefined if the run is of no series. */
export async function storedSeries(
  workspace: Workspace,
  run: RunRecord,
  bench?: DocumentInput,
): Promise<SeriesSetting | undefined> {
  const { series, tags } = run;
  if (!series || run.parent) return undefined;
  const lot = tags.family === series.id ? undefined : tags.lot;
  const siblings = await (await workspace.store()).listRuns({
    tags: lot === undefined ? { family: series.id } : { lot },
  });
  const plan = siblings.find((each) => each.series?.id === series.id && each.series.plan)?.series?.plan;
  if (!plan) return undefined;
  return { ...(await newSeries(workspace, plan.recipe, { ...plan, lot, bench: bench ?? run.bench })), id: series.id };
}
