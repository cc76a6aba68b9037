import { InstrumentError, type Tuner, type TunerDescription } from "@noisewave/core";
import type { Controller } from "./controller.js";

export interface Path {
  controller: Controller;
  carriage: number;
  probe: number;
}

const refusal = (message: string, command?: string) => new InstrumentError(message, { command, retry: false });

function limitOf({ configuration: { limits } }: Controller, axis: number): number {
  const limit = limits.get(axis);
  if (limit !== undefined) return limit;
  throw refusal(`the tuner has no axis ${axis}: choose among ${[...limits.keys()].sort().join(", ")}`, "CONFIG?");
}

/** Fails at once if a path names an axis that its controller lacks. */
export function tunerOf(paths: readonly Path[]): Tuner {
  const configurations = paths.map(({ controller }) => controller.configuration);
  const description: TunerDescription = {
    paths: paths.map(({ controller, carriage, probe }) => ({
      carriageLimit: limitOf(controller, carriage),
      probeLimit: limitOf(controller, probe),
      metresPerStep: controller.configuration.metresPerStep,
    })),
    minHz: Math.max(...configurations.map(({ minHz }) => minHz)),
    maxHz: Math.min(...configurations.map(({ maxHz }) => maxHz)),
  };

  return {
    describe: async () => description,
    async moveTo(positions) {
      if (positions.length > paths.length)
        throw refusal(`${positions.length} positions for ${paths.length} path: list both paths in the bench file`);
      const plans = new Map<Controller, Map<number, number>>();
      for (const [i, position] of positions.entries()) {
        const { controller } = paths[i];
        const targets = plans.get(controller) ?? new Map();
        for (const part of ["carriage", "probe"] as const) {
          const [step, limit] = [position[part], limitOf(controller, paths[i][part])];
          if (!Number.isInteger(step) || step < 0 || step > limit)
            throw refusal(`the ${part} of path ${i + 1} takes whole steps from 0 to ${limit}, not ${step}`);
          targets.set(paths[i][part], step);
        }
        plans.set(controller, targets);
      }
      // Controllers move at the same time, and none is left polling when another fails.
      const outcomes = await Promise.allSettled([...plans].map(([controller, targets]) => controller.move(targets)));
      for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
    },
  };
}
