import type { Warning } from "../../errors.js";
import { FILE_LIMITS } from "../limits.js";
import { fault, quote, tooManyPoints } from "../source.js";
import { isMarker, numeral } from "./cells.js";
import { findHeading, type Heading, isUnitRow } from "./heading.js";
import { isFrequencyLabel, isFrequencyName, parseLabel } from "./labels.js";
import { type Row, splitCells, widthOf } from "./rows.js";
import { type Settings, settingOf, settingsIn } from "./settings.js";
import { type AnalyzerSetup, setupIn } from "./setup.js";
import { frequencyExponent } from "./units.js";

/** A run of data rows under one heading: a whole CSV table, one trace of a `.DAT` file, one channel of a PNA. */
export interface Block {
  rows: Row[];
  heading?: Heading;
  settings: Settings;
  setup: AnalyzerSetup;
  /** Where the frequency stands in a row. */
  frequencyAt: number;
}

interface Run {
  above: Row[];
  rows: Row[];
}

export function findBlocks(rows: Row[], separator: string, name: string, warnings: Warning[]): Block[] {
  const frequencyAt = frequencyPosition(rows);
  const runs: Run[] = [];
  let loose: Row[] = [];
  for (const row of rows) {
    if (!isData(row, frequencyAt)) loose.push(row);
    else if (runs.length > 0 && loose.length === 0) runs[runs.length - 1].rows.push(row);
    else {
      runs.push({ above: loose, rows: [row] });
      loose = [];
    }
  }
  const blocks: Block[] = [];
  let settings: Settings = {};
  for (const run of withoutTitles(runs, separator)) {
    const last = blocks.at(-1);
    const heading = findHeading(run.above, separator, widthOf(run.rows[0].cells));
    const own: Settings = Object.assign(
      {},
      ...run.above.map((row) => (heading?.rows.includes(row) ? settingOf(row) : settingsIn(row))),
    );
    const text = run.above.filter((row) => !row.comment);
    if (last && !own.points && !own.trace && !heading?.labels.some(isFrequencyLabel)) {
      if (text.length > 0) throw notData(name, text[0]);
      for (const row of run.rows) last.rows.push(row);
      continue;
    }
    if (last && continues(last, heading, run)) {
      for (const row of run.rows) last.rows.push(row);
      continue;
    }
    const damaged = text
      .filter((row) => !heading || row.line > heading.rows[heading.rows.length - 1].line)
      .slice(-1)
      .find((row) => isDamagedData(row, run.rows[0], frequencyAt));
    if (damaged) throw notData(name, damaged);
    settings = { ...settings, ...own };
    const setup = { ...(last?.setup ?? setupIn(loose)), ...setupIn(run.above) };
    blocks.push({ rows: run.rows, heading, settings, setup, frequencyAt });
    if (blocks.length > FILE_LIMITS.columns) {
      throw fault(name, run.rows[0].line, `more than the limit of ${FILE_LIMITS.columns} tables. Export fewer traces.`);
    }
  }
  if (blocks.length === 0) {
    throw fault(
      name,
      undefined,
      "no row holds a frequency and a value. Write one frequency a row, one trace a column.",
    );
  }
  for (const block of blocks) checkLength(block, name);
  checkFooter(loose, blocks[blocks.length - 1], name, warnings);
  const count = (pattern: RegExp) => rows.filter((row) => !row.comment && pattern.test(row.cells[0])).length;
  if (count(/^BEGIN\b/i) > count(/^END\b/i)) {
    throw fault(name, undefined, "BEGIN has no END, so the file was cut short. Export it again.");
  }
  return blocks;
}

/** A heading repeated at a page break. Over the same frequencies again, it starts another trace instead. */
function continues(block: Block, heading: Heading | undefined, { above, rows }: Run): boolean {
  const spelled = (of?: Heading) => JSON.stringify(of?.labels);
  const [start, restart] = [block.rows, rows].map(([first]) => first.cells[block.frequencyAt]);
  const onlyHeading = above.every((row) => row.comment || block.heading?.rows.some(({ text }) => text === row.text));
  return heading !== undefined && spelled(heading) === spelled(block.heading) && onlyHeading && start !== restart;
}

function isData({ comment, cells }: Row, frequencyAt: number): boolean {
  const frequency = comment ? undefined : numeral(cells[frequencyAt]);
  if (!frequency || (frequency.unit && frequencyExponent(frequency.unit) === undefined)) return false;
  return cells.length > 1;
}

