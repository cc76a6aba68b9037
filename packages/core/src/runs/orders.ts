// The three ways to start the engine: a recipe, a run that is not finished, and a finished run with changed options.
import { InputError } from "@noisewave/rf";
import type { Job } from "../analysis/job.js";
import type { RunRecord } from "../contracts/store.js";
import type { Scope } from "../plugins/scope.js";
import type { DocumentInput } from "../recipes/files.js";
import { parseRecipe } from "../recipes/recipe.js";
import type { Order } from "./engine.js";
import { findRun } from "./find-run.js";
import { importFiles } from "./import-files.js";
import { importRuns } from "./import-runs.js";
import { jobOf } from "./prepare.js";
import { type RecipeChanges, reviseDocument, reviseReadings } from "./revise.js";
import type { Workspace } from "./workspace.js";

export interface Ordering {
  workspace: Workspace;
  scope: Scope;
  id: string;
}

function newRecord(id: string, { recipe, frequencyHz }: Job, tags: Record<string, string> = {}): RunRecord {
  return {
    id,
    method: recipe.method.name,
    status: "running",
    createdAt: new Date().toISOString(),
    recipe: recipe.file.document,
    frequencyHz,
    versions: {},
    instruments: {},
    tags: { ...recipe.tags, ...tags },
    simulated: false,
    benchSeconds: 0,
  };
}

export async function orderRun(
  { workspace, scope, id }: Ordering,
  input: DocumentInput,
  bench?: DocumentInput,
  tags?: Record<string, string>,
): Promise<Order> {
  const recipe = await parseRecipe(await workspace.recipe(input), scope);
  const benchFile = bench === undefined ? undefined : await workspace.bench(bench, scope);
  const job = jobOf(recipe, [
    ...(await importFiles(recipe, id, workspace.read)),
    ...(await importRuns(recipe, () => workspace.store())),
  ]);
  return { job, run: newRecord(id, job, tags), resumed: false, benchFile };
}

export async function orderResume({ workspace, scope, id }: Ordering, bench?: DocumentInput): Promise<Order> {
  const { run, readings } = await findRun(await workspace.store(), id);
  if (run.status === "done") throw new InputError(`Run ${run.id} is finished. \`noisewave show ${run.id}\` shows it.`);
  const job = jobOf(await parseRecipe(run.recipe, scope), readings, run.frequencyHz);
  const document = bench ?? run.bench;
  return { job, run, resumed: true, benchFile: document ? await workspace.bench(document, scope) : undefined };
}

export async function orderReanalysis(
  { workspace, scope, id }: Ordering,
  reference: string,
  changes: RecipeChanges,
): Promise<Order> {
  const parent = await findRun(await workspace.store(), reference);
  const { run } = parent;
  if (!run.measured) {
    throw new InputError(
      `Run ${run.id} does not have all its readings. Finish it with \`noisewave resume ${run.id}\`.`,
    );
  }
  const before = await parseRecipe(run.recipe, scope);
  const after = await parseRecipe(reviseDocument(run.recipe, changes), scope);
  const job = jobOf(
    after,
    await reviseReadings(parent, before, after, id, workspace.read),
    after.sweepHz ?? run.frequencyHz,
  );
  const retagged = Object.entries(after.tags).filter(([key, tag]) => before.tags[key] !== tag);
  const tags = { ...run.tags, ...Object.fromEntries(retagged) };
  return {
    job,
    run: { ...newRecord(id, job, tags), parent: run.id, instruments: run.instruments, simulated: run.simulated },
    resumed: false,
  };
}
