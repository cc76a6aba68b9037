import { formatHz } from "@noisewave/rf";
import type { Acceptance, Limit, Outcome, Result, ResultColumn, Verdict } from "../contracts/result.js";

const SEVERITY: readonly Outcome[] = ["pass", "inconclusive", "fail"];
export const worstOf = (outcomes: readonly Outcome[]): Outcome =>
  SEVERITY.findLast((outcome) => outcomes.includes(outcome)) ?? "inconclusive";

/** The indices of the frequencies in a limit's band. */
export const pointsInBand = (
  frequencyHz: Float64Array,
  { fromHz = 0, toHz = Number.POSITIVE_INFINITY }: Limit,
): number[] =>
  [...frequencyHz.keys()].filter((p) => frequencyHz[p] >= fromHz * (1 - 1e-9) && frequencyHz[p] <= toHz * (1 + 1e-9));

/** The column of that name, or every column of that series. A `…U95` name gives the half-widths as values. */
export function columnsNamed(columns: Result["columns"], name: string): [string, ResultColumn][] {
  const found = Object.entries(columns).filter(([key, { series }]) => key === name || series?.name === name);
  if (found.length > 0 || !name.endsWith("U95")) return found;
  return columnsNamed(columns, name.slice(0, -"U95".length)).flatMap(([key, { u95, ...column }]): typeof found =>
    u95 ? [[`${key}U95`, { ...column, values: u95 }]] : [],
  );
}

function judgeLimit(result: Result, limit: Limit, acceptance: Acceptance): Verdict["limits"][number] {
  const { frequencyHz, doubtful } = result;
  const { column: name, min = Number.NEGATIVE_INFINITY, max = Number.POSITIVE_INFINITY } = limit;
  const columns = columnsNamed(result.columns, name);
  if (columns.length === 0) return { ...limit, outcome: "inconclusive", message: `The result has no column ${name}.` };
  const band = pointsInBand(frequencyHz, limit);
  const points = columns.flatMap(([key, { values, u95 }]) =>
    band.map((p) => {
      const value = values[p];
      const width = u95?.[p] ?? 0;
      const margin = Math.min(value - min, max - value);
      const guard = acceptance === "simple" ? 0 : width;
      const inDoubt = margin >= guard && doubtful?.[p] === 1;
      const outcome: Outcome = margin >= guard && !inDoubt ? "pass" : margin < -guard ? "fail" : "inconclusive";
      return { key, hertz: frequencyHz[p], value, width, margin, inDoubt, outcome };
    }),
  );
  const outcome = worstOf(points.map((point) => point.outcome));
  const deciding = points.filter((point) => point.outcome === outcome);
  const closest = deciding.reduce((a, b) => (b.margin < a.margin ? b : a));
  const show = (x: number) => `${Number(x.toPrecision(4))} ${columns[0][1].unit}`.trim();
  const bounds = [
    limit.min === undefined ? [] : `at least ${show(min)}`,
    limit.max === undefined ? [] : `at most ${show(max)}`,
  ].flat();
  const found = Number.isNaN(closest.value + closest.width)
    ? "empty, or without an interval,"
    : `${show(closest.value)}${closest.width ? ` ± ${show(Number(closest.width.toPrecision(2)))}` : ""}`;
  const count = new Set(deciding.map(({ hertz }) => hertz)).size;
  const sentences = [
    `${name} must be ${bounds.join(" and ")}: ${outcome} at ${count} of ${band.length} frequencies.`,
    `${closest.key === name ? "It" : closest.key} is ${found} at ${formatHz(closest.hertz)}.`,
    ...(deciding.some(({ inDoubt }) => inDoubt) ? ["A value that the warnings put in doubt never passes."] : []),
  ];
  return { ...limit, outcome, message: sentences.join(" ") };
}

/**
 * With a guard band, a point passes if its whole 95 % interval is within the limit, and fails if it is all outside. With
 * simple acceptance its value decides. An empty point is inconclusive, and so is a doubtful one that would pass.
 */
export function judge(result: Result, limits: readonly Limit[], acceptance: Acceptance = "guard-band"): Verdict {
  const judged = limits.map((limit) => judgeLimit(result, limit, acceptance));
  const notes = [
    ...(result.bias ? [`The verdict and its intervals leave out the method's bias. ${result.bias}`] : []),
    ...(result.uncertainty ? [] : ["Uncertainty is off, so the verdict rests on the values alone."]),
    ...(acceptance === "simple" ? ["Simple acceptance: the values are judged, whatever their intervals."] : []),
  ];
  return { outcome: worstOf(judged.map(({ outcome }) => outcome)), acceptance, limits: judged, notes };
}
