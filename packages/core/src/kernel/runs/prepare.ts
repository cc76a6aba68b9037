// The three ways to start the engine: a recipe, a run that is not finished, and a finished run with changed options.
import { InputError } from "@noisewave/rf";
import type { Dataset } from "../analysis/dataset.js";
import type { RunRecord } from "../contracts/store.js";
import type { Scope } from "../plugins/scope.js";
import type { BenchFile } from "../recipes/bench-file.js";
import type { DocumentInput } from "../recipes/files.js";
import { parseRecipe } from "../recipes/recipe.js";
import { findRun } from "./find-run.js";
import { importBenchData } from "./import-bench-data.js";
import { importFiles } from "./import-files.js";
import { importRuns } from "./import-runs.js";
import { datasetOf } from "./missing.js";
import { type RecipeChanges, reviseDocument, reviseReadings } from "./revise.js";
import type { Workspace } from "./workspace.js";

/** All that the engine starts from. */
export interface PreparedRun {
  dataset: Dataset;
  run: RunRecord;
  /** True when the run is in the store already. */
  resumed: boolean;
  benchFile?: BenchFile;
}

/** Where a run takes place, and its ID. */
export interface Surroundings {
  workspace: Workspace;
  scope: Scope;
  id: string;
}

function newRecord(id: string, { recipe, frequencyHz }: Dataset, tags: Record<string, string> = {}): RunRecord {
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

export async function prepareNewRun(
  { workspace, scope, id }: Surroundings,
  input: DocumentInput,
  bench?: DocumentInput,
  tags?: Record<string, string>,
): Promise<PreparedRun> {
  const recipe = await parseRecipe(await workspace.recipe(input), scope);
  const benchFile = bench === undefined ? undefined : await workspace.bench(bench, scope);
  const { read } = workspace;
  const readings = [...(await importFiles(recipe, id, read)), ...(await importRuns(recipe, () => workspace.store()))];
  const ofBench = benchFile ? await importBenchData(benchFile, recipe, readings, { scope, id, read }) : [];
  const dataset = datasetOf(recipe, [...readings, ...ofBench]);
  return { dataset, run: newRecord(id, dataset, tags), resumed: false, benchFile };
}

export async function prepareResume(
  { workspace, scope, id }: Surroundings,
  bench?: DocumentInput,
): Promise<PreparedRun> {
  const { run, readings } = await findRun(await workspace.store(), id);
  if (run.status === "done") throw new InputError(`Run ${run.id} is finished. \`noisewave show ${run.id}\` shows it.`);
  const dataset = datasetOf(await parseRecipe(run.recipe, scope), readings, run.frequencyHz);
  const document = bench ?? run.bench;
  return { dataset, run, resumed: true, benchFile: document ? await workspace.bench(document, scope) : undefined };
}

export async function prepareReanalysis(
  { workspace, scope, id }: Surroundings,
  reference: string,
  changes: RecipeChanges,
): Promise<PreparedRun> {
  const parent = await findRun(await workspace.store(), reference);
  const { run } = parent;
  if (!run.measured) {
    throw new InputError(
      `Run ${run.id} does not have all its readings. Finish it with \`noisewave resume ${run.id}\`.`,
    );
  }
  const before = await parseRecipe(run.recipe, scope);
  const after = await parseRecipe(reviseDocument(run.recipe, changes), scope);
  const regridded = before.common.band || before.common.average || after.common.files;
  const dataset = datasetOf(
    after,
    await reviseReadings(parent, before, after, id, workspace.read),
    regridded ? undefined : (after.sweepHz ?? run.frequencyHz),
  );
  const retagged = Object.entries(after.tags).filter(([key, tag]) => before.tags[key] !== tag);
  const tags = { ...run.tags, ...Object.fromEntries(retagged) };
  return {
    dataset,
    run: { ...newRecord(id, dataset, tags), parent: run.id, instruments: run.instruments, simulated: run.simulated },
    resumed: false,
  };
}
