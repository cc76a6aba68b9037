import { InputError, type Warning } from "@noisewave/rf";
import { analyseAtOnce, partialResult } from "./analysis/analyse.js";
import type { Plugin } from "./contracts/plugin.js";
import type { Result } from "./contracts/result.js";
import type { RunBundle, RunFilter, RunRecord, Store } from "./contracts/store.js";
import type { Contributions } from "./plugins/tokens.js";
import type { DocumentInput } from "./recipes/files.js";
import { parseRecipe } from "./recipes/recipe.js";
import { type Comparison, compareResults } from "./results/compare.js";
import { withSafetyFirst } from "./results/json.js";
import { roleFor } from "./runs/bench.js";
import { checkSettings } from "./runs/compatibility.js";
import { type BenchDiagnosis, diagnoseBench } from "./runs/doctor.js";
import { Engine } from "./runs/engine.js";
import type { Plan } from "./runs/events.js";
import { findRun, newRunId } from "./runs/find-run.js";
import { type CallerOptions, type RunHandle, startRun } from "./runs/handle.js";
import { lockRun, withLiveness } from "./runs/locks.js";
import { datasetOf, missingFrom } from "./runs/missing.js";
import {
  type PreparedRun,
  prepareNewRun,
  prepareReanalysis,
  prepareResume,
  type Surroundings,
} from "./runs/prepare.js";
import { benchSecondsOf } from "./runs/recorder.js";
import type { RecipeChanges } from "./runs/revise.js";
import { Schedule } from "./runs/schedule.js";
import { INTERNAL, ownServices } from "./runs/services.js";
import { type LabOptions, Workspace } from "./runs/workspace.js";
import { type Budget, budgetOf } from "./uncertainty/budget.js";

export interface RunOptions extends CallerOptions {
  /** A bench provider's name such as `virtual`, a bench file's path, or its contents. */
  bench?: DocumentInput;
  /** Added to the recipe's. */
  tags?: Record<string, string>;
}

export type Catalogue = { [Kind in keyof Contributions]: Contributions[Kind][] } & {
  versions: Record<string, string>;
  problems: Warning[];
};

/** Plugins and a store, and all that can be done with them. A run is named by its ID, the start of it, or `last`. */
export class Lab {
  readonly #workspace: Workspace;

  /** The plugins in `first` come before those that it finds. The kernel brings none: not one operation or influence. */
  constructor(options: LabOptions = {}, first: readonly Plugin[] = []) {
    this.#workspace = new Workspace(options, first);
  }

  run(recipe: DocumentInput, options: RunOptions = {}): RunHandle {
    return this.#start(options, (surroundings) => prepareNewRun(surroundings, recipe, options.bench, options.tags));
  }

  /** Goes on with a run that is not finished: by default the newest such, on the bench that it had. */
  resume(run?: string, options: Omit<RunOptions, "tags"> = {}): RunHandle {
    const idOf = async () => {
      const found = run
        ? (await findRun(await this.store(), run)).run
        : (await (await this.store()).listRuns()).find(({ status }) => status !== "done");
      if (!found) throw new InputError(`${(await this.store()).location} has no run to resume.`);
      return found.id;
    };
    return this.#start(options, (surroundings) => prepareResume(surroundings, options.bench), idOf);
  }

  /** Analyses a run's readings again with a changed recipe, as a new run whose `parent` it is. */
  reanalyze(run: string, changes: RecipeChanges = {}, options: CallerOptions = {}): RunHandle {
    return this.#start(options, (surroundings) => prepareReanalysis(surroundings, run, changes));
  }

