import type { Warning } from "../../errors.js";
import { quote } from "../source.js";
import { numeral } from "./cells.js";
import { commonFrequencies, seriesOf } from "./series.js";
import { Sheet, type TableOptions } from "./sheet.js";
import { spell } from "./units.js";

export interface Table {
  /** One a row, in the file's order. A frequency may repeat. */
  frequencyHz: Float64Array;
  /** The columns of numbers, as written. A blank or a marker is NaN. */
  columns: { name: string; unit?: string; values: Float64Array }[];
  warnings: Warning[];
}

/** Any text table with a frequency column. */
export function readTable(bytes: Uint8Array, options: TableOptions): Table {
  const sheet = new Sheet(bytes, options);
  const numeric = sheet.columns.filter((column) => column.numeric);
  const series = numeric.map((column) => {
    const unit = column.unit ?? column.cells.map((cell) => numeral(cell)?.unit).find(Boolean);
    const values = sheet.values(column, (decimal, own, line) => {
      if (own === undefined || spell(own) === spell(unit ?? "")) return Number(decimal);
      throw sheet.fault(line, `${quote(column.name)} mixes ${own} with ${unit}. Use one unit a column.`);
    });
    sheet.warnOfGaps(column, values);
    return seriesOf(sheet, { ...column, unit }, values);
  });
  return {
    frequencyHz: commonFrequencies(sheet, series),
    columns: series.map(({ column: { name, unit }, values }) => ({ name, ...(unit && { unit }), values })),
    warnings: sheet.warnings,
  };
}
