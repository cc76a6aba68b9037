import "reflect-metadata";
import {
  concatMap,
  defer,
  filter,
  first,
  lastValueFrom,
  map,
  type Observable,
  type OperatorFunction,
  pipe,
  repeat,
  tap,
} from "rxjs";
import { inject, injectable } from "tsyringe";
import type { Analysed } from "../analysis/analyse.js";
import { intoFrames, intoResults, throughStages } from "../analysis/pipeline.js";
import type { Result } from "../contracts/result.js";
import { SERVICES, type Services } from "../contracts/services.js";
import { messageOf } from "../errors.js";
import { type RunOutcome, withSafetyFirst } from "../results/json.js";
import { summaryOf } from "../results/summary.js";
import type { BenchSetting } from "./bench.js";
import { RunStopped } from "./control.js";
import type { PreparedRun } from "./prepare.js";
import { PreviewPace } from "./preview-pace.js";
import { type Delivery, ReadingSource } from "./reading-source.js";
import { RunRecorder } from "./recorder.js";
import { type Caller, INTERNAL } from "./services.js";

/** Measures what a run lacks, analyses it and stores it. Importing, resuming and analysing again differ only in what it lacks. */
@injectable()
export class Engine {
  constructor(
    @inject(INTERNAL.run) private readonly prepared: PreparedRun,
    @inject(INTERNAL.caller) private readonly caller: Caller,
    @inject(INTERNAL.threads) private readonly threads: number,
    @inject(INTERNAL.setting) private readonly setting: BenchSetting,
    @inject(SERVICES.clock) private readonly clock: Services["clock"],
    @inject(ReadingSource) private readonly source: ReadingSource,
    @inject(RunRecorder) private readonly recorder: RunRecorder,
  ) {}

  async execute(): Promise<RunOutcome> {
    const { recorder } = this;
    const { signal } = this.caller.control;
    const deliveries = this.source.deliveries();
    try {
      const result = await lastValueFrom(this.#stream(deliveries));
      await recorder.update({ status: "done", summary: summaryOf(result) });
      return withSafetyFirst({ run: recorder.run, result });
    } catch (caught) {
      // If the failure lies downstream, the source still holds the instruments.
      await deliveries.return(undefined).catch(() => {});
      const error = signal.aborted ? signal.reason : caught;
      // If the store itself has failed, the run stays `running`, which can be resumed as well.
      await recorder
        .update({ status: error instanceof RunStopped ? "stopped" : "failed", error: messageOf(error) })
        .catch(() => {});
      throw error;
    }
  }

  /**
   * The whole run: readings → store → stages → values → store → trials → store. Each subscription takes one delivery down the pipe, and
   * `repeat` subscribes again only when that is through. So a reading is stored, and can stop the run, before the next
   * step starts.
   */
  #stream(deliveries: AsyncIterator<Delivery>): Observable<Result> {
    const pace = new PreviewPace();
    return defer(async (): Promise<Delivery> => (await deliveries.next()).value).pipe(
      concatMap((delivery) => this.#storeReading(delivery)),
      filter(({ atRest }) => pace.begin(atRest)),
      this.#analyse(),
      concatMap((analysed) => this.#storeResult(analysed)),
      concatMap((analysed) => this.#addIntervals(analysed)),
      tap(() => pace.end()),
      repeat(),
      first(({ complete }) => complete),
    );
  }

  async #storeReading(delivery: Delivery): Promise<Delivery> {
    if (delivery.measured) await this.recorder.addReading(delivery.measured.stored, delivery.measured.wholeSweep);
    return delivery;
  }

  #analyse(): OperatorFunction<Delivery, Analysed> {
    const { dataset } = this.prepared;
    return pipe(
      map(({ arrival }) => arrival()),
      intoFrames(dataset),
      throughStages(dataset),
      intoResults(() => this.clock.now()),
    );
  }

  async #storeResult(analysed: Analysed): Promise<Analysed> {
    const { result } = analysed;
    if (result.complete || result.awaitsIntervals) result.warnings.push(...this.setting.scope.problems);
    await this.recorder.putResult(result);
    return analysed;
  }

  /** The values are in the store by now, so a stop during the trials keeps them. */
  async #addIntervals({ result, finish }: Analysed): Promise<Result> {
    if (!finish) return result;
    const { control, trialsDone } = this.caller;
    const complete = await finish({ threads: this.threads, signal: control.signal, progress: trialsDone });
    await this.#storeResult({ result: complete });
    return complete;
  }
}
