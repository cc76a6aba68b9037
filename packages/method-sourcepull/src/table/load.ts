import { decibels, fileSource, type ImportContext, type Reading, tableOptions } from "@noisewave/core";
import { formatHz, InputError, range, readTable, type SourceState, Z0 } from "@noisewave/rf";
import { z } from "zod";
import { layoutOf } from "./meanings.js";
import { deviationOf, deviations, noiseFactors, reflections, warnOfUnknownUnits } from "./quantities.js";

/** State n is the n-th row of each frequency. Where a frequency has fewer rows, it is NaN. */
export interface NoiseFigureTable extends Reading {
  kind: "noise-figures";
  frequencyHz: Float64Array;
  states: SourceState[];
  /** What the reflections are referred to, where the table itself settles that. */
  referenceOhm?: number;
}

export const tableFile = fileSource({
  frequencyUnit: tableOptions.frequencyUnit,
  decimal: tableOptions.decimal,
  gamma: z.enum(["polar", "rectangular"]).optional().describe("How Γ is written, where the header does not say"),
  columns: z.array(z.string()).length(3).optional().describe("The names of Γ's two columns and the noise figure's"),
  scatter: decibels.refine((db) => db > 0, "must be above zero").optional(),
});

type Source = z.output<typeof tableFile>;

/** One standard deviation of a noise figure, unless the table or the recipe states it: 0.2 %, as of any noise reading. */
const SCATTER_DB = 0.0087;
const MOST_ROWS = 1000;

export async function loadTable(source: Source, context: ImportContext): Promise<NoiseFigureTable> {
  const { file, gamma, columns, scatter: statedDb, ...options } = source;
  const table = readTable(await context.readFile(file, "table"), {
    name: file,
    ...context.fileOptions?.table,
    ...options,
  });
  for (const warning of table.warnings) context.warn(warning);
  const layout = layoutOf(table, { file, gamma, columns });
  warnOfUnknownUnits(file, layout, context);
  const factors = noiseFactors(file, layout.noise);
  const { re, im, absolute } = reflections(file, layout, table.impedanceOhm ?? Z0);
  const scatters =
    layout.scatter && statedDb === undefined
      ? deviations(file, layout.scatter, layout.noise, factors)
      : factors.map((factor) => deviationOf(factor, statedDb ?? SCATTER_DB));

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
    const size = Math.hypot(re[row], im[row]);
    if (Number.isNaN(size + factors[row])) continue;
    if (size >= 1) {
      throw fault(
        `has |Γ| = ${size.toPrecision(3)}, but a passive source's is from 0 to under 1. Check which columns are Γ, and its form`,
      );
    }
    if (factors[row] <= 0) throw fault("has a noise factor that is not above zero. Check the column's unit");
    if (!(scatters[row] > 0))
      throw fault("has no scatter above zero. Give each row one, or give `scatter` in the recipe");
    const state = states[index];
    state.gammaRe[p] = re[row];
    state.gammaIm[p] = im[row];
    state.factor[p] = factors[row];
    state.deviation[p] = scatters[row];
  }
  return {
    kind: "noise-figures",
    frequencyHz,
    states,
    referenceOhm: table.impedanceOhm ?? (absolute ? Z0 : undefined),
  };
}
