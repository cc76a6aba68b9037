import type { Warning } from "../../errors.js";
import { asTable, HEAD_LENGTH } from "../layouts/index.js";
import { type FileOptions, fault, isReading, quote, shifted } from "../source.js";
import { decodeText } from "../text.js";
import { findBlocks } from "./blocks.js";
import { type DecimalMark, isMarker, numeral, plainDecimal, provenMark } from "./cells.js";
import { type Column, columnsOf, unitOf } from "./columns.js";
import { findDecimalMarks } from "./decimal-mark.js";
import { strangeUnit } from "./labels.js";
import { readRows } from "./rows.js";
import { impedanceIn } from "./setup.js";
import { frequencyExponent, spell } from "./units.js";

export interface TableOptions extends FileOptions {
  /** Hz, kHz, MHz, GHz or THz. */
  frequencyUnit?: string;
  /** As `frequencyUnit`, but only for a file that names none. */
  defaultFrequencyUnit?: string;
  decimal?: DecimalMark;
}

/** Above this, a bare frequency can only be in hertz: in kHz it would be over 300 GHz. */
const SURELY_HERTZ = 3e8;

/** A text table in any layout, whose columns become numbers when they are asked for. */
export class Sheet {
  readonly columns: Column[];
  readonly warnings: Warning[] = [];
  /** Keysight's `.enr`, which has rules of its own. */
  readonly isEnrFile: boolean;
  readonly #marks: Map<Column["cells"], DecimalMark>;
  readonly #frequencies = new Map<Column, Float64Array>();

  constructor(
    bytes: Uint8Array,
    readonly options: TableOptions,
    /** The unit of a column that names none. */
    usualUnit?: string,
  ) {
    const { name } = options;
    const text = asTable(decodeText(bytes, options), name);
    const head = text.slice(0, HEAD_LENGTH);
    if (/^[ \t]*#[ \t]*[kmg]?hz[ \t]+[syzhg][ \t]+(ri|ma|db)\b/im.test(head)) {
      throw this.fault(undefined, "this is a Touchstone network file, not a table. Export the trace as CSV.");
    }
    this.isEnrFile = /\.enr$/i.test(name) || /\[Filetype\s+ENR\]/i.test(head);
    const { rows, separator } = readRows(text, name, this.isEnrFile);
    this.columns = columnsOf(findBlocks(rows, separator, name, this.warnings), name, separator);
    const numeric = this.columns.flatMap((column) => (column.numeric ? [column, column.frequency as Column] : []));
    if (numeric.length === 0) {
      const [first] = this.columns;
      const found = first?.cells[0] ? `, only text such as ${quote(first.cells[0])}` : "";
      throw this.fault(
        first?.rows[0].line,
        `no column beside the frequency holds numbers${found}. Write them like -98.5.`,
      );
    }
    this.#marks = options.decimal ? new Map() : findDecimalMarks([...new Set(numeric)], separator, name, usualUnit);
  }

  fault(line: number | undefined, problem: string): Error {
    return fault(this.options.name, line, problem);
  }

  warn(code: string, problem: string): void {
    const message = `${this.options.name}: ${problem}`;
    if (!this.warnings.some((warning) => warning.message === message)) this.warnings.push({ code, message });
  }

  /** Warns if the heading has a word that could be a unit, although the column is read as `taken`. */
  warnOfStrangeUnit(column: Column, taken: string): void {
    const strange = strangeUnit(column);
    if (strange === undefined) return;
    this.warn("unit-unknown", `${quote(strange)} in ${quote(column.text)} is no known unit. It was read as ${taken}.`);
  }

  impedanceOf(column: Column): number | undefined {
    return impedanceIn(column.text) ?? column.setup.impedanceOhm;
  }

