// A table's columns in the units that the fit works in: reflections, noise factors and their deviations.
import type { ImportContext } from "@noisewave/core";
import { fromDb, InputError, T0 } from "@noisewave/rf";
import { type Column, type Layout, NOISE_TEMPERATURE, word, wordsOf } from "./meanings.js";

/** What turns a value in each unit into ohms or siemens. */
const OHMS: Record<string, number> = { ohm: 1, ohms: 1, ω: 1, kohm: 1e3, kohms: 1e3, kω: 1e3 };
const SIEMENS: Record<string, number> = { s: 1, siemens: 1, mho: 1, mhos: 1, ms: 1e-3, mmho: 1e-3, us: 1e-6, μs: 1e-6 };

const PLAIN = /^(|lin(ear)?|ratio|w\/w|u|mag|re(al)?|im(ag)?)$/;
const LINEAR = word("(nf)?lin(ear)?", "ratio", "w w", "(noise ?)?factor");
const IMPEDANCE = word("z(s|src|source)?", "impedance", "resistance", "reactance");
const ADMITTANCE = word("y(s|src|source)?", "admittance", "conductance", "susceptance");
/** What stands in brackets after a name, and is no unit. */
const KNOWN_IN_BRACKETS = /\d|^(gamma|γ|[zy]|s(ource|rc)?$|norm|nf|meas)/i;

const unitOf = ({ unit = "" }: Column) => unit.normalize("NFKC").toLowerCase();

function wrongUnit(file: string, { name, unit }: Column, wanted: string): InputError {
  return new InputError(`${file}: "${name}" is in ${unit}. Give it ${wanted}.`);
}

export function warnOfUnknownUnits(file: string, { first, second, noise }: Layout, { warn }: ImportContext): void {
  for (const { name, unit } of [first, second, noise]) {
    const bracket = /[([]([^()[\]]+)[)\]]$/.exec(name)?.[1];
    if (unit || !bracket || KNOWN_IN_BRACKETS.test(bracket)) continue;
    const message = `${file}: "${bracket}" in "${name}" is no known unit. The column was read as if it had none.`;
    warn({ code: "unit-unknown", message });
  }
}

/** F = 10^(NF/10) = 1 + Te/T0. */
export function noiseFactors(file: string, column: Column): Float64Array {
  const unit = unitOf(column);
  const words = wordsOf(column);
  if (NOISE_TEMPERATURE.test(words)) {
    if (/^(|k|kelvin)$/.test(unit)) return column.values.map((kelvin) => 1 + kelvin / T0);
    throw wrongUnit(file, column, "in K");
  }
  if (unit === "db" || (unit === "" && (word("db").test(words) || !LINEAR.test(words))))
    return column.values.map(fromDb);
  if (PLAIN.test(unit)) return column.values;
  throw wrongUnit(file, column, 'in dB, as a ratio headed "NF (linear)", or as a temperature headed "Te (K)"');
}

/** The standard deviation of each noise factor. Without a unit, the column is in that of the noise. */
export function deviations(file: string, column: Column, noise: Column, factors: Float64Array): Float64Array {
  const words = wordsOf(noise);
  const ofNoise = unitOf(noise) || (NOISE_TEMPERATURE.test(words) ? "k" : LINEAR.test(words) ? "lin" : "db");
  const unit = unitOf(column) || (word("db").test(wordsOf(column)) ? "db" : ofNoise);
  if (unit === "db") return column.values.map((db, row) => deviationOf(factors[row], db));
  if (unit === "%") return column.values.map((percent, row) => (factors[row] * percent) / 100);
  if (unit === "k") return column.values.map((kelvin) => kelvin / T0);
  if (PLAIN.test(unit)) return column.values;
  throw wrongUnit(file, column, "in dB");
}

export const deviationOf = (factor: number, scatterDb: number): number => (factor * scatterDb * Math.LN10) / 10;

