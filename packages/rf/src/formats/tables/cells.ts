import { isUnit } from "./units.js";

export type DecimalMark = "." | ",";

/** A number as written, with its marks still unread, and the unit that follows it in the cell. */
export interface Numeral {
  digits: string;
  unit?: string;
}

const NUMERAL = /^'?([+-]?(?:\d(?:[\d.,]|[ '’_](?=\d{3}))*|[.,]\d+)(?:e[+-]?\d{1,3})?) ?(\D.*)?$/i;
const MARKER =
  /^(|[-–—?*#]+|[+-]?(nan|inf(inity)?|∞|1[.,]#\w+)|n\.?\/?a\.?|null|none|#[^\s#]{2,12}|ov(er)?(ld|load|fl|flow|range)?|ol|under(range|flow)?|uncal|err(or)?|invalid)$/i;

export function numeral(cell: string | undefined): Numeral | undefined {
  if (!cell || cell.length > 80) return undefined;
  const [, digits, unit] = NUMERAL.exec(cell) ?? [];
  if (digits === undefined || digits.endsWith(",") || (unit !== undefined && !isUnit(unit))) return undefined;
  return { digits, unit };
}

/** A blank, or what instruments and spreadsheets write in place of a value. */
export const isMarker = (cell: string): boolean => MARKER.test(cell);

/** `1.234` and `1,234` could each be a thousand or about one. */
export const isAmbiguous = (digits: string): boolean => /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(digits);

/** The decimal mark that a number's own form proves. */
export function provenMark(digits: string): DecimalMark | undefined {
  const marks = digits.match(/[.,]/g) as DecimalMark[] | null;
  if (!marks || isAmbiguous(digits)) return undefined;
  const last = marks[marks.length - 1];
  if (marks.length > 1 && marks[0] === last) return last === "." ? "," : ".";
  return last;
}

const FORMS = {
  ".": /^[+-]?(\d*|[1-9]\d{0,2}(?:[, '’_]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?(e.*)?$/i,
  ",": /^[+-]?(\d*|[1-9]\d{0,2}(?:[. '’_]\d{3})+)(?:,(\d*))?(e.*)?$/i,
};

/** The number as JavaScript writes it, or nothing if its marks do not fit. */
export function plainDecimal(digits: string, mark: DecimalMark): string | undefined {
  const [, whole, fraction = "", exponent = ""] = FORMS[mark].exec(digits) ?? [];
  if (whole === undefined) return undefined;
  return `${digits.startsWith("-") ? "-" : ""}${whole.replace(/\D/g, "")}.${fraction}${exponent}`;
}
