import type { Warning } from "../../errors.js";
import { T0, toDb } from "../../units.js";
import { quote } from "../source.js";
import { numeral } from "./cells.js";
import type { Column } from "./columns.js";
import { joinedUnit } from "./labels.js";
import { ascending, seriesOf } from "./series.js";
import { Sheet, type TableOptions } from "./sheet.js";
import { spell } from "./units.js";

export interface EnrOptions extends TableOptions {
  /** The one column of ENR, by heading or by number with the frequency as column 1. */
  columns?: (string | number)[];
}

export interface EnrTable {
  /** Ascending. */
  frequencyHz: Float64Array;
  enrDb: Float64Array;
  /** As the file states it, where it does so at every frequency. */
  uncertaintyDb?: Float64Array;
  /** The source's reflection, where an `.enr` file gives it at every frequency. */
  reflectionOn?: { re: Float64Array; im: Float64Array };
  reflectionOff?: { re: Float64Array; im: Float64Array };
  warnings: Warning[];
}

const LOWEST_DB = -20;
const HIGHEST_DB = 60;
const UNCERTAINTY = /unc|tol|err|±|\+\/-/i;
const HOT_TEMPERATURE = /^t[ _]?h(ot)?(?![a-z])|hot|temp/i;

const DIMENSIONLESS = /(?<![a-z])(times|factor|abs(olute)?)(?![a-z])|[([][x×1-][)\]]/i;
const NOT_DECIBELS = /(?<![a-z])no[tn]?[ -](in )?db/i;

const unitOf = (column: Column, own: string | undefined) =>
  own ??
  (NOT_DECIBELS.test(`${column.name} ${column.unit}`) ? "linear" : undefined) ??
  column.unit ??
  joinedUnit(column) ??
  (DIMENSIONLESS.test(column.name) ? "linear" : "dB");

/** A noise source's excess noise ratio, from a Keysight `.enr` file or any table. */
export function readEnr(bytes: Uint8Array, options: EnrOptions): EnrTable {
  const sheet = new Sheet(bytes, options, "dB");
  const chosen = options.columns ? sheet.choose(options.columns) : enrColumns(sheet);
  if (chosen.length !== 1) {
    const names = chosen.slice(0, 10).map(({ number, name }) => `${number} ${quote(name)}`);
    throw sheet.fault(undefined, `several columns could be the ENR. Choose one with \`columns\`: ${names.join(", ")}.`);
  }
  const [column] = chosen;
  if (!DIMENSIONLESS.test(column.name)) sheet.warnOfStrangeUnit(column, "dB");
  const values = sheet.values(column, (decimal, own, line) => {
    const enrDb = inDecibels(Number(decimal), unitOf(column, own), column);
    if (enrDb === undefined) {
      const remedy = 'Give it in dB, as a ratio headed "ENR (linear)", or as a temperature headed "Thot (K)".';
      throw sheet.fault(line, `the ENR is in ${quote(unitOf(column, own))}. ${remedy}`);
    }
    if (enrDb >= LOWEST_DB && enrDb <= HIGHEST_DB) return enrDb;
    const range = `${LOWEST_DB} to ${HIGHEST_DB} dB`;
    const written = `${Number(decimal)} ${unitOf(column, own)}`;
    throw sheet.fault(line, `an ENR of ${written} is outside ${range}. Check the value and \`columns\`.`);
  });
  const gap = values.findIndex(Number.isNaN);
  if (gap >= 0) throw sheet.fault(column.rows[gap].line, "the ENR is missing. Fill it in, or remove the row.");
  const { frequencyHz, values: enrDb, lines } = ascending(sheet, seriesOf(sheet, column, values));
  const rowOf = new Map(column.rows.map(({ line }, row) => [line, row]));
  const rows = lines.map((line) => rowOf.get(line) as number);
  return { frequencyHz, enrDb, ...besideEnr(sheet, column, rows), warnings: sheet.warnings };
}

/** Th = T0·(1 + ENR). An "ENR" in kelvin could be Th or Th − T0, so it is not taken. */
function inDecibels(value: number, unit: string, { name }: Column): number | undefined {
  if (spell(unit) === "db") return value;
  if (spell(unit) === "lin") return toDb(value);
  return spell(unit) === "k" && HOT_TEMPERATURE.test(name) && !/enr|excess/i.test(name)
    ? toDb(value / T0 - 1)
    : undefined;
}

/** In an `.enr` file the uncertainty and the reflections follow the ENR. Elsewhere the heading must tell. */
function enrColumns(sheet: Sheet): Column[] {
  const numeric = sheet.columns.filter((column) => column.numeric && !column.secondOfPair);
  const values = numeric.filter(({ name }) => !UNCERTAINTY.test(name));
  const named = values.filter(({ name }) => /enr|excess/i.test(name));
  if (named.length === 0 && sheet.isEnrFile) return numeric.filter(({ trace }) => trace === numeric[0].trace);
  const pool = named.length > 0 ? named : values;
  const decibels = pool.filter(({ unit }) => spell(unit ?? "") === "db");
  if (named.length > 0 && !named.every(({ unit }) => unit)) return named;
  return decibels.length > 0 ? decibels : pool.length > 0 ? pool : numeric;
}

/** An `.enr` row goes on with the uncertainty in dB, then magnitude and degrees with the source on, and with it off. */
function besideEnr(sheet: Sheet, enr: Column, rows: number[]): Partial<EnrTable> {
  const beside = sheet.columns.filter((column) => column.numeric && column.frequency === enr.frequency);
  const following = beside.slice(beside.indexOf(enr) + 1);
  function whole(column: Column | undefined, convert = (value: number, _unit: string) => value) {
    if (!column) return undefined;
    const filled = { ...column, cells: column.cells.map((cell) => (numeral(cell) ? cell : "")) };
    const values = sheet.values(filled, (decimal, own) => convert(Number(decimal), spell(unitOf(column, own))));
    return values.some(Number.isNaN) ? undefined : Float64Array.from(rows, (row) => values[row]);
  }
  function reflection(magnitudeAt: number) {
    const magnitude = whole(following[magnitudeAt]);
    const radians = whole(following[magnitudeAt + 1], (degrees) => (degrees * Math.PI) / 180);
    if (!sheet.isEnrFile || !radians || !magnitude?.every((value) => value >= 0 && value < 1)) return undefined;
    return {
      re: magnitude.map((value, p) => value * Math.cos(radians[p])),
      im: magnitude.map((value, p) => value * Math.sin(radians[p])),
    };
  }
  const named = beside.filter(({ name }) => UNCERTAINTY.test(name) && !/refl|gamma|swr|phase|mag/i.test(name));
  const column =
    sheet.isEnrFile || following[0]?.secondOfPair ? following[0] : named.length === 1 ? named[0] : undefined;
  const enrInDb = spell(unitOf(enr, undefined)) === "db";
  const uncertaintyDb = whole(column, (value, unit) =>
    unit === "%" ? toDb(1 + value / 100) : unit === "db" && enrInDb && value >= 0 ? value : Number.NaN,
  );
  const reflectionOn = reflection(1);
  const reflectionOff = reflection(3);
  return {
    ...(uncertaintyDb && { uncertaintyDb }),
    ...(reflectionOn && reflectionOff && { reflectionOn, reflectionOff }),
  };
}
