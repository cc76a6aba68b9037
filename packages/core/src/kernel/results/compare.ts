import { InputError, locate } from "@noisewave/rf";
import type { Column, Result, ResultColumn } from "../contracts/result.js";

export interface ColumnComparison extends Column {
  first: Float64Array;
  second: Float64Array;
  /** The second less the first. */
  difference: Float64Array;
  /** Of the difference, taking the two runs' errors as independent. */
  u95?: Float64Array;
  meanDifference: number;
  largestDifference: number;
  /** The share of the frequencies at which the difference is within `u95`. */
  shareAgreeing?: number;
}

export interface Comparison {
  /** Those that both runs have. */
  frequencyHz: Float64Array;
  columns: Record<string, ColumnComparison>;
  /** The columns that `agree` judges: headline ones of both runs. */
  judged: string[];
  /** Null if it cannot be said, as when a run has no uncertainty. */
  agree: boolean | null;
  notes: string[];
}

/** One point in twenty lies outside a 95 % interval by chance, so a few may. */
const AGREEING = 0.9;

function compareColumn(
  a: ResultColumn,
  b: ResultColumn,
  pairs: readonly (readonly [number, number])[],
): ColumnComparison {
  const { values: _, u95: widthA, series, ...column } = a;
  const widthB = b.u95;
  const first = Float64Array.from(pairs, ([p]) => a.values[p]);
  const second = Float64Array.from(pairs, ([, q]) => b.values[q]);
  const difference = second.map((value, i) => value - first[i]);
  const u95 = widthA && widthB && Float64Array.from(pairs, ([p, q]) => Math.hypot(widthA[p], widthB[q]));
  const known = difference.filter(Number.isFinite);
  const testable = [...difference.keys()].filter((i) => u95 && Number.isFinite(difference[i] + u95[i]));
  const agreeing = testable.filter((i) => u95 && Math.abs(difference[i]) <= u95[i]);
  return {
    ...column,
    ...(series && { label: `${column.label} ${series.index}` }),
    first,
    second,
    difference,
    u95,
    meanDifference: known.reduce((sum, x) => sum + x, 0) / known.length,
    largestDifference: known.reduce((most, x) => (Math.abs(x) > Math.abs(most) ? x : most), known[0] ?? Number.NaN),
    shareAgreeing: testable.length > 0 ? agreeing.length / testable.length : undefined,
  };
}

export function compareResults(a: Result, b: Result): Comparison {
  const pairs = [...a.frequencyHz.entries()].flatMap(([p, hertz]) => {
    const { index, betweenHz } = locate(b.frequencyHz, [hertz]);
    return betweenHz === undefined ? [[p, index[0]] as const] : [];
  });
  if (pairs.length === 0)
    throw new InputError("The two runs have no frequency in common. Measure both with the same sweep.");
  const names = Object.keys(a.columns).filter(
    (name) => name in b.columns && !(a.columns[name].series && a.columns[name].diagnostic),
  );
  if (names.length === 0) throw new InputError("The two runs have no column in common.");
  const columns = Object.fromEntries(
    names.map((name) => [name, compareColumn(a.columns[name], b.columns[name], pairs)]),
  );
  const uncertain = names.filter((name) => !a.columns[name].diagnostic);
  const headlines = uncertain.filter((name) => a.columns[name].headline && b.columns[name].headline);
  const judged = headlines.length > 0 ? headlines : uncertain.slice(0, 1);
  const shares = judged.map((name) => columns[name].shareAgreeing);
  const agree =
    shares.length === 0 || shares.includes(undefined) ? null : shares.every((share = 0) => share >= AGREEING);
  const notes = [
    agree === null
      ? "A run has no uncertainty, so it cannot be said whether they agree."
      : "The test takes the runs' errors as independent. Errors that they share cancel in the difference, so runs on one bench should agree more closely.",
    ...[a, b].flatMap(({ bias }, i) =>
      bias ? [`The ${i ? "second" : "first"} run's interval leaves out its method's bias. ${bias}`] : [],
    ),
  ];
  return { frequencyHz: Float64Array.from(pairs, ([p]) => a.frequencyHz[p]), columns, judged, agree, notes };
}
