import "reflect-metadata";
import { InputError, isInputError } from "@noisewave/rf";
import { inject, injectable } from "tsyringe";
import { analyse, preview } from "../analysis/analyse.js";
import type { Job } from "../analysis/job.js";
import type { RunRecord, Store } from "../contracts/store.js";
import { messageOf } from "../errors.js";
import type { BenchFile } from "../recipes/bench-file.js";
import type { RunOutcome } from "../results/json.js";
import { type BenchSetting, startBench } from "./bench.js";
import { checkSettings, checkWiring } from "./compatibility.js";
import { Connections } from "./connections.js";
import { RunStopped } from "./control.js";
import { Journal } from "./journal.js";
import { Measurement } from "./measurement.js";
import { missingError, missingFrom } from "./prepare.js";
import { Schedule } from "./schedule.js";
import { type Caller, SERVICES } from "./services.js";

export interface Order {
  job: Job;
  run: RunRecord;
  /** True when the run is in the store already. */
  resumed: boolean;
  benchFile?: BenchFile;
}

/** Measures what a job lacks, analyses it and stores it. Importing, resuming and analysing again differ only in what it lacks. */
@injectable()
export class Engine {
  constructor(
    @inject(SERVICES.store) private readonly store: Store,
    @inject(SERVICES.caller) private readonly caller: Caller,
    @inject(SERVICES.setting) private readonly setting: BenchSetting,
  ) {}

  async execute({ job, run, resumed, benchFile }: Order): Promise<RunOutcome> {
    const { control, emit } = this.caller;
    const missing = missingFrom(job);
    if (!benchFile && missing.length > 0) {
      throw missingError(
        job.recipe,
        missing,
        job.recipe.method.plan ? ", or measure with `--bench FILE` or `--bench virtual`" : "",
      );
    }
    const schedule = benchFile ? await Schedule.of(job, this.setting.scope) : Schedule.empty(job);
    if (schedule.left.length === 0 && job.recipe.data.some((entry) => "run" in entry)) {
      checkWiring(benchFile ? schedule : await this.#planIfAllowed(job));
    }
    const journal = new Journal(this.store, job, run, resumed, emit);
    let opened = false;
    const open = async (changes: Partial<RunRecord> = {}) => {
      await journal.open({ ...changes, versions: { ...run.versions, ...this.setting.scope.versions } });
      opened = true;
    };
    try {
      if (benchFile && schedule.left.length > 0) await this.#measure(schedule, benchFile, journal, open);
      journal.run.measured = true;
      emit({ type: "analysing" });
      // A run from files is stored only once it has passed the analysis; a measured one is stored by now.
      const result = await analyse(job, control.signal);
      result.warnings.push(...this.setting.scope.problems);
      if (!opened) await open();
      await journal.publish(result);
      await journal.close("done");
      return { run: journal.run, result };
    } catch (caught) {
      const error = control.signal.aborted ? control.signal.reason : caught;
      // If the store itself has failed, the run stays `running`, which can be resumed as well.
      if (opened)
        await journal.close(error instanceof RunStopped ? "stopped" : "failed", messageOf(error)).catch(() => {});
      throw error;
    }
  }

  /** Without a bench the plan still says how each reading should have been wired. A recipe need not allow one. */
  #planIfAllowed(job: Job): Promise<Schedule> {
    return Schedule.of(job, this.setting.scope).catch((error) => {
      if (isInputError(error)) return Schedule.empty(job);
      throw error;
    });
  }

  async #measure(
    schedule: Schedule,
    benchFile: BenchFile,
    journal: Journal,
    open: (changes: Partial<RunRecord>) => Promise<void>,
  ): Promise<void> {
    const { caller, store, setting } = this;
    const { job } = schedule;
    const { id } = journal.run;
    if (!benchFile.provider && !caller.operator)
      throw new InputError("A real bench needs an operator to change its wiring: pass `operator`.");
    checkSettings(schedule, id);
    for (const warning of preview(job, schedule.left, Date.now()).warnings) {
      if (warning.code === "calibration-old") caller.emit({ type: "warning", warning });
    }
    const bench = await startBench(benchFile, { frequencyHz: job.frequencyHz, ambientK: job.recipe.ambientK }, setting);
    const connections = new Connections(bench, {
      signal: caller.control.signal,
      trace: caller.trace,
      lock: (keys) => store.lock(keys, `run ${id}`),
    });
    const measurement = new Measurement(schedule, { scope: setting.scope, caller, journal, bench, connections });
    try {
      await measurement.prepare();
      const instruments = { ...journal.run.instruments, ...connections.snapshots };
      await open({ instruments, simulated: bench.simulated, bench: benchFile.file.document });
      await measurement.run().catch(async (error) => {
        await journal.preview(() => measurement.left, true).catch(() => {});
        throw error;
      });
    } finally {
      for (const message of await connections.release())
        caller.emit({ type: "warning", warning: { code: "not-safe", message } });
      await bench.close();
    }
  }
}
