import type { Warning } from "../../errors.js";
import { quote } from "../source.js";

import type { Column } from "./columns.js";
import { warnOfDetector } from "./detector.js";
import { powerColumns, toWatts, traceName } from "./power.js";
import { ascending, commonFrequencies, seriesOf } from "./series.js";
import type { AnalyzerSetup } from "./setup.js";
import { Sheet, type TableOptions } from "./sheet.js";
import { POWER_UNITS, powerUnit } from "./units.js";

export interface TraceOptions extends TableOptions {
  /** Headings, or numbers that count from 1 with the frequency as column 1. Left out, every column of power. */
  columns?: (string | number)[];
  /** Such as dBm, W, mW or dBm/Hz, or `counts` or `dB` for a power on an unknown scale. */
  unit?: string;
  /** The ohms across which a voltage stands. Left out, what the file states, or 50. */
  impedance?: number;
}

export interface Traces {
  /** Ascending. */
  frequencyHz: Float64Array;
  /** A point without a reading is NaN. */
  traces: { name: string; watts: Float64Array }[];
  /** Whether `watts` is a density, in W/Hz. */
  perHertz: boolean;
  /** The resolution or IF bandwidth, where the header states it. */
  filterHz?: number;
  /** Set where `watts` is only in proportion to the power, to how the file gives it. */
  relative?: "counts" | "dB";
  /** For each trace, what the header says of the analyzer. */
  setups?: AnalyzerSetup[];
  warnings: Warning[];
}

/** Analyzers fill an unused trace with a level such as −1000 dBm. */
const UNUSED_WATTS = 1e-32;

/** Powers against frequency, from an analyzer's export or a spreadsheet. */
export function readTraces(bytes: Uint8Array, options: TraceOptions): Traces {
  const sheet = new Sheet(bytes, options, options.unit);
  if (options.unit !== undefined && !powerUnit(options.unit)) {
    throw sheet.fault(undefined, `\`unit\` is ${quote(options.unit)}, which is not a power. Use ${POWER_UNITS}.`);
  }
  const chosen = options.columns ? sheet.choose(options.columns) : inOrder(sheet, powerColumns(sheet, options.unit));
  const all = chosen.map((column) => ({ column, ...toWatts(sheet, column, options) }));
  const filled = all.filter(({ watts }) => !watts.every((value) => value > 0 && value < UNUSED_WATTS));
  const used = options.columns || filled.length === 0 ? all : filled;
  const { perHertz, relative, logarithmic } = used[0].unit;
  if (used.some(({ unit }) => unit.relative !== relative || (relative && unit.logarithmic !== logarithmic))) {
    throw sheet.fault(undefined, "powers on different scales are mixed. Choose one kind with `columns`.");
  }
  if (used.some(({ unit }) => unit.perHertz !== perHertz)) {
    throw sheet.fault(undefined, "powers and densities per hertz are mixed. Choose one kind with `columns`.");
  }
  const series = used.map(({ column, watts }) => {
    const values = watts.map((value) => (value < UNUSED_WATTS ? Number.NaN : value));
    if (values.every(Number.isNaN)) {
      throw sheet.fault(
        column.rows[0].line,
        `${quote(column.name)} holds no reading. Measure again, or check \`columns\`.`,
      );
    }
    sheet.warnOfGaps(column, values);
    warnOfDetector(sheet, column);
    return ascending(sheet, seriesOf(sheet, column, values));
  });
  return {
    frequencyHz: commonFrequencies(sheet, series),
    traces: series.map(({ column, values }) => ({ name: traceName(column), watts: values })),
    perHertz,
    filterHz: used[0].column.setup.filterHz,
    ...(relative && { relative: logarithmic ? "dB" : "counts" }),
    setups: used.map(({ column }) => column.setup),
    warnings: sheet.warnings,
  };
}

/** Two traces are (cold, hot) or (+, −). Names settle the first order, and can cast doubt on the second. */
function inOrder(sheet: Sheet, columns: Column[]): Column[] {
  if (columns.length !== 2) return columns;
  const [first, second] = columns.map(({ name }) => name.toLowerCase());
  if (/(?<![a-z])p?hot(?![a-z])/.test(first) && /cold/.test(second)) return columns.toReversed();
  const [a, b] = [first, second].map((name) => /(?<![a-z])(?:b|port ?)(\d+)|^([a-d]),/.exec(name)?.slice(1).join(""));
  const descending = a !== undefined && b !== undefined && a.padStart(4) > b.padStart(4);
  if (descending || (/minus|neg|-\)?$/.test(first) && /plus|pos|\+\)?$/.test(second))) {
    const names = columns.map(({ name }) => quote(name)).join(" comes before ");
    sheet.warn("column-order", `${names}, and the first is taken as +. State the order with \`columns\`.`);
  }
  return columns;
}
