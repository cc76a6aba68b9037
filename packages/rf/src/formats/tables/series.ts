import { formatHz } from "../../units.js";
import { ascendingOrder, quote, select } from "../source.js";
import type { Column } from "./columns.js";
import type { Sheet } from "./sheet.js";

/** A column's values with their frequencies and lines. */
export interface Series {
  column: Column;
  frequencyHz: Float64Array;
  values: Float64Array;
  lines: number[];
}

export function seriesOf(sheet: Sheet, column: Column, values: Float64Array): Series {
  return { column, values, frequencyHz: sheet.frequencyHz(column), lines: column.rows.map(({ line }) => line) };
}

const same = (a: Float64Array, b: Float64Array) => a.length === b.length && a.every((value, at) => value === b[at]);

/** In ascending order. A repeated row counts once; two values for one frequency are an error. */
export function ascending(sheet: Sheet, { column, frequencyHz, values, lines }: Series): Series {
  const sorted = ascendingOrder(frequencyHz);
  const order = sorted.filter((row, at) => {
    const before = sorted[at - 1];
    if (at === 0 || frequencyHz[row] !== frequencyHz[before]) return true;
    if (Object.is(values[row], values[before])) return false;
    const problem = `${formatHz(frequencyHz[row])} has another value on line ${lines[before]}.`;
    throw sheet.fault(
      lines[row],
      `${problem} Keep one row a frequency, and save the frequencies with all their digits.`,
    );
  });
  return {
    column,
    frequencyHz: select(frequencyHz, order),
    values: select(values, order),
    lines: order.map((row) => lines[row]),
  };
}

export function commonFrequencies(sheet: Sheet, [first, ...rest]: Series[]): Float64Array {
  const other = rest.find(({ frequencyHz }) => !same(frequencyHz, first.frequencyHz));
  if (!other) return first.frequencyHz;
  const [a, b] = [first, other].map(({ column }) => `${quote(column.name)} (column ${column.number})`);
  throw sheet.fault(
    other.lines[0],
    `${b} has other frequencies than ${a}. Choose with \`columns\`, or split the file.`,
  );
}
