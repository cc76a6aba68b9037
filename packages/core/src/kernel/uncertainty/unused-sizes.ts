import type { Warning } from "@noisewave/rf";
import type { UncertaintyOptions } from "../recipes/uncertainty-keys.js";
import type { Nominal } from "./nominal.js";
import type { Work } from "./pace.js";
import { probe } from "./sample-points.js";

/** An error that cancels leaves rounding of about this share of a value. */
const ROUNDING = 1e-10;

/** Warns of each key under `uncertainty` that moves no column: a few trials give the same with it as with no size at all. */
export function* unusedSizes(nominal: Nominal, options: UncertaintyOptions): Work<Warning[]> {
  const stated = options.stated.filter(({ size }) => size !== 0);
  const without = stated.length > 0 ? yield* probe(nominal, options, []) : [];
  if (without.length === 0) return [];
  const same = (x: number, i: number) => Object.is(x, without[i]) || Math.abs(x - without[i]) <= ROUNDING * Math.abs(x);
  const warnings: Warning[] = [];
  for (const { name, key } of stated) {
    if (!(yield* probe(nominal, options, [name])).every(same)) continue;
    warnings.push({
      code: "uncertainty-unused",
      message: `\`uncertainty.${key}\` has no effect on this measurement: it has no such error, or the error cancels. The intervals do not include it.`,
    });
  }
  return warnings;
}
