import { InputError } from "../errors.js";
import { FILE_LIMITS } from "./limits.js";

export interface FileOptions {
  /** The file's name, for messages and for its extension. */
  name: string;
  /** A WHATWG label such as `windows-1251`, for a file without a byte-order mark. */
  encoding?: string;
}

/** An error in a file, at a line counted from 1 or in the file as a whole. */
export function fault(name: string, line: number | undefined, problem: string): InputError {
  return new InputError(`${name}${line === undefined ? "" : `, line ${line}`}: ${problem}`);
}

/** A file's text, made short and printable for a message. */
export function quote(text: string): string {
  return `"${text.slice(0, 60).replace(/\p{C}/gu, " ")}${text.length > 60 ? "…" : ""}"`;
}

export function tooManyPoints(name: string, line?: number): InputError {
  return fault(name, line, `more than the limit of ${FILE_LIMITS.points} points. Export fewer points.`);
}

/** SCPI writes 9.91E37 for "not a number" and ±9.9E37 for an overload. This is false for those and for NaN. */
export const isReading = (value: number): boolean => Math.abs(value) < 9e37;

const HERTZ_EXPONENTS = new Map(Object.entries({ hz: 0, khz: 3, mhz: 6, ghz: 9, thz: 12 }));

/** The power of ten of a frequency unit in any letter case. */
export const hertzExponent = (unit: string): number | undefined => HERTZ_EXPONENTS.get(unit.toLowerCase());

/** A decimal number times 10^exponent, rounded once, so that 0.12 GHz and 120 MHz are the same double. */
export function shifted(decimal: string, exponent: number): number {
  if (exponent === 0) return Number(decimal);
  const [digits, own = "0"] = decimal.split(/e/i);
  return Number(`${digits}e${Number(own) + exponent}`);
}

/** The indices that put the values in ascending order. Equal values keep their order. */
export function ascendingOrder(values: Float64Array): number[] {
  return Array.from(values.keys()).sort((a, b) => values[a] - values[b]);
}

export const select = (values: Float64Array, indices: readonly number[]): Float64Array =>
  Float64Array.from(indices, (index) => values[index]);
