import { fault, quote } from "../source.js";
import { type DecimalMark, isAmbiguous, numeral, provenMark } from "./cells.js";
import type { Column } from "./columns.js";

const other = (mark: DecimalMark): DecimalMark => (mark === "." ? "," : ".");
const markIn = (digits: string): DecimalMark => (digits.includes(",") ? "," : ".");

/** The file's one decimal mark. Where `1,234` could be read in two ways, this refuses. */
export function findDecimalMark(columns: Column[], separator: string, name: string, usualUnit = ""): DecimalMark {
  const votes = { ".": 0, ",": 0 };
  const doubtful: { digits: string; line: number; alone: boolean }[] = [];
  for (const column of columns) {
    // A level of a thousand decibels does not exist.
    const level = column.frequency !== undefined && /^db/i.test(column.unit ?? usualUnit);
    let first: (typeof doubtful)[number] | undefined;
    let alone = true;
    for (const [row, cell] of column.cells.entries()) {
      const digits = numeral(cell)?.digits;
      if (digits === undefined) continue;
      const ambiguous = isAmbiguous(digits);
      const mark = ambiguous && (level || digits.startsWith("-")) ? markIn(digits) : provenMark(digits);
      if (mark) votes[mark]++;
      if (ambiguous && !mark) first ??= { digits, line: column.rows[row].line, alone };
      // Plain hundreds, or a number with two groups, show that the mark in this column groups thousands.
      else if (mark || /^\d{3}$/.test(digits)) alone = false;
    }
    if (first) doubtful.push({ ...first, alone });
  }
  const proven = votes["."] + votes[","] > 0;
  const mark = votes[","] > votes["."] ? "," : ".";
  const open = doubtful.find(({ digits, alone }) =>
    proven ? alone && markIn(digits) === other(mark) : markIn(digits) === "," || separator === ";",
  );
  if (!open) return mark;
  const remedy = 'State the decimal mark in the recipe: `decimal: "."` or `decimal: ","`.';
  throw fault(name, open.line, `${quote(open.digits)} could have a decimal mark or a thousands separator. ${remedy}`);
}
