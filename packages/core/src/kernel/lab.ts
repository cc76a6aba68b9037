import { InputError, type Warning } from "@noisewave/rf";
import type { Plugin } from "./contracts/plugin.js";
import type { Result } from "./contracts/result.js";
import type { RunBundle, RunFilter, RunRecord, Store } from "./contracts/store.js";
import type { Contributions } from "./plugins/tokens.js";
import type { DocumentInput } from "./recipes/files.js";
import { parseRecipe } from "./recipes/recipe.js";
import { type Comparison, compareResults } from "./results/compare.js";
import { withSafetyFirst } from "./results/json.js";
import { summaryOf } from "./results/summary.js";
import { type BenchDiagnosis, diagnoseBench } from "./runs/doctor.js";
import { dryRun } from "./runs/dry-run.js";
import type { Plan } from "./runs/events.js";
import { findRun, findStoredRun } from "./runs/find-run.js";
import type { CallerOptions, RunHandle } from "./runs/handle.js";
import { launch } from "./runs/launch.js";
import { lockRun, withLiveness } from "./runs/locks.js";
import { datasetOf } from "./runs/missing.js";
import { prepareNewRun, prepareReanalysis, prepareRedo, prepareResume } from "./runs/prepare.js";
import { benchSecondsOf } from "./runs/recorder.js";
import type { RecipeChanges } from "./runs/revise.js";
import { type LabOptions, Workspace } from "./runs/workspace.js";
import { type Family, familyOf } from "./series/family.js";
import { newSeries, storedSeries } from "./series/find-series.js";
import { goesOnFrom, unfinishedOr } from "./series/going-on.js";
import { type Lot, lotOf } from "./series/lot.js";
import { memberLaunch } from "./series/member-launch.js";
import { openSeries, type Series, type SeriesOptions, type SeriesSetting } from "./series/series.js";
import type { Budget } from "./uncertainty/budget.js";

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
    return launch(this.#workspace, options, () => ({
      prepare: (surroundings) => prepareNewRun(surroundings, recipe, options.bench, options.tags),
    }));
  }

  /** Goes on with a run that is not finished: by default the newest such, on the bench that it had. */
  resume(run?: string, options: Omit<RunOptions, "tags"> = {}): RunHandle {
    return launch(this.#workspace, options, async () => {
      const store = await this.store();
      const found = run
        ? (await findRun(store, run)).run
        : (await store.listRuns()).find(({ status }) => status !== "done");
      if (!found) throw new InputError(`${store.location} has no run to resume.`);
      return { stored: found.id, prepare: (surroundings) => prepareResume(surroundings, options.bench) };
    });
  }

  /**
   * Measures these readings of a run again, and those that depend on them. The old ones are kept, marked as replaced. An
   * unfinished run then goes on; a finished one stays as it is, and is the `parent` of a new run.
   */
  redo(run: string, readings: readonly string[], options: Omit<RunOptions, "tags"> = {}): RunHandle {
    return launch(this.#workspace, options, async () => {
      const { id, status } = (await findRun(await this.store(), run)).run;
      if (readings.length === 0) throw new InputError("Name the reading to redo.");
      return {
        stored: status === "done" ? undefined : id,
        prepare: (surroundings) => prepareRedo(surroundings, id, readings, options.bench),
      };
    });
  }

  /** Analyses a run's readings again with a changed recipe, as a new run whose `parent` it is. */
  reanalyze(run: string, changes: RecipeChanges = {}, options: CallerOptions = {}): RunHandle {
    return launch(this.#workspace, options, () => ({
      prepare: (surroundings) => prepareReanalysis(surroundings, run, changes),
    }));
  }

  /** Checks a recipe and its files, and gives the steps that a run would take. It touches no instrument and stores nothing. */
  plan(recipe: DocumentInput, { bench }: Pick<RunOptions, "bench"> = {}): Promise<Plan> {
    return dryRun(this.#workspace, recipe, bench);
  }

  /** A new lot, more units of a lot, or the sweep of a recipe that lists several conditions. It starts nothing yet. */
  async series(recipe: DocumentInput, options: SeriesOptions & Pick<RunOptions, "bench"> = {}): Promise<Series> {
    return this.#open(await newSeries(this.#workspace, recipe, options));
  }

  /** The series that a run was started in, to go on with. Undefined if there is none. */
  async seriesOf(run: string, { bench }: Pick<RunOptions, "bench"> = {}): Promise<Series | undefined> {
    const setting = await storedSeries(this.#workspace, (await findRun(await this.store(), run)).run, bench);
    return setting && this.#open(setting);
  }

  /** As `series`, but it goes on with the same lot if that is unfinished. Undefined for a recipe that is just one run. */
  async seriesToRun(
    recipe: DocumentInput,
    options: SeriesOptions & Pick<RunOptions, "bench">,
  ): Promise<Series | undefined> {
    if ((options.bench ?? options.lot ?? options.serials) === undefined) return undefined;
    const fresh = await this.series(recipe, options);
    const single = fresh.lot === undefined && Object.keys(fresh.conditions[0]).length === 0;
    return single ? undefined : unfinishedOr(fresh, this, options.bench);
  }

  /** The series that goes on from that run, by default the newest. Undefined if the run is to be resumed by itself. */
  async seriesToResume(run?: string, options: Pick<RunOptions, "bench"> = {}): Promise<Series | undefined> {
    const store = await this.store();
    const record = run === undefined ? (await store.listRuns({ limit: 1 }))[0] : (await findRun(store, run)).run;
    const series = record && (await this.seriesOf(record.id, options));
    return series && (await goesOnFrom(series, record)) ? series : undefined;
  }

  /** The units of all runs with that `lot` tag, their yield, and their spread against each limit. */
  async lot(name: string): Promise<Lot> {
    return lotOf(await this.store(), name);
  }

  /** The results of the sweep of conditions that a run belongs to. */
  async family(run: string): Promise<Family> {
    const store = await this.store();
    return familyOf(store, (await findRun(store, run)).run);
  }

  async runs(filter?: RunFilter): Promise<RunRecord[]> {
    const store = await this.store();
    const runs: RunRecord[] = [];
    for (const run of await store.listRuns(filter)) {
      // Release 0.1.0 stored no summary.
      const result = run.status === "done" && !run.summary ? (await store.getRun(run.id))?.result : undefined;
      runs.push(result ? { ...run, summary: summaryOf(result) } : await withLiveness(store, run));
    }
    return runs;
  }

  /** A run with its readings and its result, which is partial if the run is not finished. It needs no plugin but the store's. */
  async show(run: string): Promise<RunBundle & { result: Result }> {
    const store = await this.store();
    const { run: stored, readings, replaced, result } = await findRun(store, run);
    const record = await withLiveness(store, stored);
    const empty = { complete: false, frequencyHz: record.frequencyHz, columns: {}, warnings: [] };
    const benchSeconds = record.status === "running" ? benchSecondsOf(record.id, readings) : record.benchSeconds;
    return withSafetyFirst({
      run: { ...record, benchSeconds },
      readings,
      ...(replaced && { replaced }),
      result: result ?? empty,
    });
  }

  /** What the uncertainty of a column is made of. By default the column is the first headline one. */
  async budget(run: string, column?: string): Promise<Budget> {
    const { run: record, readings, result } = await this.show(run);
    if (!result.complete) throw new InputError(`Run ${record.id} is not finished, so it has no budget.`);
    const recipe = await parseRecipe(record.recipe, this.#workspace.scope());
    const { budgetOf } = await import("./uncertainty/budget.js");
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
    const bundle = await findStoredRun(await this.store(), run);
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

  #open(setting: SeriesSetting): Series {
    const workspace = this.#workspace;
    return openSeries(workspace, setting, (options, choose) =>
      launch(workspace, options, async () => memberLaunch(workspace, await choose(), setting.bench)),
    );
  }
}
