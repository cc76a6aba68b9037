import { analyseAtOnce, partialResult } from "../analysis/analyse.js";
import type { DocumentInput } from "../recipes/files.js";
import { parseRecipe } from "../recipes/recipe.js";
import { variantsOf } from "../series/variations.js";
import { roleFor } from "./bench.js";
import { checkSettings } from "./compatibility.js";
import type { Plan } from "./events.js";
import { newRunId } from "./find-run.js";
import { missingFrom } from "./missing.js";
import { prepareNewRun } from "./prepare.js";
import { Schedule } from "./schedule.js";
import type { Workspace } from "./workspace.js";

/** Checks all that can be checked without an instrument, and gives the steps. Of a sweep of conditions, its first run's. */
export async function dryRun(workspace: Workspace, recipe: DocumentInput, bench?: DocumentInput): Promise<Plan> {
  const scope = workspace.scope();
  const variants = variantsOf(await parseRecipe(await workspace.recipe(recipe), scope));
  const { dataset, benchFile, run } = await prepareNewRun(
    { workspace, scope, id: newRunId() },
    variants[0].recipe,
    bench,
  );
  const schedule =
    benchFile || missingFrom(dataset).length > 0 ? await Schedule.of(dataset, scope) : Schedule.empty(dataset);
  if (schedule.left.length > 0) checkSettings(schedule, run.id);
  partialResult(analyseAtOnce(dataset, schedule.left));
  if (benchFile && !benchFile.provider) {
    const needs = schedule.left.flatMap((step) => schedule.needsOf(step));
    for (const need of needs) roleFor(benchFile, benchFile.instruments, need);
  }
  return { ...schedule.describe(), ...(variants.length > 1 && { runs: variants.length }) };
}
