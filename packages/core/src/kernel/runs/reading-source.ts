import "reflect-metadata";
import { isInputError } from "@noisewave/rf";
import { inject, injectable } from "tsyringe";
import { analyseAtOnce, partialResult } from "../analysis/analyse.js";
import { ambientOf } from "../analysis/dataset.js";
import type { Arrival } from "../analysis/pipeline.js";
import type { StoredReading } from "../contracts/reading.js";
import { SERVICES, type Services } from "../contracts/services.js";
import type { Operator } from "../contracts/wiring.js";
import type { BenchFile } from "../recipes/bench-file.js";
import { type BenchSetting, startBench } from "./bench.js";
import { checkSettings, checkWiring } from "./compatibility.js";
import { Measurement } from "./measurement.js";
import { missingError, missingFrom } from "./missing.js";
import type { PreparedRun } from "./prepare.js";
import { RunRecorder } from "./recorder.js";
import { Schedule } from "./schedule.js";
import { type Caller, INTERNAL, NO_OPERATOR, noOperatorError } from "./services.js";

/** What enters a run's stream. */
export interface Delivery {
  /** Absent at the start and the end, which bring no new reading. */
  measured?: { stored: StoredReading; wholeSweep: boolean };
  /** True when the bench is not about to go straight on. */
  atRest: boolean;
  /** Called only if the delivery is analysed, since the rest of a long plan takes time to list. */
  arrival(): Arrival;
}

const NOTHING_MEASURED = {
  code: "nothing-measured",
  message:
    "The bench measures nothing: every reading is from a file or an earlier run, and `run:ID` also brings those that its reading depends on. To measure one again, use `noisewave redo`.",
};

/** A run that was killed just after its last reading may have left a supply on. */
function hooksLeftUnfinished({ resumed, run, dataset }: PreparedRun): boolean {
  if (!resumed || run.measured) return false;
  const has = (role: string) => role in run.instruments;
  return dataset.recipe.hooks.some(
    ({ hook, options }) => hook.finish && hook.needs?.({ options, tags: run.tags, measuresAmbient: false, has }).length,
  );
}

/** The head of a run's stream. What files and earlier runs gave is in the dataset, and a bench measures the rest. */
@injectable()
export class ReadingSource {
  constructor(
    @inject(INTERNAL.run) private readonly prepared: PreparedRun,
    @inject(INTERNAL.caller) private readonly caller: Caller,
    @inject(INTERNAL.setting) private readonly setting: BenchSetting,
    @inject(SERVICES.events) private readonly events: Services["events"],
    @inject(SERVICES.operator) private readonly operator: Operator,
    @inject(SERVICES.clock) private readonly clock: Services["clock"],
    @inject(RunRecorder) private readonly recorder: RunRecorder,
  ) {}

  /** It takes a step only when the next delivery is asked for. However it ends, it leaves the instruments safe. */
  async *deliveries(): AsyncGenerator<Delivery> {
    const { benchFile } = this.prepared;
    const schedule = await this.#schedule();
    if (benchFile && (schedule.left.length > 0 || hooksLeftUnfinished(this.prepared)))
      yield* this.#measure(schedule, benchFile);
    else if (benchFile && !this.prepared.resumed) this.events.emit({ type: "warning", warning: NOTHING_MEASURED });
    this.caller.control.refuseRedos();
    await this.recorder.update({ measured: true });
    this.events.emit({ type: "analysing" });
    yield { atRest: true, arrival: () => ({ awaited: [], last: true }) };
  }

  async #schedule(): Promise<Schedule> {
    const { dataset, benchFile } = this.prepared;
    const { recipe } = dataset;
    const missing = missingFrom(dataset);
    if (!benchFile && missing.length > 0)
      throw missingError(
        recipe,
        missing,
        recipe.method.plan ? ", or measure with `--bench FILE` or `--bench virtual`" : "",
      );
    const schedule = benchFile ? await Schedule.of(dataset, this.setting.scope) : Schedule.empty(dataset);
    if (schedule.left.length > 0) return schedule;
    if (recipe.common.ambient === "measured" && dataset.readings.all.every(({ origin }) => origin.source === "file"))
      throw recipe.file.error(["ambient"], 'cannot be measured for files: give the room\'s temperature, as in "23 °C"');
    if (recipe.data.some((entry) => "run" in entry)) checkWiring(benchFile ? schedule : await this.#planIfAllowed());
    return schedule;
  }

  /** Without a bench the plan still says how each reading should have been wired. A recipe need not allow one. */
  #planIfAllowed(): Promise<Schedule> {
    const { dataset } = this.prepared;
    return Schedule.of(dataset, this.setting.scope).catch((error) => {
      if (isInputError(error)) return Schedule.empty(dataset);
      throw error;
    });
  }

  async *#measure(schedule: Schedule, benchFile: BenchFile): AsyncGenerator<Delivery> {
    const { recorder, events, setting } = this;
    const { dataset } = schedule;
    if (!benchFile.provider && schedule.left.length > 0 && this.operator === NO_OPERATOR) throw noOperatorError();
    checkSettings(schedule, recorder.run.id);
    for (const warning of partialResult(analyseAtOnce(dataset, schedule.left), this.clock.now()).warnings)
      if (warning.code === "calibration-old") events.emit({ type: "warning", warning });

    const bench = await startBench(
      benchFile,
      { frequencyHz: dataset.frequencyHz, ambientK: ambientOf(dataset), tags: recorder.run.tags },
      setting,
    );
    const measurement = setting.scope.container.registerInstance(INTERNAL.bench, bench).resolve(Measurement);
    try {
      const instruments = { ...recorder.run.instruments, ...(await measurement.prepare(schedule)) };
      await recorder.open({ instruments, simulated: bench.simulated, bench: benchFile.file.document });
      yield* measurement.deliveries();
    } finally {
      const unsafe = await measurement.release();
      for (const message of unsafe) events.emit({ type: "warning", warning: { code: "not-safe", message } });
      // The store's failure shows at the next write, and must not hide why the run ended.
      await recorder.update({ unsafe: unsafe.length > 0 ? unsafe : undefined }).catch(() => {});
      await bench.close();
    }
  }
}
