import type { Warning } from "@noisewave/rf";
import type { Work } from "./pace.js";
import { probe } from "./sample-points.js";
import type { TrialsTask } from "./worker-tasks.js";

/** An error that cancels leaves rounding of about this share of a value. */
const ROUNDING = 1e-10;

/** Warns of each key under `uncertainty` that moves no column: a few trials give the same with it as with no size at all. */
export function* unusedSizes({ nominal, setup, draws }: TrialsTask): Work<Warning[]> {
  function* trialsWith(only: string[]): Work<number[]> {
    const { samples } = yield* probe(nominal, { ...setup, only }, draws);
    return samples.flat().flatMap((trials) => [...trials]);
  }
  const stated = setup.stated.filter(({ size }) => size !== 0);
  const without = stated.length > 0 ? yield* trialsWith([]) : [];
  if (without.length === 0) return [];
  const same = (x: number, i: number) => Object.is(x, without[i]) || Math.abs(x - without[i]) <= ROUNDING * Math.abs(x);
  const warnings: Warning[] = [];
  for (const { name, key } of stated) {
    if (!(yield* trialsWith([name])).every(same)) continue;
    warnings.push({
      code: "uncertainty-unused",
      message: `\`uncertainty.${key}\` has no effect on this measurement: it has no such error, or the error cancels. The intervals do not include it.`,
    });
  }
  return warnings;
}
