import { fault, quote } from "../source.js";
import { type DecimalMark, isAmbiguous, numeral, provenMark } from "./cells.js";
import type { Column } from "./columns.js";

const markIn = (digits: string): DecimalMark => (digits.includes(",") ? "," : ".");

interface Evidence {
  column: Column;
  /** The decimal marks that the column's numbers prove. */
  marks: Set<DecimalMark>;
  /** The first number that could be read in two ways. */
  open?: { digits: string; line: number };
  /** Plain hundreds beside `1.000` suggest that the mark groups thousands. */
  hundreds: boolean;
}

/**
 * The decimal mark for each column's numbers of the form `1,234`: the column's own, else the file's.
 * Where neither settles it, this refuses.
 */
export function findDecimalMarks(
  columns: Column[],
  separator: string,
  name: string,
  usualUnit = "",
): Map<Column["cells"], DecimalMark> {
  const all = columns.map((column) => evidenceIn(column, usualUnit));
  const inFile = new Set(all.flatMap(({ marks }) => [...marks]));
  const settle = ({ marks, open, hundreds }: Evidence): DecimalMark => {
    if (marks.size === 1 || !open) return marks.size === 1 ? [...marks][0] : ".";
    const written = markIn(open.digits);
    if (inFile.size === 1 && (inFile.has(written) || hundreds)) return [...inFile][0];
    if (inFile.size === 0 && written === "." && separator !== ";") return ".";
    const remedy = 'State the decimal mark in the recipe: `decimal: "."` or `decimal: ","`.';
    throw fault(name, open.line, `${quote(open.digits)} could have a decimal mark or a thousands separator. ${remedy}`);
  };
  return new Map(all.map((evidence) => [evidence.column.cells, settle(evidence)]));
}

function evidenceIn(column: Column, usualUnit: string): Evidence {
  const evidence: Evidence = { column, marks: new Set(), hundreds: false };
  for (const [row, cell] of column.cells.entries()) {
    const { digits, unit = column.unit ?? usualUnit } = numeral(cell) ?? {};
    if (digits === undefined) continue;
    const proven = provenMark(digits);
    if (proven) evidence.marks.add(proven);
    else if (!isAmbiguous(digits)) evidence.hundreds ||= /^\d{3}$/.test(digits);
    // A level of a thousand decibels does not exist.
    else if (column.frequency && (digits.startsWith("-") || /^db/i.test(unit))) evidence.marks.add(markIn(digits));
    else evidence.open ??= { digits, line: column.rows[row].line };
  }
  return evidence;
}
