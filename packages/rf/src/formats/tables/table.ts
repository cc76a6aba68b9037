import type { Warning } from "../../errors.js";
import { unitOf } from "./columns.js";
import { commonFrequencies, seriesOf } from "./series.js";
import { Sheet, type TableOptions } from "./sheet.js";

export interface Table {
  /** One a row, in the file's order. A frequency may repeat. */
  frequencyHz: Float64Array;
  /** The columns of numbers, as written. A blank or a marker is NaN. */
  columns: { name: string; unit?: string; values: Float64Array }[];
  /** The impedance that the header or a heading states. */
  impedanceOhm?: number;
  warnings: Warning[];
}

/** Any text table with a frequency column. */
export function readTable(bytes: Uint8Array, options: TableOptions): Table {
  const sheet = new Sheet(bytes, options);
  const numeric = sheet.columns.filter((column) => column.numeric);
  const series = numeric.map((column) => {
    const values = sheet.numbers(column);
    sheet.warnOfGaps(column, values);
    return seriesOf(sheet, { ...column, unit: unitOf(column) }, values);
  });
  const impedanceOhm = numeric.map((column) => sheet.impedanceOf(column)).find(Boolean);
  return {
    frequencyHz: commonFrequencies(sheet, series),
    columns: series.map(({ column: { name, unit }, values }) => ({ name, ...(unit && { unit }), values })),
    ...(impedanceOhm && { impedanceOhm }),
    warnings: sheet.warnings,
  };
}
