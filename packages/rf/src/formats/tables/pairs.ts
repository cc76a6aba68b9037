// Two numbers in one cell: a complex value, or a value with its uncertainty.
import { numeral } from "./cells.js";
import type { Column } from "./columns.js";
import { isPhaseUnit } from "./units.js";

interface Pair {
  form: "uncertain" | "polar" | "rectangular";
  first: string;
  second: string;
}

const NUMBER = String.raw`(?:\d[\d.,]*|\.\d+)(?:e[+-]?\d+)?`;
const UNCERTAIN = /^(.+?) ?(?:±|\+\/?-) ?(.+)$/;
/** A bare slash between whole numbers is more likely a date. */
const POLAR = /^(.+?)(?: ?[∠<@] ?| \/ |(?<=[.,]\d+)\/|\/(?=.*[.,]))(.+)$/;
const RECTANGULAR = new RegExp(
  String.raw`^\(?(?:([+-]?${NUMBER}) ?(?=[+-]))?([+-]?) ?(?:[ij] ?\*? ?(${NUMBER})|(${NUMBER}) ?\*? ?[ij])\)?$`,
  "i",
);

export function pairIn(cell: string | undefined): Pair | undefined {
  if (!cell || cell.length > 120 || !/[±/∠<@ij]|\+-/i.test(cell)) return undefined;
  const complex = RECTANGULAR.exec(cell);
  if (complex)
    return { form: "rectangular", first: complex[1] ?? "0", second: complex[2] + (complex[3] ?? complex[4]) };
  const uncertain = UNCERTAIN.exec(cell);
  const [, first, second] = uncertain ?? POLAR.exec(cell) ?? [];
  if (!numeral(first) || !numeral(second)) return undefined;
  if (!uncertain) return { form: "polar", first, second };
  // In "15.2 ± 0.1 dB" the unit is that of both.
  const unit = numeral(first)?.unit || second.endsWith("%") ? undefined : numeral(second)?.unit;
  return { form: "uncertain", first: unit ? `${first} ${unit}` : first, second };
}

/** Takes the spaces out of pairs, for a file whose cells are separated by spaces. */
export const tightenPairs = (line: string): string =>
  line
    .replace(/(?<=\d) (±|\+\/-|∠) ?(?=[\d.+-])/g, "$1")
    .replace(/(?<=\d) \/ (?=[\d.+-])/g, "∠")
    .replace(/(?<=\d) ([+-]) (?=[ij][\d.]|[\d.][\d.e+-]*[ij])/gi, "$1");

const PARTS = { uncertain: ["", "uncertainty"], polar: ["mag", "angle"], rectangular: ["re", "im"] };

/** The column itself, or the two that its cells hold. A lone number among complex ones is real. */
export function splitPairs(column: Column): Column[] {
  const form = pairIn(column.cells.find(pairIn))?.form;
  if (!form) return [column];
  const halves = column.cells.map((cell) => {
    const pair = pairIn(cell);
    if (pair?.form === form) return pair;
    return { first: cell, second: form === "uncertain" ? "" : numeral(cell) && form === "rectangular" ? "0" : cell };
  });
  const [firstName, secondName] = PARTS[form].map((part) => `${column.name} ${part}`.trim());
  const first = { ...column, numeric: true, name: firstName, cells: halves.map((half) => half.first) };
  const second = { ...first, name: secondName, cells: halves.map((half) => half.second), secondOfPair: true };
  if (form !== "polar") return [first, second];
  const phaseUnit = isPhaseUnit(column.unit) ? column.unit : undefined;
  const inCells = second.cells.map((cell) => numeral(cell)?.unit).find(Boolean);
  return [
    { ...first, unit: phaseUnit ? undefined : column.unit },
    { ...second, unit: inCells ?? phaseUnit ?? (/\brad/i.test(column.text) ? "rad" : "deg") },
  ];
}
