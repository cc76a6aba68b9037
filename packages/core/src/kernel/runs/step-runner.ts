import "reflect-metadata";
import { InputError } from "@noisewave/rf";
import { inject, Lifecycle, scoped } from "tsyringe";
import type { StepNotes } from "../contracts/hook.js";
import type { OperationContext } from "../contracts/operation.js";
import type { Step } from "../contracts/plan.js";
import type { Reading } from "../contracts/reading.js";
import { SERVICES, type Services } from "../contracts/services.js";
import { InstrumentError, isInstrumentError } from "../errors.js";
import type { Bench } from "./bench.js";
import { Connections } from "./connections.js";
import { HookRunner } from "./hook-runner.js";
import type { PreparedRun } from "./prepare.js";
import type { Schedule } from "./schedule.js";
import { INTERNAL } from "./services.js";

/** Instruments mark a missing value as 9.91E37, and an overload as 9.9E37. */
const MARKER = 9e37;

function holdsNonNumber(value: unknown): boolean {
  if (value instanceof Float64Array) return value.some((x) => !(Math.abs(x) < MARKER));
  return typeof value === "object" && value !== null && Object.values(value).some(holdsNonNumber);
}

/** Carries out steps on the instruments, reconnecting and repeating after a fault. */
@scoped(Lifecycle.ContainerScoped)
export class StepRunner {
  constructor(
    @inject(INTERNAL.run) private readonly prepared: PreparedRun,
    @inject(INTERNAL.bench) private readonly bench: Bench,
    @inject(SERVICES.events) private readonly events: Services["events"],
    @inject(SERVICES.retry) private readonly retry: Services["retry"],
    @inject(Connections) private readonly connections: Connections,
    @inject(HookRunner) private readonly hooks: HookRunner,
  ) {}

  async persist<T>(attempt: () => Promise<T>): Promise<T> {
    const { connections, retry } = this;
    const { signal } = connections;
    for (let count = 1; ; count++) {
      try {
        return await attempt();
      } catch (error) {
        signal.throwIfAborted();
        if (!isInstrumentError(error) || !error.retry) throw error;
        if (count >= retry.attempts)
          throw new InstrumentError(`${error.message}. It failed ${count} times.`, { retry: false, cause: error });
        this.events.emit({ type: "retry", attempt: count, message: error.message });
        await connections.disconnect();
        await this.bench.sleep(retry.waitSeconds(count), signal);
      }
    }
  }

  measure(schedule: Schedule, step: Step): Promise<{ reading: Reading; notes: StepNotes }> {
    return this.persist(async () => {
      await this.hooks.beforeStep(step);
      const reading = await this.#withInstruments(schedule, step, async (context) => {
        let last: Reading | undefined;
        for (const { operation, request } of schedule.actionsOf(step)) {
          context.signal.throwIfAborted();
          last = await operation.run(request, context);
        }
        if (!last) throw new Error(`The last action of the step "${step.title}" gives no reading`);
        if (holdsNonNumber(last))
          throw new InstrumentError("it gave a value that is missing, overloaded or not a number");
        return last;
      });
      return { reading, notes: await this.hooks.afterStep(step) };
    });
  }

  /** Checks that the instruments still hold what the step's stored reading stands for. */
  async verify(schedule: Schedule, step: Step, reading: Reading): Promise<void> {
    const verify = schedule.actionsOf(step).at(-1)?.operation.verify;
    if (verify) await this.persist(() => this.#withInstruments(schedule, step, (context) => verify(reading, context)));
  }

  #withInstruments<T>(schedule: Schedule, step: Step, work: (context: OperationContext) => Promise<T>): Promise<T> {
    const { connections } = this;
    return connections.using(schedule.needsOf(step), (use) =>
      work({
        runId: this.prepared.run.id,
        signal: connections.signal,
        use,
        reading<Stored extends Reading>(name: string) {
          const stored = schedule.dataset.readings.get(name);
          if (!stored)
            throw new InputError(`The step "${step.title}" needs the reading ${name}, which the run does not have.`);
          return stored.reading as Stored;
        },
        safeState: () => connections.safeState(),
        sleep: (seconds) => this.bench.sleep(seconds, connections.signal),
      }),
    );
  }
}
