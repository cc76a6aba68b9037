// The ways to start the engine: a recipe, a run that is not finished, a second try, and a finished run with changed options.
import { userInfo } from "node:os";
import { InputError } from "@noisewave/rf";
import type { Dataset } from "../analysis/dataset.js";
import type { StoredReading } from "../contracts/reading.js";
import type { RunBundle, RunRecord } from "../contracts/store.js";
import { importExported } from "../export/exported-readings.js";
import type { Scope } from "../plugins/scope.js";
import type { BenchFile } from "../recipes/bench-file.js";
import type { DocumentInput } from "../recipes/files.js";
import { parseRecipe } from "../recipes/recipe.js";
import { variationsOf } from "../series/variations.js";
import { findRun, findStoredRun } from "./find-run.js";
import { importBenchData } from "./import-bench-data.js";
import { importFiles } from "./import-files.js";
import { importRuns } from "./import-runs.js";
import { datasetOf } from "./missing.js";
import { toReplace } from "./redo.js";
import { type RecipeChanges, reviseDocument, reviseReadings } from "./revise.js";
import { sortTakes } from "./takes.js";
import type { Workspace } from "./workspace.js";

/** All that the engine starts from. */
export interface PreparedRun {
  dataset: Dataset;
  run: RunRecord;
  /** True when the run is in the store already. */
  resumed: boolean;
  /** What a new run starts with in the store, if that is more than its dataset. */
  copied?: StoredReading[];
  benchFile?: BenchFile;
}

/** Where a run takes place, and its ID. */
export interface Surroundings {
  workspace: Workspace;
  scope: Scope;
  id: string;
}

/** A container's user may have no name. */
function userName(): string | undefined {
  try {
    return userInfo().username;
  } catch {
    return undefined;
  }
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
    user: userName(),
  };
}

export async function prepareNewRun(
  { workspace, scope, id }: Surroundings,
  input: DocumentInput,
  bench?: DocumentInput,
  tags?: Record<string, string>,
): Promise<PreparedRun> {
  const recipe = await parseRecipe(await workspace.recipe(input), scope);
  const [variation] = variationsOf(recipe);
  if (variation)
    throw recipe.file.error(
      variation.path,
      "is a list, so the recipe is several runs. `noisewave run --bench` does them all; in a script, use `lab.series`",
    );
  const benchFile = bench === undefined ? undefined : await workspace.bench(bench, scope);
  const { read } = workspace;
  const readings = [
    ...(await importExported(recipe, read)),
    ...(await importFiles(recipe, id, read)),
    ...(await importRuns(recipe, () => workspace.store())),
  ];
  const ofBench = benchFile ? await importBenchData(benchFile, recipe, readings, { scope, id, read }) : [];
  const dataset = datasetOf(recipe, [...readings, ...ofBench]);
  return { dataset, run: newRecord(id, dataset, tags), resumed: false, benchFile };
}

/** A run that comes of another has its place in the series. */
const seriesOf = ({ series }: RunRecord) => series && { ...series, plan: undefined };

async function reopen(
  { workspace, scope }: Surroundings,
  { run, readings }: RunBundle,
  bench?: DocumentInput,
): Promise<PreparedRun> {
  const dataset = datasetOf(await parseRecipe(run.recipe, scope), readings, run.frequencyHz);
  dataset.readings.withdraw((run.replaced ?? []).filter(({ name, part }) => !dataset.readings.part(name, part)));
  const document = bench ?? run.bench;
  return { dataset, run, resumed: true, benchFile: document ? await workspace.bench(document, scope) : undefined };
}

export async function prepareResume(surroundings: Surroundings, bench?: DocumentInput): Promise<PreparedRun> {
  const bundle = await findRun(await surroundings.workspace.store(), surroundings.id);
  const { id, status } = bundle.run;
  if (status === "done") throw new InputError(`Run ${id} is finished. \`noisewave show ${id}\` shows it.`);
  return reopen(surroundings, bundle, bench);
}

/** An unfinished run goes on under its ID. A finished one never changes, so its second try is a copy under a new ID. */
export async function prepareRedo(
  surroundings: Surroundings,
  reference: string,
  names: readonly string[],
  bench?: DocumentInput,
): Promise<PreparedRun> {
  const { workspace, scope, id } = surroundings;
  const stored = await findStoredRun(await workspace.store(), reference);
  const old = stored.run;
  if (old.id === id && old.status === "done") throw new InputError(`Run ${id} has just finished. Try again.`);
  const { dataset, benchFile } = await reopen(surroundings, sortTakes(stored), bench);
  const gone = await toReplace(dataset, names, scope, Date.now());
  if (!benchFile) throw new InputError(`Run ${old.id} had no bench. Give \`--bench\` to measure a reading again.`);
  dataset.readings.withdraw(gone);
  const changes = { replaced: [...(old.replaced ?? []), ...gone], measured: false };
  if (old.id === id) return { dataset, benchFile, run: { ...old, ...changes }, resumed: true };
  const { instruments, simulated, tags } = old;
  const run = {
    ...newRecord(id, dataset, tags),
    ...changes,
    parent: old.id,
    series: seriesOf(old),
    instruments,
    simulated,
  };
  return { dataset, benchFile, run, resumed: false, copied: stored.readings };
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
  if (after.common.readings !== before.common.readings)
    throw after.file.error(["readings"], "cannot change in a new analysis: start a new run");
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
    run: {
      ...newRecord(id, dataset, tags),
      parent: run.id,
      series: seriesOf(run),
      instruments: run.instruments,
      simulated: run.simulated,
    },
    resumed: false,
  };
}
