// One reading as a file that other programs read, and the rest of it as JSON. S-parameters go in a Touchstone file, and
// whatever else has one value a frequency in the columns of a CSV file.
import {
  InputError,
  imaginary,
  type Matrix,
  matrixOf,
  range,
  readNetwork,
  real,
  writeCsv,
  writeTouchstone,
  Z0,
} from "@noisewave/rf";
import type { Json } from "../contracts/json.js";
import type { Reading } from "../contracts/reading.js";

const isKeyed = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isMatrix = (value: unknown): value is Matrix =>
  isKeyed(value) && value.data instanceof Float64Array && "rows" in value;
const mapValues = (from: Record<string, unknown>, change: (value: unknown, key: string) => unknown) =>
  Object.fromEntries(Object.entries(from).map(([key, value]) => [key, change(value, key)]));
const elementName = (name: string, row: number, col: number, part: "re" | "im") =>
  `${name}.${row + 1}${col + 1}.${part}`;

/** The value with each array replaced by a reference. Those of `points` values are added to `columns`. */
function pack(value: unknown, name: string, points: number, columns: Record<string, Float64Array>): unknown {
  if (isMatrix(value) && value.points === points) {
    for (const row of range(0, value.rows)) {
      for (const col of range(0, value.cols)) {
        columns[elementName(name, row, col, "re")] = real(value, row, col);
        columns[elementName(name, row, col, "im")] = imaginary(value, row, col);
      }
    }
    return { $matrix: name, rows: value.rows, cols: value.cols };
  }
  if (value instanceof Float64Array) {
    if (value.length !== points) return { $numbers: Array.from(value, (x) => (Number.isFinite(x) ? x : String(x))) };
    columns[name] = value;
    return { $column: name };
  }
  if (Array.isArray(value)) return value.map((item, i) => pack(item, `${name}.${i + 1}`, points, columns));
  return isKeyed(value)
    ? mapValues(value, (item, key) => pack(item, name ? `${name}.${key}` : key, points, columns))
    : value;
}

function unpack(value: unknown, column: (name: string) => Float64Array): unknown {
  if (Array.isArray(value)) return value.map((item) => unpack(item, column));
  if (!isKeyed(value)) return value;
  if (typeof value.$column === "string") return column(value.$column);
  if (Array.isArray(value.$numbers)) return Float64Array.from(value.$numbers, Number);
  const { $matrix: name, rows, cols } = value as { $matrix?: string; rows: number; cols: number };
  if (name === undefined) return mapValues(value, (item) => unpack(item, column));
  const part = (p: number, row: number, col: number, which: "re" | "im") =>
    column(elementName(name, row, col, which))[p];
  return matrixOf(column("frequencyHz").length, rows, cols, (p, row, col) => [
    part(p, row, col, "re"),
    part(p, row, col, "im"),
  ]);
}

export function writeReading(reading: Reading): { rest: Json; file?: { extension: string; text: string } } {
  const { frequencyHz, s, ...others } = reading as Reading & { s?: unknown };
  if (
    frequencyHz &&
    isMatrix(s) &&
    s.rows === s.cols &&
    s.points === frequencyHz.length &&
    s.data.every(Number.isFinite)
  ) {
    const text = writeTouchstone({ frequencyHz, s, referenceOhm: range(0, s.rows).map(() => Z0) });
    return { rest: pack(others, "", -1, {}) as Json, file: { extension: `s${s.rows}p`, text } };
  }
  const columns: Record<string, Float64Array> = frequencyHz ? { frequencyHz } : {};
  const rest = pack(reading, "", frequencyHz?.length ?? -1, columns) as Json;
  return frequencyHz ? { rest, file: { extension: "csv", text: writeCsv(columns) } } : { rest };
}

function columnsOf(name: string, bytes: Uint8Array): (column: string) => Float64Array {
  const lines = new TextDecoder()
    .decode(bytes)
    .split(/\r?\n/)
    .filter((line) => line.trim() !== "" && !/^"?#/.test(line));
  const [head = [], ...rows] = lines.map((line) => line.split(","));
  const bad = rows.find((row) => row.length !== head.length || row.some((cell) => Number.isNaN(Number(cell))));
  if (bad)
    throw new InputError(
      `${name} has the row "${bad.join()}", where it needs ${head.length} numbers with commas between them.`,
    );
  const columns = new Map(
    head.map((column, c) => [column, Float64Array.from(rows, (row) => (row[c] === "" ? Number.NaN : Number(row[c])))]),
  );
  return (column) => {
    const values = columns.get(column);
    if (!values) throw new InputError(`${name} has no column ${column}. Keep the heading that it was exported with.`);
    return values;
  };
}

export function readReading(rest: Json, file?: { name: string; bytes: Uint8Array }): Reading {
  const isTable = file?.name.endsWith(".csv");
  const reading = unpack(
    rest,
    columnsOf(file?.name ?? "The list", isTable && file ? file.bytes : new Uint8Array()),
  ) as Reading;
  if (!file || isTable) return reading;
  const { frequencyHz, s } = readNetwork(file.bytes, { name: file.name }).network;
  return { ...reading, frequencyHz, s } as Reading;
}