  /** Checks a recipe and its files, and gives the steps that a run would take. It touches no instrument and stores nothing. */
  async plan(recipe: DocumentInput, { bench }: Pick<RunOptions, "bench"> = {}): Promise<Plan> {
    const scope = this.#workspace.scope();
    const { dataset, benchFile, run } = await prepareNewRun(
      { workspace: this.#workspace, scope, id: newRunId() },
      recipe,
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
    return schedule.describe();
  }

  async runs(filter?: RunFilter): Promise<RunRecord[]> {
    const store = await this.store();
    const runs: RunRecord[] = [];
    for (const run of await store.listRuns(filter)) runs.push(await withLiveness(store, run));
    return runs;
  }

  /** A run with its readings and its result, which is partial if the run is not finished. It needs no plugin but the store's. */
  async show(run: string): Promise<RunBundle & { result: Result }> {
    const store = await this.store();
    const { run: stored, readings, result } = await findRun(store, run);
    const record = await withLiveness(store, stored);
    const empty = { complete: false, frequencyHz: record.frequencyHz, columns: {}, warnings: [] };
    const benchSeconds = record.status === "running" ? benchSecondsOf(record.id, readings) : record.benchSeconds;
    return withSafetyFirst({ run: { ...record, benchSeconds }, readings, result: result ?? empty });
  }

  /** What the uncertainty of a column is made of. By default the column is the first headline one. */
  async budget(run: string, column?: string): Promise<Budget> {
    const { run: record, readings, result } = await this.show(run);
    if (!result.complete) throw new InputError(`Run ${record.id} is not finished, so it has no budget.`);
    const recipe = await parseRecipe(record.recipe, this.#workspace.scope());
    return budgetOf(datasetOf(recipe, readings, record.frequencyHz), column);
  }

  async compare(first: string, second: string): Promise<Comparison & { runs: [RunRecord, RunRecord] }> {
    const [a, b] = [await this.show(first), await this.show(second)];
    return { runs: [a.run, b.run], ...compareResults(a.result, b.result) };
  }

  /** Sets tags on a stored run. Null removes one. */
  async tag(run: string, tags: Readonly<Record<string, string | null>>): Promise<RunRecord> {
    const store = await this.store();
    const { id } = (await findRun(store, run)).run;
    const lock = await lockRun(store, id, "noisewave tag");
    try {
      const { run: record } = await findRun(store, id);
      const merged = Object.entries({ ...record.tags, ...tags }).filter(
        (entry): entry is [string, string] => entry[1] !== null,
      );
      const tagged = { ...record, tags: Object.fromEntries(merged) };
      await store.updateRun(tagged);
      return tagged;
    } finally {
      await lock.release();
    }
  }

  /** Copies a run whole, with its readings and result, into another lab's store. */
  async copy(run: string, to: Lab): Promise<RunRecord> {
    const bundle = await findRun(await this.store(), run);
    await (await to.store()).addRun(bundle);
    return bundle.run;
  }

  /** Tries each instrument of a bench file. */
  doctor(
    bench: DocumentInput,
    { trace, signal }: Pick<CallerOptions, "trace" | "signal"> = {},
  ): Promise<BenchDiagnosis> {
    return diagnoseBench(this.#workspace, bench, trace, signal);
  }

  /** Loads every plugin. */
  async catalogue(): Promise<Catalogue> {
    const scope = this.#workspace.scope();
    return {
      methods: await scope.all("methods"),
      operations: await scope.all("operations"),
      instruments: await scope.all("instruments"),
      stores: await scope.all("stores"),
      benches: await scope.all("benches"),
      influences: await scope.all("influences"),
      hooks: await scope.all("hooks"),
      parts: await scope.all("parts"),
      simulators: await scope.all("simulators"),
      versions: scope.versions,
      problems: scope.problems,
    };
  }

  store(): Promise<Store> {
    return this.#workspace.store();
  }

  close(): Promise<void> {
    return this.#workspace.close();
  }

  #start(
    options: CallerOptions,
    prepare: (surroundings: Surroundings) => Promise<PreparedRun>,
    resumedId?: () => Promise<string>,
  ): RunHandle {
    const workspace = this.#workspace;
    return startRun(options, async (caller) => {
      const scope = workspace.scope();
      const id = resumedId ? await resumedId() : newRunId();
      // A new run's bad input is reported before a store is made. A resumed run is read only under its lock.
      const fresh = resumedId ? undefined : await prepare({ workspace, scope, id });
      const store = await workspace.store();
      const lock = await lockRun(store, id, `process ${process.pid}`);
      try {
        const prepared = fresh ?? (await prepare({ workspace, scope, id }));
        scope.provide(ownServices(store, caller, `run ${id}`));
        return await scope.container
          .registerInstance(INTERNAL.run, prepared)
          .registerInstance(INTERNAL.caller, caller)
          .registerInstance(INTERNAL.setting, workspace.setting(scope))
          .resolve(Engine)
          .execute();
      } finally {
        await lock.release().catch(() => {});
      }
    });
  }
}
