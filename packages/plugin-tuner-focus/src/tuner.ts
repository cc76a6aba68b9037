import type { Tuner, TunerDescription } from "@noisewave/core";
import { formatHz } from "@noisewave/rf";
import { refusal } from "@noisewave/scpi";
import type { Controller } from "./controller.js";

export interface Path {
  controller: Controller;
  carriage: number;
  probe: number;
}

/** The axes of a tuner with one carriage and two probes, such as the CCMT-1808. */
const LOW_BAND_PROBE = 2;
const HIGH_BAND_PROBE = 3;

function limitOf({ configuration: { limits } }: Controller, axis: number): number {
  const limit = limits.get(axis);
  if (limit !== undefined) return limit;
  throw refusal(`the tuner has no axis ${axis}: choose among ${[...limits.keys()].sort().join(", ")}`, "CONFIG?");
}

/** Outside its own band a probe reflects little: |Γ| of 0.31 at 4.95 GHz, for one that reaches 0.94 at 3 GHz. */
function probeAdvice({ controller, probe }: Path, frequencyHz: readonly number[]): string | undefined {
  const { limits, crossoverHz, minHz, maxHz } = controller.configuration;
  if (limits.size !== 3 || !(minHz < crossoverHz && crossoverHz < maxHz)) return undefined;
  const crossover = formatHz(crossoverHz);
  const advice = (side: string, other: number) =>
    `The tuner's probe on axis ${probe} reflects little ${side} ${crossover}, so the noise parameters there will be ` +
    `uncertain. Measure that part of the sweep with \`probe: ${other}\` in the bench file.`;
  if (probe === LOW_BAND_PROBE && frequencyHz.some((hertz) => hertz > crossoverHz))
    return advice("above", HIGH_BAND_PROBE);
  if (probe === HIGH_BAND_PROBE && frequencyHz.some((hertz) => hertz < crossoverHz))
    return advice("below", LOW_BAND_PROBE);
  return undefined;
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
    async check({ frequencyHz }, warn) {
      const { minHz, maxHz } = description;
      const outside = frequencyHz.find((hertz) => hertz < minHz || hertz > maxHz);
      if (outside !== undefined) {
        const band = `the tuner covers ${formatHz(minHz)} to ${formatHz(maxHz)}`;
        throw refusal(`${band}, but the sweep has ${formatHz(outside)}: narrow \`sweep\``, "CONFIG?");
      }
      for (const advice of new Set(paths.map((path) => probeAdvice(path, frequencyHz)))) if (advice) warn?.(advice);
    },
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
