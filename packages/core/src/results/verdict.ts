import { formatHz } from "@noisewave/rf";
import type { Limit, Outcome, Result, Verdict } from "../contracts/result.js";

const SEVERITY: readonly Outcome[] = ["pass", "inconclusive", "fail"];
const worstOf = (outcomes: readonly Outcome[]): Outcome =>
  SEVERITY.findLast((outcome) => outcomes.includes(outcome)) ?? "inconclusive";

/** The indices of the frequencies in a limit's band. */
export const pointsInBand = (
  frequencyHz: Float64Array,
  { fromHz = 0, toHz = Number.POSITIVE_INFINITY }: Limit,
): number[] =>
  [...frequencyHz.keys()].filter((p) => frequencyHz[p] >= fromHz * (1 - 1e-9) && frequencyHz[p] <= toHz * (1 + 1e-9));

function judgeLimit({ frequencyHz, columns }: Result, limit: Limit): Verdict["limits"][number] {
  const { column: name, min = Number.NEGATIVE_INFINITY, max = Number.POSITIVE_INFINITY } = limit;
  const ofWidth = columns[name.replace(/U95$/, "")];
  const column = columns[name] ?? (ofWidth?.u95 && { ...ofWidth, values: ofWidth.u95, u95: undefined });
  if (!column) return { ...limit, outcome: "inconclusive", message: `The result has no column ${name}.` };
  const points = pointsInBand(frequencyHz, limit).map((p) => {
    const [value, width] = [column.values[p], column.u95?.[p] ?? 0];
    const margin = Math.min(value - min, max - value);
    const outcome: Outcome = margin >= width ? "pass" : margin < -width ? "fail" : "inconclusive";
    return { hertz: frequencyHz[p], value, width, margin, outcome };
  });
  const outcome = worstOf(points.map((point) => point.outcome));
  const deciding = points.filter((point) => point.outcome === outcome);
  const closest = deciding.reduce((a, b) => (b.margin < a.margin ? b : a));
  const show = (x: number) => `${Number(x.toPrecision(4))} ${column.unit}`.trim();
  const bounds = [
    limit.min === undefined ? [] : `at least ${show(min)}`,
    limit.max === undefined ? [] : `at most ${show(max)}`,
  ].flat();
  const found = Number.isNaN(closest.value + closest.width)
    ? "empty, or without an interval,"
    : `${show(closest.value)}${closest.width ? ` ± ${show(Number(closest.width.toPrecision(2)))}` : ""}`;
  const message = `${name} must be ${bounds.join(" and ")}: ${outcome} at ${deciding.length} of ${points.length} frequencies. It is ${found} at ${formatHz(closest.hertz)}.`;
  return { ...limit, outcome, message };
}

/** A point passes if its whole 95 % interval is within the limit, and fails if it is all outside. An empty one is inconclusive. */
export function judge(result: Result, limits: readonly Limit[]): Verdict {
  const judged = limits.map((limit) => judgeLimit(result, limit));
  const notes = [
    ...(result.bias ? [`The verdict and its intervals leave out the method's bias. ${result.bias}`] : []),
    ...(result.uncertainty ? [] : ["Uncertainty is off, so the verdict rests on the values alone."]),
  ];
  return { outcome: worstOf(judged.map(({ outcome }) => outcome)), limits: judged, notes };
}
