// How the units of a lot lie against each limit.
import type { Limit, Result } from "../contracts/result.js";
import { columnsNamed, pointsInBand } from "../results/verdict.js";
import type { Conditions } from "./variations.js";

export interface UnitResult {
  serial: string | null;
  run: string;
  conditions: Conditions;
  result: Result;
}

export interface LimitSpread extends Limit {
  label: string;
  unit: string;
  /** The bound that the figures are for: of two, the one with the lower Cpk. */
  side: "min" | "max";
  /** Each unit's worst value for that bound, over the limit's band and the unit's conditions. */
  worst: { serial: string | null; run: string; value: number }[];
  mean: number;
  /** Of the sample. It includes the measurement's own scatter. NaN with fewer than two units, as is `cpk`. */
  standardDeviation: number;
  lowest: number;
  highest: number;
  /** (max − mean)/(3·standardDeviation), or (mean − min)/(3·standardDeviation). */
  cpk: number;
  /** The column in each run, for an overlay. */
  curves: (Omit<UnitResult, "result"> & { frequencyHz: Float64Array; values: Float64Array })[];
}

const keyOf = ({ column, min, max, fromHz, toHz }: Limit): string => JSON.stringify([column, min, max, fromHz, toHz]);

function sideOf(curves: LimitSpread["curves"], limit: Limit, side: "min" | "max") {
  const sign = side === "max" ? 1 : -1;
  const byUnit = new Map<string, LimitSpread["worst"][number]>();
  for (const { serial, run, frequencyHz, values } of curves) {
    for (const value of pointsInBand(frequencyHz, limit)
      .map((p) => values[p])
      .filter(Number.isFinite)) {
      const known = byUnit.get(serial ?? run);
      if (!known || sign * value > sign * known.value) byUnit.set(serial ?? run, { serial, run, value });
    }
  }
  const worst = [...byUnit.values()];
  const sorted = Float64Array.from(worst, ({ value }) => value).sort();
  const mean = sorted.reduce((sum, x) => sum + x, 0) / sorted.length;
  const squares = sorted.reduce((sum, x) => sum + (x - mean) ** 2, 0);
  const standardDeviation = sorted.length > 1 ? Math.sqrt(squares / (sorted.length - 1)) : Number.NaN;
  const cpk = (sign * ((limit[side] as number) - mean)) / (3 * standardDeviation);
  return {
    side,
    worst,
    mean,
    standardDeviation,
    lowest: sorted[0] ?? Number.NaN,
    highest: sorted.at(-1) ?? Number.NaN,
    cpk,
  };
}

function spreadOf(limit: Limit, results: readonly UnitResult[]): LimitSpread[] {
  const found = results.flatMap(({ result, ...unit }) =>
    columnsNamed(result.columns, limit.column).map(([, column]) => ({ unit, column, frequencyHz: result.frequencyHz })),
  );
  if (found.length === 0) return [];
  const curves = found.map(({ unit, column, frequencyHz }) => ({ ...unit, frequencyHz, values: column.values }));
  const sides = (["max", "min"] as const)
    .filter((side) => limit[side] !== undefined)
    .map((side) => sideOf(curves, limit, side));
  const { label, unit } = found[0].column;
  return [{ ...limit, label, unit, ...sides.reduce((a, b) => (b.cpk < a.cpk ? b : a)), curves }];
}

/** One a limit, over the units that were judged against it. */
export function spreadsOf(results: readonly UnitResult[]): LimitSpread[] {
  const limits = new Map<string, { limit: Limit; results: UnitResult[] }>();
  for (const each of results) {
    for (const { outcome: _, message: __, ...limit } of each.result.verdict?.limits ?? []) {
      if (!limits.has(keyOf(limit))) limits.set(keyOf(limit), { limit, results: [] });
      limits.get(keyOf(limit))?.results.push(each);
    }
  }
  return [...limits.values()].flatMap(({ limit, results: judged }) => spreadOf(limit, judged));
}
