import { FILE_LIMITS } from "../limits.js";
import { fault } from "../source.js";
import type { Block } from "./blocks.js";
import { isMarker, numeral } from "./cells.js";
import { isFrequencyLabel, isFrequencyName, type Label } from "./labels.js";
import { splitPairs } from "./pairs.js";
import { type Row, widthOf } from "./rows.js";
import { type Settings, settingFor } from "./settings.js";
import type { AnalyzerSetup } from "./setup.js";
import { isUnit } from "./units.js";

/** A column whose cells are still text. */
export interface Column extends Label {
  /** Counted from 1 with the frequency first, and on through the file's blocks. */
  number: number;
  rows: Row[];
  /** Nothing where a row ends before this column. */
  cells: (string | undefined)[];
  /** False for remarks, dates and blank columns. */
  numeric: boolean;
  /** The analyzer's settings, and which of their traces this is. */
  settings: Settings;
  trace: number;
  setup: AnalyzerSetup;
  frequency?: Column;
  /** The later half of cells that hold two numbers. It shares its number with the first half. */
  secondOfPair?: boolean;
}

/** In the heading, or else in the cells. */
export const unitOf = (column: Column): string | undefined =>
  column.unit ?? numeral(column.cells.find((cell) => numeral(cell)?.unit))?.unit;

/** The value columns of all blocks, each with its frequency column. */
export function columnsOf(blocks: Block[], name: string, separator: string): Column[] {
  const columns: Column[] = [];
  for (const block of blocks) {
    const all = blockColumns(block, name, separator);
    let [frequency] = all.splice(block.frequencyAt, 1);
    const { settings } = block;
    frequency.unit ??= settings.xUnit?.[0];
    const values = all.filter((column) => column.text !== "" || column.cells.some(Boolean));
    let trace = 0;
    for (const column of values) {
      column.number = columns.length + 2;
      columns.push(column);
      // Traces pasted side by side each bring their own frequencies.
      if (column.numeric && trace > 0 && isAnotherFrequency(column, frequency)) {
        frequency = { ...column, unit: column.unit ?? frequency.unit };
        column.numeric = false;
        continue;
      }
      column.frequency = frequency;
      column.trace = trace++;
      column.unit ??= settingFor(settings.yUnit, column.trace);
      column.name ||=
        settings.traceNames?.[column.trace] ??
        (settings.trace ? `Trace ${settings.trace[0]}` : `column ${column.number}`);
    }
    if (columns.length > FILE_LIMITS.columns) throw tooWide(name, block.rows[0]);
  }
  return columns.flatMap((column) => (column.frequency ? splitPairs(column) : column));
}

function isAnotherFrequency(column: Column, frequency: Column): boolean {
  if (column.text === "") return column.cells.every((cell, row) => cell === frequency.cells[row]);
  return isFrequencyName(column) || (column.name === frequency.name && isFrequencyLabel(column));
}

const tooWide = (name: string, { line }: Row) =>
  fault(name, line, `more than the limit of ${FILE_LIMITS.columns} columns. Write one frequency a row.`);

function blockColumns(
  { rows, heading, settings, setup, frequencyAt }: Block,
  name: string,
  separator: string,
): Column[] {
  const widest = rows.reduce((a, b) => (widthOf(b.cells) > widthOf(a.cells) ? b : a));
  const width = widthOf(widest.cells);
  if (width > FILE_LIMITS.columns || width * rows.length > FILE_LIMITS.textBytes / 2) throw tooWide(name, widest);
  const columns = Array.from({ length: Math.max(width, frequencyAt + 1) }, (_, at): Column => {
    const cells = rows.map((row): string | undefined => row.cells[at]);
    const numeric = cells.some((cell) => numeral(cell) || (cell && isMarker(cell)));
    return { text: "", name: "", number: 1, rows, cells, numeric, settings, setup, trace: 0 };
  });
  // Tabs used for alignment leave blank columns that the heading does not have, or the reverse.
  const filled = columns.filter(({ cells }) => cells.some(Boolean));
  const given = heading?.labels ?? [];
  const written = given.filter((label) => label.text !== "" || label.unit);
  const aligned = separator === "\t" && written.length === filled.length;
  for (const [at, label] of (aligned ? written : given).entries()) {
    if (aligned) Object.assign(filled[at], label);
    else
      columns[at] = {
        ...(columns[at] ?? { ...columns[0], numeric: false, cells: rows.map(() => "") }),
        unit: undefined,
        ...label,
      };
  }
  const unnamed = columns.slice(given.length).find((column) => column.numeric);
  if (heading && !aligned && unnamed && !settings.xUnit && !/\.enr$/i.test(name)) {
    const row = rows[unnamed.cells.findIndex(Boolean)];
    const advice = separator === "," ? "With decimal commas, separate the columns by semicolons." : "Name each column.";
    throw fault(name, row.line, `the row has more cells than the heading on line ${heading.rows[0].line}. ${advice}`);
  }
  for (let at = 1; at < columns.length; at++) if (columns[at - 1].numeric) takeUnits(columns[at - 1], columns[at]);
  return columns;
}

/** Units may stand in a column of their own. So may one that is not known: the same word in each row, under no other name. */
function takeUnits(values: Column, { text, cells }: Column): void {
  if (cells.every((cell) => isUnit(cell ?? ""))) {
    values.cells = values.cells.map((cell, row) => (numeral(cell) ? `${cell} ${cells[row]}` : cell));
  } else if (/^(units?)?$/i.test(text) && /^\p{L}/u.test(cells[0] ?? "") && !isMarker(cells[0] ?? "")) {
    if (cells.every((cell) => cell === cells[0]) && !values.settings.yUnit) values.unit ??= cells[0];
  }
}
