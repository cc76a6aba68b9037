import { InputError } from "@noisewave/rf";
import type { Capabilities, CapabilityName } from "../contracts/capabilities.js";
import type { OperationContext } from "../contracts/operation.js";
import type { Step } from "../contracts/plan.js";
import type { Reading } from "../contracts/reading.js";
import { InstrumentError, isInstrumentError } from "../errors.js";
import type { Bench } from "./bench.js";
import type { Connections } from "./connections.js";
import type { RunEvent } from "./events.js";
import type { Schedule } from "./schedule.js";

const ATTEMPTS = 4;
/** Instruments mark a missing value as 9.91E37, and an overload as 9.9E37. */
const MARKER = 9e37;

function holdsNonNumber(value: unknown): boolean {
  if (value instanceof Float64Array) return value.some((x) => !(Math.abs(x) < MARKER));
  return typeof value === "object" && value !== null && Object.values(value).some(holdsNonNumber);
}

export interface StepSetting {
  runId: string;
  signal: AbortSignal;
  bench: Bench;
  connections: Connections;
  emit(event: RunEvent): void;
}

/** Carries out steps on the instruments, reconnecting and repeating after a fault. */
export class StepRunner {
  constructor(private readonly setting: StepSetting) {}

  /** In the order of the step's needs, without repeats. */
  rolesOf(schedule: Schedule, step: Step): string[] {
    return [...new Set(schedule.needsOf(step).map(this.setting.bench.roleFor).reverse())].reverse();
  }

  async persist<T>(attempt: () => Promise<T>): Promise<T> {
    const { signal, connections, bench, emit } = this.setting;
    for (let count = 1; ; count++) {
      try {
        return await attempt();
      } catch (error) {
        signal.throwIfAborted();
        if (!isInstrumentError(error) || !error.retry) throw error;
        if (count === ATTEMPTS)
          throw new InstrumentError(`${error.message}. It failed ${ATTEMPTS} times.`, { retry: false, cause: error });
        emit({ type: "retry", attempt: count, message: error.message });
        await connections.disconnect();
        await bench.sleep(0.5 * 2 ** (count - 1), signal);
      }
    }
  }

  measure(schedule: Schedule, step: Step): Promise<Reading> {
    return this.#withInstruments(schedule, step, async (context) => {
      let reading: Reading | undefined;
      for (const { operation, request } of schedule.actionsOf(step)) {
        context.signal.throwIfAborted();
        reading = await operation.run(request, context);
      }
      if (!reading) throw new Error(`The last action of the step "${step.title}" gives no reading`);
      if (holdsNonNumber(reading))
        throw new InstrumentError("it gave a value that is missing, overloaded or not a number");
      return reading;
    });
  }

  /** Checks that the instruments still hold what the step's stored reading stands for. */
  async verify(schedule: Schedule, step: Step, reading: Reading): Promise<void> {
    const verify = schedule.actionsOf(step).at(-1)?.operation.verify;
    if (verify) await this.#withInstruments(schedule, step, (context) => verify(reading, context));
  }

  #withInstruments<T>(schedule: Schedule, step: Step, work: (context: OperationContext) => Promise<T>): Promise<T> {
    const { runId, signal, bench, connections } = this.setting;
    const needs = schedule.needsOf(step);
    let lastUsed: string | undefined;
    const context: OperationContext = {
      runId,
      signal,
      use<Name extends CapabilityName>(role: string, capability: Name) {
        lastUsed = bench.roleFor(needs.find((need) => need.role === role) ?? { role, capability });
        return connections.at(lastUsed)[capability] as Capabilities[Name];
      },
      reading<Stored extends Reading>(name: string) {
        const stored = schedule.job.readings.get(name);
        if (!stored)
          throw new InputError(`The step "${step.title}" needs the reading ${name}, which the run does not have.`);
        return stored.reading as Stored;
      },
      safeState: () => connections.safeState(),
    };
    return this.persist(async () => {
      for (const role of this.rolesOf(schedule, step)) await connections.connect(role);
      return work(context).catch((error) => {
        throw connections.blame(lastUsed, error);
      });
    });
  }
}
