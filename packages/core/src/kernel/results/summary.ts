import type { Result } from "../contracts/result.js";
import type { ResultSummary } from "../contracts/store.js";
import { chiefColumn } from "./columns.js";

/** The verdict, and the chief column at the point nearest to mid-band that has a value. */
export function summaryOf(result: Result): ResultSummary {
  const { frequencyHz, columns, verdict } = result;
  const column = chiefColumn(result);
  if (!column) return { verdict: verdict?.outcome };
  const { label, unit, values, u95 } = columns[column];
  const middle = Math.floor((values.length - 1) / 2);
  const valid = [...values.keys()].filter((p) => Number.isFinite(values[p]));
  if (valid.length === 0) return { verdict: verdict?.outcome };
  const p = valid.reduce((best, other) => (Math.abs(other - middle) < Math.abs(best - middle) ? other : best));
  const headline = { column, label, unit, frequencyHz: frequencyHz[p], value: values[p], u95: u95?.[p] };
  return { verdict: verdict?.outcome, headline };
}
