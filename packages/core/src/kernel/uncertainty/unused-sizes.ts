import type { Warning } from "@noisewave/rf";
import type { UncertaintyOptions } from "../recipes/uncertainty-keys.js";
import { samplePoints, spreadPoints } from "./sample-points.js";
import type { Nominal } from "./trial-block.js";

const PROBE = { points: 3, trials: 4 };
/** An error that cancels leaves rounding of about this share of a value. */
const ROUNDING = 1e-10;

/** Warns of each key under `uncertainty` that moves no column: a few trials give the same with it as with no size at all. */
export function unusedSizes(nominal: Nominal, options: UncertaintyOptions, columns: readonly string[]): Warning[] {
  const stated = options.stated.filter(({ size }) => size !== 0);
  const indices = stated.length > 0 ? spreadPoints(nominal, columns, PROBE.points) : [];
  if (indices.length === 0) return [];
  const trialsWith = (only: string[]) =>
    samplePoints(nominal, { ...options, trials: PROBE.trials, indices, columns, only }).flatMap((points) =>
      points.flatMap((trials) => [...trials]),
    );
  const without = trialsWith([]);
  const same = (x: number, i: number) => Object.is(x, without[i]) || Math.abs(x - without[i]) <= ROUNDING * Math.abs(x);
  return stated
    .filter(({ name }) => trialsWith([name]).every(same))
    .map(({ key }) => ({
      code: "uncertainty-unused",
      message: `\`uncertainty.${key}\` has no effect on this measurement: it has no such error, or the error cancels. The intervals do not include it.`,
    }));
}
