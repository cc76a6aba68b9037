import { quote } from "../source.js";
import { numeral } from "./cells.js";
import type { Column } from "./columns.js";
import { settingFor } from "./settings.js";
import type { Sheet } from "./sheet.js";
import { isPhaseUnit, isUnit, POWER_UNITS, type PowerUnit, powerUnit, spell } from "./units.js";

const MOST_WATTS = 1e4;
const PREFIX = /^(re|im|db|mag|ang):/i;

/** R&S writes `re:Trc1`, `db:Trc1` and `ang:Trc1`; Keysight writes `B,1(REAL)` and `B,1(DEG)`. */
function partOf({ name, unit }: Column): "re" | "im" | "phase" | undefined {
  if (isPhaseUnit(unit) || /^(ang|phase)/i.test(name)) return "phase";
  const part = /^(re|im)(?:al|ag)?[: ]|[ _](re|im)(?:al|ag)?$/i.exec(name) ?? /^(re|im)/i.exec(unit ?? "");
  return (part?.[1] ?? part?.[2])?.toLowerCase() as "re" | "im" | undefined;
}

export const traceName = ({ name }: Column): string => name.replace(PREFIX, "");

const unitOf = (column: Column) => column.unit ?? column.cells.map((cell) => numeral(cell)?.unit).find(Boolean);

/** Whether a unit, such as dB or MAG, leaves open what is measured. */
const isVague = (unit: string | undefined) =>
  !unit || !isUnit(unit) || /^(db|u|mag|lin.*|re.*|im.*)$/.test(spell(unit));

const isCounter = ({ unit, cells }: Column) =>
  !unit && cells.length > 1 && [0, 1].some((start) => cells.every((cell, row) => cell === String(start + row)));

/** The columns that hold a power. Phases, and the minima of an auto-peak trace, are not among them. */
export function powerColumns(sheet: Sheet, stated: string | undefined): Column[] {
  const candidates = sheet.columns.filter((column) => {
    const minimum =
      column.trace === 1 && column.text === "" && /auto.?peak/i.test(settingFor(column.settings.detector, 0) ?? "");
    const blank = column.cells.every((cell) => !cell) && powerUnit(column.unit) && !column.settings.yUnit;
    return (column.numeric || blank) && !minimum && !isCounter(column) && (partOf(column) ?? "re") === "re";
  });
  const known = candidates.filter((column) => powerUnit(unitOf(column)));
  const vague = candidates.filter((column) => isVague(unitOf(column)));
  const chosen =
    stated === undefined && known.length > 0
      ? known
      : candidates.filter((one) => known.includes(one) || vague.includes(one));
  if (chosen.length === 0) {
    throw sheet.fault(undefined, `no column holds a power. Export the trace in ${POWER_UNITS}, or check \`columns\`.`);
  }
  for (const { name } of vague.filter((column) => !chosen.includes(column))) {
    sheet.warn(
      "ignored-column",
      `${quote(name)} has no unit of power and was left out. Choose with \`columns\` and \`unit\`.`,
    );
  }
  return chosen;
}

/** A column in watts. A real part takes the imaginary part that follows it: P = |b|². */
export function toWatts(
  sheet: Sheet,
  column: Column,
  stated: string | undefined,
): { watts: Float64Array; perHertz: boolean } {
  const part = partOf(column);
  const imaginary = part === "re" ? sheet.columns[column.number - 1] : undefined;
  const { line } = column.rows[0];
  const name = quote(column.name);
  if (part !== undefined && !(imaginary && partOf(imaginary) === "im")) {
    throw sheet.fault(line, `${name} is a phase or half of a complex value. Choose a power with \`columns\`.`);
  }
  const written = unitOf(column);
  const unit = powerUnit(stated ?? written);
  if (imaginary && !unit?.amplitude) {
    const remedy = "State the wave's unit in the recipe (`unit: V` or `unit: sqrtW`), or export the trace in dBm.";
    throw sheet.fault(line, `${name} has a real and an imaginary part. ${remedy}`);
  }
  if (!unit) {
    const problem = written ? `is in ${quote(written)}, which is not a power` : "has no unit that is known";
    throw sheet.fault(line, `${name} ${problem}. State \`unit\` in the recipe: ${POWER_UNITS}.`);
  }
  if (stated !== undefined && !isVague(written) && spell(stated) !== spell(written ?? "")) {
    sheet.warn("unit-overridden", `\`unit: ${stated}\` replaces the file's ${written}.`);
  }
  const watts = convert(sheet, column, unit, written);
  if (imaginary) for (const [row, value] of convert(sheet, imaginary, unit, written).entries()) watts[row] += value;
  return { watts, perHertz: unit.perHertz };
}

function convert(sheet: Sheet, column: Column, columnUnit: PowerUnit, written: string | undefined): Float64Array {
  let largest = Number.NaN;
  const watts = sheet.values(column, (decimal, own, line) => {
    const unit = own === undefined || own === written ? columnUnit : powerUnit(own);
    if (!unit || unit.perHertz !== columnUnit.perHertz) {
      throw sheet.fault(line, `${quote(column.name)} mixes ${own} with ${written}. Use one unit a column.`);
    }
    const value = Number(decimal);
    const power = unit.toWatts(value);
    if (!(Math.abs(value) <= largest)) largest = Math.abs(value);
    if (power >= 0 && power <= MOST_WATTS) return power;
    throw sheet.fault(
      line,
      `${value} is not a possible power in the unit of ${quote(column.name)}. Check it, or state \`unit\`.`,
    );
  });
  if (columnUnit.logarithmic && largest < 1e-6) {
    const remedy = "If it is in watts, state `unit: W`; if it is unused, choose others with `columns`.";
    throw sheet.fault(column.rows[0].line, `${quote(column.name)} is about 0 dB throughout. ${remedy}`);
  }
  return watts;
}