/** First, unless a heading puts it elsewhere and most of the data follow that heading. */
function frequencyPosition(rows: Row[]): number {
  const head = rows.slice(0, 500);
  const numeric = head.filter((row) => isData(row, 0)).length;
  for (const [index, row] of head.entries()) {
    const { cells } = row;
    if (cells.length < 2 || cells.length > FILE_LIMITS.columns || cells.some(numeral) || settingOf(row)) continue;
    const labels = cells.map(parseLabel);
    const at = labels.some(isFrequencyName) ? labels.findIndex(isFrequencyName) : labels.findIndex(isFrequencyLabel);
    if (at < 0) continue;
    const below = head.slice(index + 1).filter((next) => !next.comment && !isUnitRow(next.cells));
    const end = below.findIndex((next) => !isData(next, at));
    const run = end < 0 ? below.length : end;
    const most = run > numeric / 2 && (end < 0 || run > 2);
    if (most && (!row.comment || widthOf(below[0].cells) === widthOf(cells))) return at;
  }
  return 0;
}

/** A few rows of numbers above the table's heading, such as a date or a marker list, are not data. */
function withoutTitles(runs: Run[], separator: string): Run[] {
  const first = runs.slice(0, 50).findIndex(({ above, rows }) => {
    const heading = findHeading(above, separator, widthOf(rows[0].cells));
    return heading?.labels.some(isFrequencyLabel) || above.some((row) => settingOf(row)?.xUnit);
  });
  const isTable = ({ rows }: Run) =>
    rows.filter(({ cells }) => cells.every((cell) => !cell || numeral(cell))).length > 2;
  if (first <= 0 || runs.slice(0, first).some(isTable)) return runs;
  // They can be settings: where the frequency is the second column, `RBW,1000,kHz` looks like data.
  const titles = runs.slice(0, first).flatMap(({ above, rows }) => [...above, ...rows]);
  return [{ above: [...titles, ...runs[first].above], rows: runs[first].rows }, ...runs.slice(first + 1)];
}

/** Shaped like the data but without a usable frequency, or numbers under another separator. */
function isDamagedData(row: Row, model: Row, frequencyAt: number): boolean {
  if (settingOf(row)) return false;
  if (/^[\s"]*[\d.]/.test(row.text) && splitCells(row.text.replace(/[;|"]/g, " "), ", ").every(numeral)) {
    return row.line > model.line || /\d[\s,;|"]+[\d+-]/.test(row.text);
  }
  const frequency = row.cells[frequencyAt] ?? "";
  const shaped = widthOf(row.cells) === widthOf(model.cells) && (isMarker(frequency) || /\d/.test(frequency));
  return shaped && row.cells.some((cell, at) => at !== frequencyAt && numeral(cell));
}

function notData(name: string, row: Row): Error {
  return fault(name, row.line, `${quote(row.text)} is not a frequency with values. Mend it, or start it with "#".`);
}

function checkLength({ rows, settings }: Block, name: string): void {
  if (rows.length > FILE_LIMITS.points) throw tooManyPoints(name, rows[FILE_LIMITS.points].line);
  if (Number(settings.frames?.[0]) > 1) {
    throw fault(name, undefined, "this is a spectrogram with several frames. Export one trace.");
  }
  const stated = Number(settings.points?.[0]);
  if (Number.isInteger(stated) && stated !== rows.length) {
    const problem = `the header announces ${stated} points, but ${rows.length} follow.`;
    throw fault(name, rows[0].line, `${problem} Export the file again if it was cut short, or correct the number.`);
  }
}

function checkFooter(footer: Row[], { rows, settings, frequencyAt }: Block, name: string, warnings: Warning[]): void {
  const announced = footer.find((row) => Number(settingOf(row)?.points?.[0]) > 0);
  if (announced && settings.points) {
    throw fault(
      name,
      announced.line,
      "no data follow this trace's header, so the file was cut short. Export it again.",
    );
  }
  const text = footer.filter((row) => !row.comment && !settingOf(row));
  const damaged = text.find((row) => isDamagedData(row, rows[rows.length - 1], frequencyAt));
  if (damaged) throw notData(name, damaged);
  const ignored = text.find((row) => /\d/.test(row.text));
  if (ignored) {
    const message = `${name}, line ${ignored.line}: ${quote(ignored.text)} has no frequency and was left out.`;
    warnings.push({ code: "ignored-row", message });
  }
}
