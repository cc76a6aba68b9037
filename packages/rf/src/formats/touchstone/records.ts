import { FILE_LIMITS } from "../limits.js";
import { fault, isReading, quote, tooManyPoints } from "../source.js";
import { keywordOf } from "./header.js";
import { type OptionLine, parseOptionLine } from "./option-line.js";
import type { Scanner } from "./scanner.js";

export interface RecordShape {
  name: string;
  options: OptionLine;
  /** The values that follow a frequency. */
  length: number;
  /** What a record is, and what to do about one of the wrong length, for messages. */
  kind: string;
  remedy: string;
  /** Whether a noise block can begin without a keyword. */
  noiseMayFollow?: boolean;
}

export interface Records {
  frequencyHz: Float64Array;
  values: Float64Array;
}

/** Reads records, each from the start of a line and wrapped in any way, up to a keyword, a noise block or the end. */
export function readRecords(scanner: Scanner, shape: RecordShape): Records {
  const { name, length, options } = shape;
  const frequencies: number[] = [];
  const start = scanner.at;
  let values = new Float64Array(length * 16);
  for (let next = scanner.peek(); next !== "" && next !== "["; next = scanner.peek()) {
    const { line, at } = scanner;
    if (next === "#") {
      if (JSON.stringify(parseOptionLine(scanner.text(), name, line)) === JSON.stringify(options)) continue;
      throw fault(name, line, "a different option line stands among the data. Keep one data set a file.");
    }
    if (shape.noiseMayFollow && frequencies.length > 0 && startsNoise(scanner.fork(), frequencies, options)) break;
    if (frequencies.length === FILE_LIMITS.points) throw tooManyPoints(name, line);
    const used = frequencies.length * length;
    if (used === values.length) {
      // The records so far tell how many the file holds, so this seldom happens twice.
      const expected = (1.05 * frequencies.length * (scanner.bytes.length - start)) / (at - start);
      const points = Math.min(Math.max(expected, frequencies.length * 1.25), FILE_LIMITS.points);
      const larger = new Float64Array(Math.ceil(points) * length);
      larger.set(values);
      values = larger;
    }
    frequencies.push(readFrequency(scanner, shape));
    readValues(scanner, shape, values, used);
  }
  return { frequencyHz: Float64Array.from(frequencies), values: values.subarray(0, frequencies.length * length) };
}

function readFrequency(scanner: Scanner, { name, options, remedy }: RecordShape): number {
  const written = scanner.number();
  const whole = Number.isInteger(written) && written < 1e12 && options.exponent === 0;
  const hertz = whole ? written : scanner.exact(options.exponent);
  if (hertz >= 0 && isReading(hertz)) return hertz;
  throw fault(name, scanner.line, `${quote(scanner.token())} is not a frequency. ${remedy}`);
}

function readValues(scanner: Scanner, shape: RecordShape, values: Float64Array, start: number): void {
  const { line } = scanner;
  for (let index = 0; index < shape.length; index++) {
    if (!scanner.more()) {
      const next = scanner.peek();
      if (next === "" || next === "[") throw wrongLength(shape, line, `has only ${index}`);
    }
    const value = scanner.number();
    if (!isReading(value) && !(value === -Infinity && shape.options.format === "DB" && index % 2 === 0)) {
      const problem = Number.isFinite(value)
        ? "is an instrument's marker for a missing value. Measure again, or remove this frequency."
        : 'is not a number. Correct it, or start a comment with "!".';
      throw fault(shape.name, scanner.line, `${quote(scanner.token())} ${problem}`);
    }
    values[start + index] = value;
  }
  if (scanner.more()) {
    throw wrongLength(shape, line, scanner.line === line ? "has more" : `ends in the middle of line ${scanner.line}`);
  }
}

function wrongLength({ name, kind, length, remedy }: RecordShape, line: number, found: string): Error {
  return fault(name, line, `${kind} needs ${length} values after the frequency, and this one ${found}. ${remedy}`);
}

/**
 * Noise lines have five values. So has the first line of a wrapped two-port record, but four follow it. A last line of
 * five is noise only if its frequency does not go up; otherwise the file was cut short.
 */
function startsNoise(ahead: Scanner, frequencies: number[], options: OptionLine): boolean {
  const first = ahead.fork();
  if (ahead.count() !== 5) return false;
  const next = ahead.peek();
  if (next !== "" && next !== "[") return ahead.count() === 5;
  first.number();
  return first.exact(options.exponent) <= frequencies[frequencies.length - 1];
}

/** Passes the keyword if it comes next. */
export function takeKeyword(scanner: Scanner, key: string): boolean {
  if (scanner.peek() !== "[" || keywordOf(scanner.fork().text()).key !== key) return false;
  scanner.text();
  return true;
}
