import "reflect-metadata";
import { inject, injectable } from "tsyringe";
import type { Checkable } from "../contracts/capabilities.js";
import type { Need } from "../contracts/operation.js";
import { SERVICES, type Services } from "../contracts/services.js";
import { InstrumentError, isInstrumentError } from "../errors.js";
import { wiringKey } from "../wiring/describe.js";
import type { Bench } from "./bench.js";
import { checkInstruments } from "./compatibility.js";
import { Connections } from "./connections.js";
import { HookRunner } from "./hook-runner.js";
import type { PreparedRun } from "./prepare.js";
import type { Schedule } from "./schedule.js";
import { INTERNAL } from "./services.js";
import { StepRunner } from "./step-runner.js";

const distinctBy = <Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Item[] => [
  ...new Map([...items].map((item) => [keyOf(item), item])).values(),
];

/** Finds out whether the bench can do the whole plan, before anybody touches a cable. */
@injectable()
export class Preflight {
  constructor(
    @inject(INTERNAL.run) private readonly prepared: PreparedRun,
    @inject(INTERNAL.bench) private readonly bench: Bench,
    @inject(SERVICES.events) private readonly events: Services["events"],
    @inject(Connections) private readonly connections: Connections,
    @inject(StepRunner) private readonly steps: StepRunner,
    @inject(HookRunner) private readonly hooks: HookRunner,
  ) {}

  async check(schedule: Schedule): Promise<void> {
    const { bench, connections, steps } = this;
    const wirings = new Set(schedule.left.flatMap(({ wiring }) => wiring ?? []));
    for (const wiring of distinctBy(wirings, wiringKey)) await bench.checkWiring(this.hooks.wiring(wiring));
    // The hooks' instruments come first: if another one fails to connect, these are still made safe.
    const planned = [...this.hooks.gatherNeeds(), ...schedule.left.flatMap((step) => schedule.needsOf(step))];
    const needs = distinctBy(planned, (need) => JSON.stringify(need));
    for (const role of new Set(needs.map(bench.roleFor))) await steps.persist(() => connections.connect(role));
    checkInstruments(schedule, connections.snapshots, this.prepared.run.id);
    await this.#verifyUsedReadings(schedule);
    for (const need of needs) await steps.persist(() => this.#checkDemand(need));
    if (schedule.left.length > 0) this.#mentionUnused();
  }

  async #verifyUsedReadings(schedule: Schedule): Promise<void> {
    const used = new Set(schedule.left.flatMap((step) => step.uses ?? []));
    for (const step of schedule.all) {
      const stored = used.has(step.reading) && schedule.dataset.readings.get(step.reading);
      if (stored) await this.steps.verify(schedule, step, stored.reading);
    }
  }

  #checkDemand(need: Need): Promise<void> {
    const demand = { frequencyHz: [...this.prepared.dataset.frequencyHz], ...need.demand };
    const warn = (message: string) =>
      this.events.emit({ type: "warning", warning: { code: "instrument-limit", message } });
    return this.connections.using([need], async (use) => {
      try {
        await (use(need.role, need.capability) as Checkable | undefined)?.check?.(demand, warn);
      } catch (error) {
        if (!need.remedy || !isInstrumentError(error) || error.retry) throw error;
        throw new InstrumentError(`${error.message}. ${need.remedy}`, { retry: false, cause: error });
      }
    });
  }

  #mentionUnused(): void {
    const unused = [...(this.prepared.benchFile?.instruments.keys() ?? [])].filter(
      (role) => !(role in this.connections.snapshots),
    );
    if (unused.length === 0) return;
    const message = `This run does not use the bench file's ${unused.join(", ")}, and leaves ${unused.length > 1 ? "them as they are" : "it as it is"}.`;
    this.events.emit({ type: "warning", warning: { code: "instrument-unused", message } });
  }
}
