import { InputError } from "@noisewave/rf";
import { messageOf } from "../errors.js";

type Cell = string | number | boolean | object | null;

/** A number with three decimals would leave open whether its point groups thousands. */
function textOf(cell: Cell): string {
  if (typeof cell === "number") return /\.\d{3}$/.test(String(cell)) ? `${cell}0` : String(cell);
  if (cell instanceof Date) return cell.toISOString();
  const text = String(cell ?? "").replace(/\s+/g, " ");
  return text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text;
}

async function sheetsOf(bytes: Uint8Array, path: string): Promise<{ sheet: string; data: Cell[][] }[]> {
  // Loaded only here, so that a run without a workbook does not wait for it.
  const { default: readWorkbook } = await import("read-excel-file/universal");
  try {
    return await readWorkbook(new Uint8Array(bytes).buffer);
  } catch (error) {
    throw new InputError(`${path} cannot be read as an Excel workbook (${messageOf(error)}). Save the sheet as CSV.`);
  }
}

/**
 * The bytes of a table's file, which `read` gives. Of a workbook, the sheet named after a `#`, or its only one with numbers,
 * as text with a line for each row.
 */
export async function readTableFile(path: string, read: (path: string) => Promise<Uint8Array>): Promise<Uint8Array> {
  const [, book, wanted] = /^(.*\.xls[xm])(?:#(.+))?$/i.exec(path) ?? [];
  const bytes = await read(book ?? path);
  if (!book || String.fromCharCode(...bytes.subarray(0, 2)) !== "PK") return bytes;
  const sheets = await sheetsOf(bytes, book);
  const filled = sheets.filter(({ data }) => data.some((row) => row.some((cell) => /^[+-]?[\d.]/.test(String(cell)))));
  const chosen = wanted ? sheets.filter(({ sheet }) => sheet.toLowerCase() === wanted.toLowerCase()) : filled;
  if (chosen.length === 1) {
    const lines = chosen[0].data.map((row) => row.map(textOf).join("\t"));
    return new TextEncoder().encode(`\uFEFF${lines.join("\n")}`);
  }
  if (filled.length === 0) throw new InputError(`${book} has no sheet with numbers. Check that it is the right file.`);
  const problem = wanted ? `has no sheet "${wanted}"` : "has several sheets";
  const names = filled.map(({ sheet }) => `"${sheet}"`).join(", ");
  throw new InputError(`${book} ${problem}. Name one of ${names}, as in "${book}#${filled[0].sheet}".`);
}
