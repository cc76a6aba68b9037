import { dsvFormat } from "d3-dsv";
import { FILE_LIMITS } from "../limits.js";
import { fault, tooManyPoints } from "../source.js";
import { isMarker, numeral } from "./cells.js";
import { pairIn, tightenPairs } from "./pairs.js";
import { isUnit } from "./units.js";

/** A space stands for any white space. The last is the `.enr` rule: white space, a comma, or both. */
export const SEPARATORS = ["\t", ";", "|", ",", " ", ", "];

export interface Row {
  line: number;
  /** Without the comment sign, if it is a comment. */
  text: string;
  comment: boolean;
  cells: string[];
}

const COMMENT = /^\s*"?(#(?![A-Z/0]+[!?]|N\/A)|[!%]|\/\/)[#!% ]*/;
const LONGEST_LINE = 100_000;

/** The lines that are not blank, split at the separator that makes the most numbers. */
export function readRows(text: string, name: string, enrRules: boolean): { rows: Row[]; separator: string } {
  const most = 2 * FILE_LIMITS.points;
  const lines = text
    .replace(/[\u00a0\u2009\u202f]/g, " ")
    .replace(/[\u200b\u200e\u200f\ufeff]/g, "")
    .replace(/\u2212|\u2013(?=\d)/g, "-")
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"))
    .split(/\r\r?\n|[\n\r\f]/, most + 1);
  if (lines.length > most) throw tooManyPoints(name);
  const rows: Row[] = [];
  for (const [index, line] of lines.entries()) {
    if (line.length > LONGEST_LINE) {
      throw fault(name, index + 1, `the line is over ${LONGEST_LINE} characters long. Write one frequency a line.`);
    }
    // A spreadsheet that missed the separator saves each line as one quoted cell.
    const bare = /^"((?:[^"]|"")*)"$/.exec(line)?.[1].replaceAll('""', '"') ?? line;
    const sign = COMMENT.exec(bare)?.[0];
    // A spreadsheet puts a comment's sign inside the quotes of its first cell.
    const rest = sign?.includes('"') ? bare.slice(sign.length).replace('"', "") : bare.slice(sign?.length);
    if (/[^\s;,|"=_+-]/.test(rest)) rows.push({ line: index + 1, text: rest, comment: sign !== undefined, cells: [] });
  }
  const data = rows.filter((row) => !row.comment);
  const plainEnr = enrRules && data.every(({ text }) => !/^\s*["\d]/.test(text) || /^[^;|".]*\.[^;|"]*$/.test(text));
  const separator = plainEnr ? ", " : chooseSeparator(data);
  for (const row of rows) row.cells = splitCells(row.text, separator);
  return { rows, separator };
}

/** An Excel `sep=` line is not trusted: it outlives a change of separator. */
function chooseSeparator(rows: Row[]): string {
  const step = Math.ceil(rows.length / 30);
  const sample = rows.filter((_, index) => index % step === 0 || index >= rows.length - 30);
  const scores = SEPARATORS.map((separator) => {
    let score = 0;
    for (const { text } of sample) {
      const cells = splitCells(text.slice(0, 1000), separator).filter((cell) => cell !== "");
      const numbers = cells.filter((cell) => numeral(cell) ?? pairIn(cell)).length;
      const values = numbers + cells.filter(isMarker).length;
      if (numbers === 0 || cells.length < 2) continue;
      // White space makes numbers of titles, and a comma of decimal fractions: what is left over counts against them.
      const leftOver = cells.some((cell) => /[;|\t]/.test(cell)) || (separator.endsWith(" ") && values < cells.length);
      score += (1 + values / cells.length) * (values < 2 ? 0.01 : leftOver ? 0.25 : 1) * (separator === ", " ? 0.8 : 1);
    }
    return score;
  });
  return SEPARATORS[scores.indexOf(Math.max(...scores))];
}

/** Trimmed cells, without quotes or a comment at the end. */
export function splitCells(line: string, separator: string): string[] {
  const text = line.replace(/[#!](?<=\d[ \t,;]{0,40}[ \t].)(?![A-Z/0]+[!?]|N\/A|#).*/, "");
  if (separator.endsWith(" ")) return splitWords(tightenPairs(text), separator === " " ? /"[^"]*"|\S+/g : /[^\s,]+/g);
  if (!text.includes('"')) return text.split(separator).map((cell) => cell.trim());
  // The parser wants a quote right beside its separator. Excel writes ="…" to keep a number as text.
  const tight = text.replace(/(^|[;,|\t]) {0,40}=?"/g, '$1"').replace(/" {1,40}(?=[;,|\t]|$)/g, '"');
  // A PNA writes a unit after the quotes, as in "B,1"(DB).
  const whole = tight.replace(/(?<=^|[;,|\t])"([^"]*)"( ?[([][^";,|\t]*)/g, '"$1$2"');
  return (dsvFormat(separator).parseRows(whole)[0] ?? []).map((cell) => cell.trim());
}

/** A unit stays with its number, and a bracket with its name. */
function splitWords(text: string, pattern: RegExp): string[] {
  const cells: string[] = [];
  for (const match of text.match(pattern) ?? []) {
    const word = match.replace(/^"(.*)"$/, "$1");
    const last = cells.at(-1) ?? "";
    const joins =
      (/^[([]/.test(word) && /^[^([]/.test(last) && !pairIn(word)) ||
      (/^[+-]?[\d.][\d.,e+-]*$/i.test(last) && isUnit(word));
    if (joins) cells[cells.length - 1] += ` ${word}`;
    else cells.push(word);
  }
  return cells;
}

/** The number of cells up to the last that is not empty. */
export const widthOf = (cells: string[]): number => cells.findLastIndex((cell) => cell !== "") + 1;