function radiansOf(file: string, column: Column): Float64Array {
  const words = wordsOf(column);
  if (word("rad(ians?)?").test(words)) return column.values;
  const degrees = word("deg(rees?|s)?", "°").test(words);
  if (!degrees && column.unit) throw wrongUnit(file, column, "in deg or rad");
  if (!degrees && column.values.some(Boolean) && !column.values.some((angle) => Math.abs(angle) > 2 * Math.PI)) {
    throw new InputError(`${file}: "${column.name}" has no unit, and could be in radians. Head it (rad) or (deg).`);
  }
  return column.values.map((angle) => (angle * Math.PI) / 180);
}

type Quantity = "reflection" | "impedance" | "admittance";

function quantityOf(column: Column): Quantity {
  const unit = unitOf(column);
  if (unit in OHMS) return "impedance";
  if (unit in SIEMENS) return "admittance";
  const words = wordsOf(column);
  if (word("gamma", "γs?", "reflection").test(words)) return "reflection";
  return IMPEDANCE.test(words) ? "impedance" : ADMITTANCE.test(words) ? "admittance" : "reflection";
}

/** A reflection as it is, and an impedance or an admittance normalised to `ohm`. `largest` is of both its columns. */
function normalised(file: string, column: Column, quantity: Quantity, ohm: number, largest: number): Float64Array {
  const { name, values } = column;
  const unit = unitOf(column);
  const words = wordsOf(column);
  if (quantity === "reflection") {
    const inDb = unit === "db" || word("db").test(words);
    if (inDb && !values.some((db) => db > 0)) return values.map((db) => 10 ** (db / 20));
    if (PLAIN.test(unit) && !inDb) return values;
    throw wrongUnit(file, column, "as a plain number, or in dB below zero");
  }
  const isImpedance = quantity === "impedance";
  const scale = (isImpedance ? OHMS : SIEMENS)[unit];
  if (scale === undefined && !PLAIN.test(unit)) throw wrongUnit(file, column, isImpedance ? "in ohm" : "in S or mS");
  if (scale === undefined && word("norm(ali[sz]ed)?").test(words)) return values;
  // Normalised values lie round 1, far from those in ohms or in siemens.
  if (scale === undefined && (isImpedance ? largest < 20 : largest > 0.5)) {
    throw new InputError(
      `${file}: "${name}" has no unit. Head it ${isImpedance ? "(ohm)" : "(S), (mS)"} or (normalised).`,
    );
  }
  return values.map((value) => value * (scale ?? 1) * (isImpedance ? 1 / ohm : ohm));
}

export interface Reflections {
  re: Float64Array;
  im: Float64Array;
  /** Whether the table gave impedances or admittances, which hold in any reference. */
  absolute: boolean;
}

/** Γ = (z − 1)/(z + 1) = (1 − y)/(1 + y), with z and y normalised to `ohm`. */
export function reflections(file: string, { polar, first, second }: Layout, ohm: number): Reflections {
  const quantity = quantityOf(first);
  const sizes = polar ? [first] : [first, second];
  const largest = sizes.reduce((most, { values }) => values.reduce((a, b) => Math.max(a, Math.abs(b) || 0), most), 0);
  const [a, b] = sizes.map((column) => normalised(file, column, quantity, ohm, largest));
  if (polar && a.some((size) => size < 0)) {
    throw new InputError(`${file}: "${first.name}" is negative, so it is no magnitude. If it is in dB, head it (dB).`);
  }
  const angle = polar ? radiansOf(file, second) : undefined;
  const re = angle ? a.map((size, row) => size * Math.cos(angle[row])) : a;
  const im = angle ? a.map((size, row) => size * Math.sin(angle[row])) : b;
  if (quantity === "reflection") return { re, im, absolute: false };
  const sign = quantity === "impedance" ? 1 : -1;
  const below = re.map((x, row) => (x + 1) ** 2 + im[row] ** 2);
  return {
    re: re.map((x, row) => (sign * (x ** 2 + im[row] ** 2 - 1)) / below[row]),
    im: im.map((y, row) => (sign * 2 * y) / below[row]),
    absolute: !word("norm(ali[sz]ed)?").test(wordsOf(first)),
  };
}
