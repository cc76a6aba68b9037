import Papa from "papaparse";
import { FILE_LIMITS } from "../limits.js";
import { fault, tooManyPoints } from "../source.js";
import { isMarker, numeral } from "./cells.js";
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
    const sign = COMMENT.exec(line)?.[0];
    const rest = line.slice(sign?.length);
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
  const step = Math.ceil(rows.length / 200);
  const sample = rows.filter((_, index) => index % step === 0);
  const scores = SEPARATORS.map((separator) => {
    let score = 0;
    for (const { text } of sample) {
      const cells = splitCells(text, separator).filter((cell) => cell !== "");
      const numbers = cells.filter(numeral).length;
      const values = numbers + cells.filter(isMarker).length;
      // Splitting at white space, or at commas too, makes numbers of titles and of decimal commas: it must do better.
      const weight = separator === ", " ? 0.8 : separator === " " && numbers < cells.length ? 0.5 : 1;
      if (numbers > 0 && values > 1) score += (weight * (1 + values / cells.length)) / 2;
    }
    return score;
  });
  return SEPARATORS[scores.indexOf(Math.max(...scores))];
}

/** Trimmed cells, without quotes or a comment at the end. */
export function splitCells(line: string, separator: string): string[] {
  const text = line.replace(/(?<=\d[ \t,;]{0,40})[ \t][#!](?![A-Z/0]+[!?]|N\/A|#).*/, "");
  if (separator.endsWith(" ")) return splitWords(text, separator === " " ? /"[^"]*"|\S+/g : /[^\s,]+/g);
  const quoted = text.includes('"');
  const cells = quoted
    ? (Papa.parse<string[]>(text, { delimiter: separator, newline: "\r" }).data[0] ?? [])
    : text.split(separator);
  return cells.map((cell) => (quoted ? cell.trim().replace(/^=?"(.*)"$/, "$1") : cell).trim());
}

/** A unit stays with its number, and a bracket with its name. */
function splitWords(text: string, pattern: RegExp): string[] {
  const cells: string[] = [];
  for (const match of text.match(pattern) ?? []) {
    const word = match.replace(/^"(.*)"$/, "$1");
    const last = cells.at(-1) ?? "";
    const joins = (/^[([]/.test(word) && /^[^([]/.test(last)) || (/^[+-]?[\d.][\d.,e+-]*$/i.test(last) && isUnit(word));
    if (joins) cells[cells.length - 1] += ` ${word}`;
    else cells.push(word);
  }
  return cells;
}

/** The number of cells up to the last that is not empty. */
export const widthOf = (cells: string[]): number => cells.findLastIndex((cell) => cell !== "") + 1;
