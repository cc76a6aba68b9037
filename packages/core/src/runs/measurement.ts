import { randomUUID } from "node:crypto";
import type { Step } from "../contracts/plan.js";
import type { Wiring } from "../contracts/wiring.js";
import type { Scope } from "../plugins/scope.js";
import { describeWiring, linkKey, sameWiring } from "../wiring/describe.js";
import type { Bench } from "./bench.js";
import { checkInstruments } from "./compatibility.js";
import type { Connections } from "./connections.js";
import type { Journal } from "./journal.js";
import { Schedule } from "./schedule.js";
import type { Caller } from "./services.js";
import { StepRunner } from "./step-runner.js";

export interface MeasurementSetting {
  scope: Scope;
  caller: Caller;
  journal: Journal;
  bench: Bench;
  connections: Connections;
}

/** Takes a schedule's steps in order on a bench, storing each reading before going on. */
export class Measurement {
  readonly #steps: StepRunner;
  #schedule: Schedule;
  #next = 0;
  #done = 0;
  #wired: { wiring: Wiring; id: string } | undefined;

  constructor(
    schedule: Schedule,
    private readonly setting: MeasurementSetting,
  ) {
    const { caller, journal, bench, connections } = setting;
    this.#schedule = schedule;
    this.#steps = new StepRunner({
      runId: journal.run.id,
      signal: caller.control.signal,
      bench,
      connections,
      emit: caller.emit,
    });
  }

  get left(): readonly Step[] {
    return this.#schedule.left.slice(this.#next);
  }

  /** Connects all that the run will need, and checks it against the readings that are there, before anybody touches a cable. */
  async prepare(): Promise<void> {
    const { connections, journal } = this.setting;
    const schedule = this.#schedule;
    const roles = new Set(schedule.left.flatMap((step) => this.#steps.rolesOf(schedule, step)));
    for (const role of roles) await this.#steps.persist(() => connections.connect(role));
    checkInstruments(schedule, connections.snapshots, journal.run.id);
    const used = new Set(schedule.left.flatMap((step) => step.uses ?? []));
    for (const step of schedule.all) {
      const stored = used.has(step.reading) && schedule.job.readings.get(step.reading);
      if (stored) await this.#steps.verify(schedule, step, stored.reading);
    }
  }

  async run(): Promise<void> {
    await this.#runPlanned();
    while (this.left.length > 0) {
      const [waiting] = this.left;
      this.#schedule = await Schedule.of(this.#schedule.job, this.setting.scope);
      this.#next = 0;
      if (this.#schedule.left[0]?.provisional)
        throw new Error(`The step "${waiting.title}" is still provisional when its turn has come`);
      await this.#runPlanned();
    }
  }

  /** Up to the first provisional step. */
  async #runPlanned(): Promise<void> {
    const { caller, journal } = this.setting;
    const plan = this.#schedule.describe(this.#wired?.wiring);
    const total = this.#done + plan.steps.length;
    let secondsLeft = plan.seconds;
    caller.emit({ type: "plan", plan, done: this.#done });
    for (const step of this.#schedule.left) {
      if (step.provisional) return;
      const { rewiring, seconds } = plan.steps[this.#next];
      await journal.preview(() => this.left, rewiring !== undefined);
      await caller.control.gate();
      const wiringSeconds = await this.#rewire(step);
      secondsLeft -= rewiring?.seconds ?? 0;
      caller.emit({ type: "step", title: step.title, reading: step.reading, index: this.#done, total, secondsLeft });
      await this.#take(step, wiringSeconds);
      secondsLeft -= seconds;
      this.#next++;
      this.#done++;
    }
  }

  async #rewire({ title, wiring }: Step): Promise<number> {
    if (!wiring || sameWiring(wiring, this.#wired?.wiring)) return 0;
    const { caller, bench, connections } = this.setting;
    const start = await bench.seconds();
    await this.#steps.persist(() => connections.safeState());
    const request = {
      title,
      wiring,
      previous: this.#wired?.wiring,
      instructions: describeWiring(wiring, this.#wired?.wiring),
      automatic: bench.automatic,
    };
    caller.emit({ type: "rewire", request });
    await caller.operator?.connect(request, caller.control.signal);
    await bench.rewire(wiring, caller.control.signal);
    this.#wired = { wiring, id: randomUUID().slice(0, 8) };
    return (await bench.seconds()) - start;
  }

  async #take(step: Step, wiringSeconds: number): Promise<void> {
    const { bench, connections, journal } = this.setting;
    const schedule = this.#schedule;
    const start = await bench.seconds();
    const reading = await this.#steps.measure(schedule, step);
    const origin = {
      source: "bench",
      run: journal.run.id,
      takenAt: new Date().toISOString(),
      ambientK: schedule.job.recipe.ambientK,
      simulated: bench.simulated,
      instruments: Object.fromEntries(
        this.#steps.rolesOf(schedule, step).map((role) => [role, connections.snapshots[role]]),
      ),
      settings: schedule.settingsOf(step),
      links: step.wiring?.links.map(linkKey),
      uses: step.uses,
      connection: this.#wired?.id,
      seconds: (await bench.seconds()) - start,
      wiringSeconds,
    } as const;
    await journal.add({ name: step.reading, part: step.at ?? 0, reading, origin }, step.at === undefined);
  }
}
