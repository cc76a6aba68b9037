import { isInputError } from "@noisewave/rf";
import type { Job } from "../analysis/job.js";
import { analyseNominal } from "../analysis/nominal.js";
import type { JsonObject } from "../contracts/json.js";
import type { Need, Operation } from "../contracts/operation.js";
import type { PlanContext, Step } from "../contracts/plan.js";
import type { Reading } from "../contracts/reading.js";
import type { Wiring } from "../contracts/wiring.js";
import { RECONNECTION_SECONDS } from "../operations/timing.js";
import type { Scope } from "../plugins/scope.js";
import { leafAt, lengthOf, within, withParents } from "../readings/tree.js";
import { describeWiring, sameWiring } from "../wiring/describe.js";
import type { Plan, PlannedStep } from "./events.js";
import { missingError, missingFrom } from "./prepare.js";

const DEFAULTS = { ifBandwidthHz: 1e6, detectorSeconds: 0.05 };

function planContext(job: Job): PlanContext {
  const { recipe, readings } = job;
  const present = withParents(readings.names);
  return {
    options: recipe.options,
    frequencyHz: [...job.frequencyHz],
    ifBandwidthHz: recipe.common.ifBandwidth ?? DEFAULTS.ifBandwidthHz,
    detectorSeconds: recipe.common.detectorTime ?? DEFAULTS.detectorSeconds,
    has: (name) => present.has(name),
    count: (name) => lengthOf(present, name),
    reading: <Stored extends Reading>(name: string) => readings.get(name)?.reading as Stored | undefined,
    analyse: () =>
      analyseNominal(
        job,
        missingFrom(job).map((reading) => ({ reading })),
      ).values,
  };
}

/** The steps whose readings are missing, less the support steps that none of them uses. */
function stepsLeft(all: readonly Step[], { readings }: Job): Step[] {
  const missing = all.filter((step) => !readings.covers(step.reading, step.at));
  const left = new Set(missing.filter((step) => !step.support));
  const followed = new Set<string>();
  for (const step of left) {
    for (const root of step.uses ?? []) {
      if (followed.has(root)) continue;
      followed.add(root);
      for (const other of missing) if (within(other.reading, root)) left.add(other);
    }
  }
  return missing.filter((step) => left.has(step));
}

/** A method's plan set against the readings that a run has. */
export class Schedule {
  private constructor(
    readonly job: Job,
    readonly all: readonly Step[],
    readonly left: readonly Step[],
    readonly operations: ReadonlyMap<string, Operation>,
  ) {}

  static empty = (job: Job): Schedule => new Schedule(job, [], [], new Map());

  static async of(job: Job, scope: Scope): Promise<Schedule> {
    const { method, file } = job.recipe;
    let all: readonly Step[];
    try {
      all = method.plan?.(planContext(job)) ?? [];
    } catch (error) {
      throw isInputError(error) ? file.error([], error.message) : error;
    }
    const stray = all.find((step) => !leafAt(method.readings, step.reading));
    if (stray)
      throw new Error(`The method ${method.name} plans the reading ${stray.reading}, which it does not declare`);
    const left = stepsLeft(all, job);
    const missing = missingFrom(
      job,
      left.map((step) => step.reading),
    );
    if (missing.length > 0) throw missingError(job.recipe, missing, ": no bench measures them");
    const operations = new Map<string, Operation>();
    for (const name of new Set(all.flatMap((step) => step.actions.map((action) => action.operation)))) {
      const operation = await scope.find("operations", name);
      if (!operation)
        throw new Error(`The method ${method.name} plans the operation ${name}, which no plugin provides`);
      operations.set(name, operation);
    }
    return new Schedule(job, all, left, operations);
  }

  actionsOf(step: Step): { operation: Operation; request: JsonObject }[] {
    return step.actions.map(({ operation, request }) => ({
      operation: this.operations.get(operation) as Operation,
      request,
    }));
  }

  needsOf(step: Step): Need[] {
    return this.actionsOf(step).flatMap(({ operation, request }) => operation.needs(request));
  }

  settingsOf(step: Step): JsonObject {
    return Object.assign({}, ...this.actionsOf(step).map(({ operation, request }) => operation.settings?.(request)));
  }

  /** The steps that are left, with their expected times, on a bench that is wired as `wired`. */
  describe(wired?: Wiring): Plan {
    const previous = new Map<Operation, JsonObject>();
    let current = wired;
    const steps = this.left.map((step): PlannedStep => {
      let seconds = 0;
      for (const { operation, request } of this.actionsOf(step)) {
        seconds += operation.seconds(request, previous.get(operation));
        previous.set(operation, request);
      }
      const { title, reading, at, wiring, provisional = false } = step;
      const rewiring =
        wiring && !sameWiring(wiring, current)
          ? { wiring, instructions: describeWiring(wiring, current), seconds: RECONNECTION_SECONDS }
          : undefined;
      current = wiring ?? current;
      return { title, reading, at, seconds, rewiring, provisional };
    });
    const seconds = steps.reduce((sum, step) => sum + step.seconds + (step.rewiring?.seconds ?? 0), 0);
    return { method: this.job.recipe.method.name, frequencyHz: this.job.frequencyHz, steps, seconds };
  }
}
