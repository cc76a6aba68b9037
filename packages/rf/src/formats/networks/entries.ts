// The entries of a network's matrix among a table's columns: `S21 (dB)`, `re:Trc1_S21`, `phase(S(2,1))`, `S[2,1] (im)`.
import { quote } from "../source.js";
import { type Column, unitOf } from "../tables/columns.js";
import type { Sheet } from "../tables/sheet.js";
import { spell } from "../tables/units.js";

export interface Entry {
  parameter: "S" | "Y" | "Z";
  /** Counted from 1. */
  row: number;
  col: number;
  column: Column;
  re: Float64Array;
  im: Float64Array;
}

type Part = "db" | "mag" | "deg" | "rad" | "angle" | "re" | "im";

export const ENTRY_NAME = /(?<![a-z])([syz])(?:[ _]?[([]? ?(\d+) ?[,;_] ?(\d+)|[ _]?(\d)(\d)(?!\d))/i;

const WORDS: [Part, RegExp][] = [
  ["rad", /\brad(ians?)?\b/],
  ["deg", /\bdeg(rees?)?\b|°/],
  ["angle", /\b(ang(le)?|phase|pha?|arg)\b|∠/],
  ["re", /\bre(al)?\b/],
  ["im", /\bim(ag(inary)?)?\b/],
  ["db", /\b(db|log ?mag(nitude)?|mlog)\b/],
  ["mag", /\b(mag(nitude)?|abs|lin(ear|mag)?|mlin|u)\b|\|/],
];

/** What turns a value in this unit into a plain number, ohms or siemens. */
const SCALES: Record<Entry["parameter"], Record<string, number>> = {
  S: {},
  Z: { ohm: 1, kohm: 1e3 },
  Y: { s: 1, ms: 1e-3, us: 1e-6 },
};

/** As in `S11M` and `S11A`. */
const LETTERS: Record<string, Part> = { m: "mag", a: "angle", r: "re", i: "im" };

function partOf(column: Column): Part | undefined {
  const letter = /\d[ _]?([mari])$/i.exec(column.name)?.[1].toLowerCase() ?? "";
  const words = `${column.name.replace(ENTRY_NAME, " ")} ${unitOf(column) ?? ""}`.toLowerCase().replace(/[_\d]/g, " ");
  return WORDS.find(([, pattern]) => pattern.test(words))?.[0] ?? LETTERS[letter];
}

function valuesOf(sheet: Sheet, column: Column, parameter: Entry["parameter"]): Float64Array {
  const written = unitOf(column);
  const unit = spell(written ?? "");
  const scale = /^(|db|mag|lin|u|deg|°|rad|re(al)?|im(ag)?)$/.test(unit) ? 1 : SCALES[parameter][unit];
  if (scale === undefined) {
    const remedy = "Give dB or a magnitude with a phase, or a real and an imaginary part.";
    throw sheet.fault(undefined, `${quote(column.name)} is in ${quote(written ?? "")}. ${remedy}`);
  }
  if (!column.unit) sheet.warnOfStrangeUnit(column, "its name says");
  const values = sheet.numbers(column).map((value) => value * scale);
  const gap = values.findIndex(Number.isNaN);
  if (gap < 0) return values;
  throw sheet.fault(column.rows[gap].line, `${quote(column.name)} has no value. Fill it in, or remove the row.`);
}

function complexOf(sheet: Sheet, name: string, parts: Map<Part | undefined, Column>): Pick<Entry, "re" | "im"> {
  const read = (part: Part) => {
    const column = parts.get(part);
    return column && valuesOf(sheet, column, name[0] as Entry["parameter"]);
  };
  const re = read("re");
  const im = read("im");
  if (re && im) return { re, im };
  const magnitude = read("db")?.map((db) => 10 ** (db / 20)) ?? read("mag");
  const degrees = read("deg") ?? read("angle");
  const radians = read("rad") ?? degrees?.map((angle) => (angle * Math.PI) / 180);
  if (!magnitude || !radians) {
    const remedy = `Give "${name} (dB)" or "${name} (mag)" with "${name} (deg)", or "${name} (re)" with "${name} (im)".`;
    throw sheet.fault(undefined, `the columns of ${name} do not show both its size and its phase. ${remedy}`);
  }
  if (magnitude.some((value) => value < 0)) {
    throw sheet.fault(undefined, `the magnitude of ${name} is negative. If it is in dB, head it "${name} (dB)".`);
  }
  if (!parts.has("deg") && degrees?.some(Boolean) && degrees.every((angle) => Math.abs(angle) <= 2 * Math.PI)) {
    sheet.warn("unit-assumed", `the phase of ${name} has no unit and was read as degrees. Head it (deg) or (rad).`);
  }
  return {
    re: magnitude.map((value, p) => value * Math.cos(radians[p])),
    im: magnitude.map((value, p) => value * Math.sin(radians[p])),
  };
}

/** A phase or an imaginary part that names no entry belongs to the column before it. */
export function entriesIn(sheet: Sheet, wanted?: readonly (string | number)[]): Entry[] {
  const numbers = wanted && sheet.choose(wanted).map(({ number }) => number);
  const columns = sheet.columns.filter(({ numeric, number }) => numeric && (numbers?.includes(number) ?? true));
  const onePort = wanted && !columns.some(({ name }) => ENTRY_NAME.test(name));
  const found = new Map<string, Pick<Entry, "row" | "col"> & { parts: Map<Part | undefined, Column> }>();
  let before: RegExpExecArray | null = null;
  for (const column of columns) {
    if (/(?<![a-z])s[dcs]{2}_?\d/i.test(column.name)) {
      const remedy = "Save the network as Touchstone, or export its single-ended S-parameters.";
      throw sheet.fault(undefined, `${quote(column.name)} is a mixed-mode parameter. ${remedy}`);
    }
    const part = partOf(column);
    const own = ENTRY_NAME.exec(onePort ? "S11" : column.name);
    const match = own ?? (/^(deg|rad|angle|im)$/.test(part ?? "") ? before : null);
    before = own;
    if (!match) continue;
    const row = Number(match[2] ?? match[4]);
    const col = Number(match[3] ?? match[5]);
    const name = entryName(match[1].toUpperCase(), row, col);
    const entry = found.get(name) ?? { row, col, parts: new Map() };
    if (part && entry.parts.has(part)) throw sheet.fault(undefined, `${name} stands twice. Keep one network a file.`);
    found.set(name, entry);
    entry.parts.set(part, column);
  }
  const hasS = [...found.keys()].some((name) => name.startsWith("S"));
  return [...found]
    .filter(([name]) => name[0] === (hasS ? "S" : [...found.keys()][0][0]))
    .map(([name, { row, col, parts }]) => ({
      parameter: name[0] as Entry["parameter"],
      row,
      col,
      column: [...parts.values()][0],
      ...complexOf(sheet, name, parts),
    }));
}

export const entryName = (parameter: string, row: number, col: number): string =>
  `${parameter}${row}${Math.max(row, col) > 9 ? "," : ""}${col}`;
