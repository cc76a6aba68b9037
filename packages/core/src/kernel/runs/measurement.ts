import "reflect-metadata";
import { InputError, isInputError } from "@noisewave/rf";
import { inject, injectable } from "tsyringe";
import { ambientOf } from "../analysis/dataset.js";
import type { Snapshot } from "../contracts/instrument.js";
import type { Step } from "../contracts/plan.js";
import type { Origin, StoredReading } from "../contracts/reading.js";
import { SERVICES, type Services } from "../contracts/services.js";
import { linkKey } from "../wiring/describe.js";
import type { Bench, BenchSetting } from "./bench.js";
import { Connections } from "./connections.js";
import type { RedoRequest } from "./control.js";
import { HookRunner } from "./hook-runner.js";
import { Preflight } from "./preflight.js";
import type { PreparedRun } from "./prepare.js";
import type { Delivery } from "./reading-source.js";
import { RunRecorder } from "./recorder.js";
import { toReplace } from "./redo.js";
import { Rewiring } from "./rewiring.js";
import { Schedule } from "./schedule.js";
import { type Caller, INTERNAL } from "./services.js";
import { StepRunner } from "./step-runner.js";

/** Takes a schedule's steps in order on a bench. */
@injectable()
export class Measurement {
  #schedule!: Schedule;
  /** The index in the schedule's `left` of the next step. */
  #next = 0;
  /** Over all schedules. */
  #done = 0;
  #lastReading: string | undefined;

  constructor(
    @inject(INTERNAL.run) private readonly prepared: PreparedRun,
    @inject(INTERNAL.caller) private readonly caller: Caller,
    @inject(INTERNAL.setting) private readonly setting: BenchSetting,
    @inject(INTERNAL.bench) private readonly bench: Bench,
    @inject(SERVICES.events) private readonly events: Services["events"],

    @inject(SERVICES.clock) private readonly clock: Services["clock"],
    @inject(Connections) private readonly connections: Connections,
    @inject(Preflight) private readonly preflight: Preflight,
    @inject(StepRunner) private readonly steps: StepRunner,
    @inject(Rewiring) private readonly rewiring: Rewiring,
    @inject(RunRecorder) private readonly recorder: RunRecorder,
    @inject(HookRunner) private readonly hooks: HookRunner,
  ) {}

  /** Connects and checks all that the run will need, and gives the instruments' snapshots by role. */
  async prepare(schedule: Schedule): Promise<Record<string, Snapshot>> {
    this.#schedule = schedule;
    await this.preflight.check(schedule);
    return this.connections.snapshots;
  }

  /** The state at the start, and then one reading a step. Each must be in the dataset before the next is asked for. */
  async *deliveries(): AsyncGenerator<Delivery> {
    try {
      yield* this.#takePlanned();
      while (this.caller.control.redoWaits || this.#next < this.#schedule.left.length) {
        await this.#planAgain();
        yield* this.#takePlanned();
      }
    } catch (error) {
      // The stored result may be behind the stored readings.
      yield this.#delivery(true);
      throw error;
    }
  }

  /** Never rejects. It gives a sentence for each thing that could not be made safe. */
  release(): Promise<string[]> {
    return this.connections.release(this.hooks.finishers());
  }

  async #planAgain(): Promise<void> {
    const { control } = this.caller;
    for (let request = control.nextRedo(); request; request = control.nextRedo()) await this.#withdraw(request);
    this.#schedule = await Schedule.of(this.prepared.dataset, this.setting.scope);
    this.#next = 0;
    const [first] = this.#schedule.left;
    if (first?.provisional) throw new Error(`The step "${first.title}" is still provisional when its turn has come`);
  }

  async #withdraw({ names, resolve, reject }: RedoRequest): Promise<void> {
    try {
      const wanted = names.length > 0 ? names : [this.#lastReading ?? []].flat();
      if (wanted.length === 0) throw new InputError("No step has been done yet. Name the reading to redo.");
      const replaced = await toReplace(this.prepared.dataset, wanted, this.setting.scope, this.clock.now());
      await this.recorder.replace(replaced);
      this.#lastReading = undefined;
      // The connection itself may be what was bad, so it is asked for again.
      this.rewiring.present = undefined;
      resolve([...new Set(replaced.map(({ name }) => name))]);
    } catch (error) {
      reject(error);
      if (!isInputError(error)) throw error;
    }
  }

  /** Up to the first provisional step, or a request for a redo. */
  async *#takePlanned(): AsyncGenerator<Delivery> {
    const plan = this.#schedule.describe(this.rewiring.present?.planned);
    const total = this.#done + plan.steps.length;
    let secondsLeft = plan.seconds;
    this.events.emit({ type: "plan", plan, done: this.#done });
    yield this.#delivery(this.#lastReading === undefined);
    for (const step of this.#schedule.left) {
      if (step.provisional) return;
      const { rewiring, seconds } = plan.steps[this.#next];
      for (const warning of step.warnings ?? []) this.events.emit({ type: "warning", warning });
      await this.caller.control.gate();
      const wiringSeconds = this.caller.control.redoWaits ? undefined : await this.rewiring.wireFor(step);
      if (wiringSeconds === undefined) return;
      secondsLeft -= rewiring?.seconds ?? 0;
      this.events.emit({
        type: "step",
        title: step.title,
        reading: step.reading,
        index: this.#done,
        total,
        secondsLeft,
      });
      const stored = await this.#take(step, wiringSeconds);
      secondsLeft -= seconds;
      this.#next++;
      this.#done++;
      this.#lastReading = step.reading;
      const delivery = this.#delivery(plan.steps[this.#next]?.rewiring !== undefined);
      yield { ...delivery, measured: { stored, wholeSweep: step.at === undefined } };
    }
  }

  #delivery(atRest: boolean): Delivery {
    const plan = this.#schedule;
    const next = this.#next;
    return { atRest, arrival: () => ({ awaited: plan.left.slice(next), plan, last: false }) };
  }

  async #take(step: Step, wiringSeconds: number): Promise<StoredReading> {
    const { bench, connections } = this;
    const schedule = this.#schedule;
    const start = await bench.seconds();
    const { reading, notes } = await this.steps.measure(schedule, step);
    const end = await bench.seconds();
    // A role that is named twice keeps its last place, since the last instrument's accuracy wins.
    const roles = [...new Set(schedule.needsOf(step).map(bench.roleFor).reverse())].reverse();
    const origin: Origin = {
      source: "bench",
      run: this.prepared.run.id,
      takenAt: new Date(this.clock.now()).toISOString(),
      ambientK: notes.ambientK ?? ambientOf(schedule.dataset),
      simulated: bench.simulated,
      ...(bench.simulated && { benchSeconds: end }),
      instruments: Object.fromEntries(roles.map((role) => [role, connections.snapshots[role]])),
      settings: schedule.settingsOf(step),
      ...(notes.conditions && { conditions: notes.conditions }),
      links: step.wiring?.links.map(linkKey),
      uses: step.uses,
      connection: this.rewiring.present?.id,
      seconds: end - start,
      wiringSeconds,
    };
    return { name: step.reading, part: step.at ?? 0, reading, origin };
  }
}
