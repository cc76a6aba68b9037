import type { Warning } from "../../errors.js";
import { quote } from "../source.js";
import type { Column } from "./columns.js";
import { ascending, seriesOf } from "./series.js";
import { Sheet, type TableOptions } from "./sheet.js";
import { spell } from "./units.js";

export interface EnrOptions extends TableOptions {
  /** The one column of ENR, by heading or by number with the frequency as column 1. */
  columns?: (string | number)[];
}

export interface EnrTable {
  /** Ascending. */
  frequencyHz: Float64Array;
  enrDb: Float64Array;
  warnings: Warning[];
}

const [LOWEST_DB, HIGHEST_DB] = [-20, 60];

/** A noise source's excess noise ratio, from a Keysight `.enr` file or any table. */
export function readEnr(bytes: Uint8Array, options: EnrOptions): EnrTable {
  const sheet = new Sheet(bytes, options, "dB");
  const chosen = options.columns ? sheet.choose(options.columns) : enrColumns(sheet);
  if (chosen.length !== 1) {
    const names = chosen.slice(0, 10).map(({ number, name }) => `${number} ${quote(name)}`);
    throw sheet.fault(undefined, `several columns could be the ENR. Choose one with \`columns\`: ${names.join(", ")}.`);
  }
  const [column] = chosen;
  const values = sheet.values(column, (decimal, own, line) => {
    const unit = own ?? (/\blin(ear)?\b/i.test(column.name) ? "linear" : (column.unit ?? "dB"));
    const value = Number(decimal);
    if (spell(unit) !== "db") throw sheet.fault(line, `the ENR is in ${quote(unit)}. Give it in dB.`);
    if (value >= LOWEST_DB && value <= HIGHEST_DB) return value;
    throw sheet.fault(
      line,
      `an ENR of ${value} dB is outside ${LOWEST_DB} to ${HIGHEST_DB} dB. Check the value and \`columns\`.`,
    );
  });
  const gap = values.findIndex(Number.isNaN);
  if (gap >= 0) throw sheet.fault(column.rows[gap].line, "the ENR is missing. Fill it in, or remove the row.");
  const series = ascending(sheet, seriesOf(sheet, column, values));
  return { frequencyHz: series.frequencyHz, enrDb: series.values, warnings: sheet.warnings };
}

/** In an `.enr` file the uncertainty and the reflections follow the ENR. Elsewhere the heading must tell. */
function enrColumns(sheet: Sheet): Column[] {
  const numeric = sheet.columns.filter((column) => column.numeric);
  const values = numeric.filter(({ name }) => !/unc|tol|err|±|\+\/-/i.test(name));
  const named = values.filter(({ name }) => /enr|excess/i.test(name));
  if (named.length > 0) return named;
  if (sheet.isEnrFile) return numeric.filter(({ trace }) => trace === numeric[0].trace);
  const decibels = values.filter(({ unit }) => spell(unit ?? "") === "db");
  return decibels.length > 0 ? decibels : numeric;
}
