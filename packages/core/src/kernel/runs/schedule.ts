import { isInputError } from "@noisewave/rf";
import { analyseAtOnce } from "../analysis/analyse.js";
import type { Dataset } from "../analysis/dataset.js";
import { gather } from "../analysis/gather.js";
import type { JsonObject } from "../contracts/json.js";
import type { Need, Operation } from "../contracts/operation.js";
import { type PlanContext, refuseTooManySteps, type Step } from "../contracts/plan.js";
import type { Reading } from "../contracts/reading.js";
import type { Wiring } from "../contracts/wiring.js";
import type { Scope } from "../plugins/scope.js";
import { leafAt, lengthOf, within, withParents } from "../readings/tree.js";
import { describeWiring, sameWiring } from "../wiring/describe.js";
import type { Plan, PlannedStep } from "./events.js";
import { missingError, missingFrom } from "./missing.js";

/** What a change of wiring is expected to take. */
const RECONNECTION_SECONDS = 60;
const DEFAULTS = { ifBandwidthHz: 1e6, detectorSeconds: 0.05 };

function planContext(dataset: Dataset): PlanContext {
  const { recipe, readings } = dataset;
  const present = withParents(readings.names);
  return {
    options: recipe.options,
    frequencyHz: [...dataset.frequencyHz],
    ifBandwidthHz: recipe.common.ifBandwidth ?? DEFAULTS.ifBandwidthHz,
    detectorSeconds: recipe.common.detectorTime ?? DEFAULTS.detectorSeconds,
    has: (name) => present.has(name),
    count: (name) => lengthOf(present, name),
    reading: <Stored extends Reading>(name: string) => readings.get(name)?.reading as Stored | undefined,
    analyse(toCome = []) {
      const sweep = analyseAtOnce(
        dataset,
        [...missingFrom(dataset), ...toCome].map((reading) => ({ reading })),
      );
      // For its refusal of useless readings.
      gather(sweep);
      return sweep.frames[0].values;
    },
  };
}

/** The steps whose readings are missing, less the support steps that none of them uses and nobody asked to redo. */
function stepsLeft(all: readonly Step[], { readings }: Dataset): Step[] {
  const missing = all.filter((step) => !readings.covers(step.reading, step.at));
  const left = new Set(missing.filter((step) => !step.support || readings.withdrawn.has(step.reading)));
  const followed = new Set<string>();
  for (const step of left) {
    for (const root of step.uses ?? []) {
      if (followed.has(root)) continue;
      followed.add(root);
      for (const other of missing) if (within(other.reading, root)) left.add(other);
    }
  }
  return missing.filter((step) => left.has(step)).sort((a, b) => Number(a.last ?? false) - Number(b.last ?? false));
}

/** A method's plan set against the readings that a run has. */
export class Schedule {
  private constructor(
    readonly dataset: Dataset,
    readonly all: readonly Step[],
    readonly left: readonly Step[],
    readonly operations: ReadonlyMap<string, Operation>,
  ) {}

  static empty = (dataset: Dataset): Schedule => new Schedule(dataset, [], [], new Map());

  static async of(dataset: Dataset, scope: Scope): Promise<Schedule> {
    const { method, file } = dataset.recipe;
    let all: readonly Step[];
    try {
      all = method.plan?.(planContext(dataset)) ?? [];
      refuseTooManySteps(all.length);
    } catch (error) {
      throw isInputError(error) ? file.error([], error.message) : error;
    }
    const stray = all.find((step) => !leafAt(method.readings, step.reading));
    if (stray)
      throw new Error(`The method ${method.name} plans the reading ${stray.reading}, which it does not declare`);
    const left = stepsLeft(all, dataset);
    const missing = missingFrom(
      dataset,
      left.map((step) => step.reading),
    );
    if (missing.length > 0) throw missingError(dataset.recipe, missing, ": no bench measures them");
    const operations = new Map<string, Operation>();
    for (const name of new Set(all.flatMap((step) => step.actions.map((action) => action.operation)))) {
      const operation = await scope.find("operations", name);
      if (!operation)
        throw new Error(`The method ${method.name} plans the operation ${name}, which no plugin provides`);
      operations.set(name, operation);
    }
    return new Schedule(dataset, all, left, operations);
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
    return { method: this.dataset.recipe.method.name, frequencyHz: this.dataset.frequencyHz, steps, seconds };
  }
}
