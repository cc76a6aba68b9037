import { quote } from "../source.js";
import { type Column, unitOf } from "./columns.js";
import { joinedUnit } from "./labels.js";
import { settingFor } from "./settings.js";
import type { Sheet } from "./sheet.js";
import { isKnownUnit, isPhaseUnit, POWER_UNITS, type PowerUnit, powerUnit, spell } from "./units.js";

const MOST_WATTS = 1e4;
const PREFIX = /^(re|im|db|mag|ang):/i;

/** R&S writes `re:Trc1`, `db:Trc1` and `ang:Trc1`; Keysight writes `B,1(REAL)` and `B,1(DEG)`. */
function partOf({ name, unit }: Column): "re" | "im" | "phase" | undefined {
  if (isPhaseUnit(unit) || /^(ang|phase)/i.test(name)) return "phase";
  const part = /^(re|im)(?:al|ag)?[: ]|[ _](re|im)(?:al|ag)?$/i.exec(name) ?? /^(re|im)/i.exec(unit ?? "");
  return (part?.[1] ?? part?.[2])?.toLowerCase() as "re" | "im" | undefined;
}

export const traceName = ({ name }: Column): string => name.replace(PREFIX, "");

const writtenUnit = (column: Column) => unitOf(column) ?? joinedUnit(column);

/** Whether a unit, such as dB or MAG, leaves open what is measured. */
const isVague = (unit: string | undefined) => !unit || /^(db|u|mag|lin|re(al)?|im(ag)?)$/.test(spell(unit));

/** A file's plain dB may be dBm, as on a VNA, so only the recipe can declare it relative. */
const ownPowerUnit = (unit: string | undefined) => (isVague(unit) ? undefined : powerUnit(unit));

const isCounter = ({ unit, cells }: Column) =>
  !unit && cells.length > 1 && [0, 1].some((start) => cells.every((cell, row) => cell === String(start + row)));

/** The columns that hold a power. Phases, and the minima of an auto-peak trace, are not among them. */
export function powerColumns(sheet: Sheet, stated: string | undefined): Column[] {
  const candidates = sheet.columns.filter((column) => {
    const minimum =
      column.trace === 1 && column.text === "" && /auto.?peak/i.test(settingFor(column.settings.detector, 0) ?? "");
    const blank = column.cells.every((cell) => !cell) && ownPowerUnit(column.unit) && !column.settings.yUnit;
    const unused = minimum || column.secondOfPair || isCounter(column) || /\bblank\b/i.test(column.name);
    return (column.numeric || blank) && !unused && (partOf(column) ?? "re") === "re";
  });
  const powers = candidates.filter((column) => ownPowerUnit(writtenUnit(column)));
  const absolute = powers.filter((column) => !ownPowerUnit(writtenUnit(column))?.relative);
  const known = absolute.length > 0 ? absolute : powers;
  const open = candidates.filter((column) => isVague(writtenUnit(column)) || !isKnownUnit(writtenUnit(column) ?? ""));
  const chosen =
    stated === undefined && known.length > 0
      ? known
      : candidates.filter((one) => known.includes(one) || open.includes(one));
  if (chosen.length === 0) {
    const found = candidates.slice(0, 5).map((column) => `${quote(column.name)} is in ${writtenUnit(column)}. `);
    const remedy = `Export the trace in ${POWER_UNITS}, or check \`columns\`.`;
    throw sheet.fault(undefined, `no column holds a power. ${found.join("")}${remedy}`);
  }
  for (const { text, name } of [...open, ...powers].filter((column) => !chosen.includes(column))) {
    sheet.warn(
      "ignored-column",
      `${quote(text || name)} has no unit of power and was left out. Choose with \`columns\` and \`unit\`.`,
    );
  }
  return chosen;
}

/** A column in watts. A real part takes the imaginary part that follows it: P = |b|². */
export function toWatts(
  sheet: Sheet,
  column: Column,
  { unit: stated, impedance }: { unit?: string; impedance?: number },
): { watts: Float64Array; unit: PowerUnit } {
  const part = partOf(column);
  const imaginary = part === "re" ? sheet.columns[sheet.columns.indexOf(column) + 1] : undefined;
  const { line } = column.rows[0];
  const name = quote(column.name);
  if (part !== undefined && !(imaginary && partOf(imaginary) === "im")) {
    throw sheet.fault(line, `${name} is a phase or half of a complex value. Choose a power with \`columns\`.`);
  }
  const written = writtenUnit(column);
  const unit = stated === undefined ? ownPowerUnit(written) : powerUnit(stated);
  if (imaginary && !unit?.amplitude) {
    const remedy = "State the wave's unit in the recipe (`unit: V` or `unit: sqrtW`), or export the trace in dBm.";
    throw sheet.fault(line, `${name} has a real and an imaginary part. ${remedy}`);
  }
  if (!unit) {
    const problem = written ? `is in ${quote(written)}, which is not a power` : "has no unit that is known";
    throw sheet.fault(line, `${name} ${problem}. State \`unit\` in the recipe: ${POWER_UNITS}.`);
  }
  const spelled = spell(written ?? "");
  const agrees = isVague(written)
    ? !written || (spelled === "db") === unit.logarithmic
    : spell(stated ?? "") === spelled;
  if (stated !== undefined && !agrees) {
    sheet.warn("unit-overridden", `\`unit: ${stated}\` replaces the file's ${written}.`);
  }
  sheet.warnOfStrangeUnit(column, (stated ?? written) as string);
  const ownOhm = sheet.impedanceOf(column);
  if (impedance !== undefined && ownOhm !== undefined && impedance !== ownOhm) {
    sheet.warn("unit-overridden", `\`impedance: ${impedance} ohm\` replaces the file's ${ownOhm} Ω.`);
  }
  const read = (part: Column) => convert(sheet, part, unit, written, impedance ?? ownOhm);
  const watts = read(column);
  if (imaginary) for (const [row, value] of read(imaginary).entries()) watts[row] += value;
  return { watts, unit };
}

function convert(
  sheet: Sheet,
  column: Column,
  columnUnit: PowerUnit,
  written: string | undefined,
  ohm: number | undefined,
): Float64Array {
  let largest = Number.NaN;
  const watts = sheet.values(column, (decimal, own, line) => {
    const unit = own === undefined || own === written ? columnUnit : ownPowerUnit(own);
    if (!unit || unit.perHertz !== columnUnit.perHertz || unit.relative !== columnUnit.relative) {
      throw sheet.fault(line, `${quote(column.name)} mixes ${own} with ${written}. Use one unit a column.`);
    }
    const value = Number(decimal);
    const power = unit.toWatts(value, ohm);
    if (!(Math.abs(value) <= largest)) largest = Math.abs(value);
    if (power >= 0 && power <= (unit.relative ? Number.MAX_VALUE : MOST_WATTS)) return power;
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