  /** The columns that `columns` names, by heading or by number. */
  choose(wanted: readonly (string | number)[]): Column[] {
    const usable = this.columns.filter((column) => column.numeric && !column.secondOfPair);
    const listed = usable.slice(0, 20).map((column) => `${column.number} ${quote(column.name)}`);
    const fold = (text: string) => text.normalize("NFKC").toLowerCase().replace(/[\s"]/g, "");
    if (wanted.length === 0) throw this.fault(undefined, `\`columns\` is empty. Choose from ${listed.join(", ")}.`);
    return wanted.map((key) => {
      const fitting = usable.filter(
        ({ name, text }) => typeof key === "string" && [name, text].map(fold).includes(fold(key)),
      );
      // A trace's phase or imaginary part has the trace's name.
      const named = fitting.filter(
        ({ unit }) => fitting.length === 1 || !/^(deg|°|rad|im(ag)?)$/.test(spell(unit ?? "")),
      );
      const found = named.length > 0 ? named : usable.filter(({ number }) => number === Number(key));
      if (found.length === 1) return found[0];
      const problem = found.length > 1 ? "fits several columns. Choose a number" : "is not a column of values. Choose";
      throw this.fault(undefined, `${quote(String(key))} in \`columns\` ${problem} from ${listed.join(", ")}.`);
    });
  }

  /** NaN for a blank or a marker. `convert` gets the number in JavaScript's spelling and the unit in its cell. */
  values(column: Column, convert: (decimal: string, unit: string | undefined, line: number) => number): Float64Array {
    return Float64Array.from(column.cells, (cell, row) => {
      const { line } = column.rows[row];
      if (cell === undefined) {
        throw this.fault(line, `the row ends before ${quote(column.name)}. Complete it or remove it.`);
      }
      const found = numeral(cell);
      if (!found && isMarker(cell)) return Number.NaN;
      if (!found) throw this.fault(line, `${quote(cell)} is not a number. Correct it, or leave the cell empty.`);
      const mark = this.options.decimal ?? provenMark(found.digits) ?? this.#marks.get(column.cells) ?? ".";
      const decimal = plainDecimal(found.digits, mark);
      if (decimal === undefined) {
        const remedy = "Correct it, or check `decimal` in the recipe.";
        throw this.fault(line, `${quote(cell)} is not a number with the decimal mark "${mark}". ${remedy}`);
      }
      return isReading(Number(decimal)) ? convert(decimal, found.unit, line) : Number.NaN;
    });
  }

  /** The values as written, which must all be in one unit. */
  numbers(column: Column): Float64Array {
    const unit = unitOf(column);
    return this.values(column, (decimal, own, line) => {
      if (own === undefined || spell(own) === spell(unit ?? "")) return Number(decimal);
      throw this.fault(line, `${quote(column.name)} mixes ${own} with ${unit}. Use one unit a column.`);
    });
  }

  warnOfGaps(column: Column, values: Float64Array): void {
    const gaps = values.filter(Number.isNaN).length;
    if (gaps === 0) return;
    const { line } = column.rows[values.findIndex(Number.isNaN)];
    const where = `${gaps} of ${values.length} points, first on line ${line}`;
    this.warn("missing-values", `${quote(column.name)} has a blank or an overload marker at ${where}.`);
  }

  /** The frequency of each of a column's rows. */
  frequencyHz({ frequency }: Column): Float64Array {
    const column = frequency as Column;
    const known = this.#frequencies.get(column);
    if (known) return known;
    const exponent = this.#exponent(column);
    const hertz = this.values(column, (decimal, unit) => shifted(decimal, frequencyExponent(unit) ?? exponent));
    const bad = hertz.findIndex((value) => !(value >= 0));
    if (bad >= 0) {
      throw this.fault(column.rows[bad].line, `${quote(column.cells[bad] ?? "")} is not a frequency. Remove the row.`);
    }
    this.#frequencies.set(column, hertz);
    return hertz;
  }

  #exponent(column: Column): number {
    const { frequencyUnit, defaultFrequencyUnit } = this.options;
    const [stated, own] = [frequencyExponent(frequencyUnit), frequencyExponent(column.unit)];
    if (frequencyUnit !== undefined) {
      if (stated === undefined) throw this.fault(undefined, "`frequencyUnit` must be Hz, kHz, MHz, GHz or THz.");
      if (column.unit !== undefined && own !== stated) {
        this.warn("unit-overridden", `\`frequencyUnit: ${frequencyUnit}\` replaces the file's ${column.unit}.`);
      }
      this.warnOfStrangeUnit(column, frequencyUnit);
      return stated;
    }
    if (own !== undefined) return own;
    const bare = this.values(column, (decimal, unit) => (unit ? Number.NaN : Number(decimal)));
    const first = bare.findIndex((value) => value >= 0);
    if (first < 0) return 0;
    const { line } = column.rows[first];
    if (column.unit !== undefined) {
      const remedy = "Export a frequency sweep, or state `frequencyUnit` in the recipe.";
      throw this.fault(line, `the first column is in ${quote(column.unit)}, not a frequency. ${remedy}`);
    }
    if (this.isEnrFile && bare.every((value) => !(value > 0 && value < 1000))) return 0;
    const usual = frequencyExponent(defaultFrequencyUnit);
    this.warnOfStrangeUnit(column, defaultFrequencyUnit ?? "Hz");
    if (usual !== undefined) return usual;
    if (bare.some((value) => value > SURELY_HERTZ) && !bare.some(Number.isNaN)) {
      this.warn(
        "unit-assumed",
        "the frequencies have no unit and were read as Hz. State `frequencyUnit: Hz` to confirm.",
      );
      return 0;
    }
    throw this.fault(line, "the frequency has no unit. State it in the recipe, such as `frequencyUnit: MHz`.");
  }
}
