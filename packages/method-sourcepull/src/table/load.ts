import { decibels, fileSource, type ImportContext, type Reading, tableOptions } from "@noisewave/core";
import { formatHz, fromDb, InputError, range, readTable, type SourceState, type Table } from "@noisewave/rf";
import { z } from "zod";

/** State n is the n-th row of each frequency. Where a frequency has fewer rows, it is NaN. */
export interface NoiseFigureTable extends Reading {
  kind: "noise-figures";
  frequencyHz: Float64Array;
  states: SourceState[];
}

export const tableFile = fileSource({
  frequencyUnit: tableOptions.frequencyUnit,
  decimal: tableOptions.decimal,
  gamma: z.enum(["polar", "rectangular"]).optional().describe("How Γ is written, where the header does not say"),
  columns: z.array(z.string()).length(3).optional().describe("The names of Γ's two columns and the noise figure's"),
  scatter: decibels.refine((db) => db > 0, "must be above zero").optional(),
});

type Source = z.output<typeof tableFile>;
type Column = Table["columns"][number];

/** One standard deviation of a noise figure, unless the table or the recipe states it: 1 %. */
const SCATTER_DB = 0.043;
const MOST_ROWS = 1000;

const word = (...words: string[]) => new RegExp(`(^| )(${words.join("|")})( |$)`);
const MEANINGS = {
  scatter: word("scatter", "sigma", "σ", "std", "stdev", "uncertainty"),
  nf: word("nf", "noise figure"),
  angle: word("ang", "angle", "phase", "arg", "deg", "rad", "∠", "°"),
  magnitude: word("mag", "magnitude", "abs", "\\|"),
  re: word("re", "real"),
  im: word("im", "imag", "imaginary"),
};
type Meaning = keyof typeof MEANINGS;

function meaningOf({ name, unit = "" }: Column): Meaning | undefined {
  const words = `${name} ${unit}`
    .replace(/(\p{Ll}|Γ)(\p{Lu})/gu, "$1 $2")
    .replace(/[|∠°]/g, " $& ")
    .replace(/[^\p{L}|∠°]+/gu, " ")
    .toLowerCase();
  return (Object.keys(MEANINGS) as Meaning[]).find((meaning) => MEANINGS[meaning].test(words));
}

function columnsOf({ columns: all }: Table, { file, gamma, columns: names }: Source) {
  const listed = all.map(({ name }) => name).join(", ");
  const missing = names?.find((name) => !all.some((column) => column.name === name));
  if (missing) throw new InputError(`${file} has no column "${missing}". It has ${listed}.`);
  const pool = names?.map((name) => all.find((column) => column.name === name) as Column) ?? all;
  const only = (meaning: Meaning, among = pool) => {
    const found = among.filter((column) => meaningOf(column) === meaning);
    return found.length === 1 ? found[0] : undefined;
  };
  const scatter = only("scatter", all);
  for (const form of gamma ? [gamma] : ["polar", "rectangular"]) {
    const [first, second] = form === "polar" ? [only("magnitude"), only("angle")] : [only("re"), only("im")];
    const nf = names ? pool[2] : only("nf");
    if (first && second && nf) return { polar: form === "polar", first, second, nf, scatter };
  }
  if (gamma && pool.length === 3)
    return { polar: gamma === "polar", first: pool[0], second: pool[1], nf: pool[2], scatter };
  throw new InputError(
    `${file}: its columns (${listed}) do not show Γ and one noise figure. Head them "Magnitude", "Angle (deg)" and "NF (dB)", or "Re", "Im" and "NF (dB)"; or give \`gamma: polar\` or \`rectangular\`, with \`columns\` as three names if there are more.`,
  );
}

function requireUnit(file: string, column: Column | undefined, allowed: RegExp, wanted: string): void {
  if (column?.unit === undefined || allowed.test(column.unit)) return;
  throw new InputError(`${file}: "${column.name}" is in ${column.unit}. Give it ${wanted}.`);
}

export async function loadTable(source: Source, context: ImportContext): Promise<NoiseFigureTable> {
  const { file, encoding, frequencyUnit, decimal } = source;
  const table = readTable(await context.readFile(file), { name: file, encoding, frequencyUnit, decimal });
  for (const warning of table.warnings) context.warn(warning);
  const { polar, first, second, nf, scatter } = columnsOf(table, source);
  for (const column of [nf, scatter]) requireUnit(file, column, /^dB$/i, "in dB");
  requireUnit(file, first, /^(?!dB)/i, "as a plain number");
  const radians = word("rad", "radians").test(`${second.name} ${second.unit}`.toLowerCase().replace(/\W/g, " "));

  const frequencyHz = Float64Array.from(new Set(table.frequencyHz)).sort();
  const pointOf = new Map(Array.from(frequencyHz, (hertz, p) => [hertz, p]));
  const [states, rowsAt] = [[] as SourceState[], new Int32Array(frequencyHz.length)];
  for (const [row, hertz] of table.frequencyHz.entries()) {
    const p = pointOf.get(hertz) as number;
    const index = rowsAt[p]++;
    const fault = (what: string) => new InputError(`${file}: row ${index + 1} of those at ${formatHz(hertz)} ${what}.`);
    if (index >= MOST_ROWS)
      throw fault(`is more than the ${MOST_ROWS} that one frequency can have. Thin the table out`);
    if (!states[index]) {
      const [gammaRe, gammaIm, factor, deviation] = range(0, 4).map(() => frequencyHz.map(() => Number.NaN));
      states[index] = { gammaRe, gammaIm, factor, deviation };
    }
    const [a, b, factor] = [first.values[row], second.values[row], fromDb(nf.values[row])];
    if (Number.isNaN(a + b + factor)) continue;
    const angle = radians ? b : (b * Math.PI) / 180;
    const [re, im] = polar ? [a * Math.cos(angle), a * Math.sin(angle)] : [a, b];
    if (!(Math.hypot(re, im) < 1) || (polar && a < 0)) {
      throw fault(
        `has |Γ| = ${(polar ? a : Math.hypot(a, b)).toPrecision(3)}, but a passive source's is from 0 to under 1. Check which columns are Γ, and its form`,
      );
    }
    const scatterDb = source.scatter ?? scatter?.values[row] ?? SCATTER_DB;
    if (!(scatterDb > 0)) throw fault("has no scatter above zero. Give each row one, or give `scatter` in the recipe");
    const state = states[index];
    [state.gammaRe[p], state.gammaIm[p], state.factor[p]] = [re, im, factor];
    state.deviation[p] = (factor * scatterDb * Math.LN10) / 10;
  }
  return { kind: "noise-figures", frequencyHz, states };
}
