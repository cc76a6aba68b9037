import { InputError } from "@noisewave/rf";
import { analyseInSteps } from "../analysis/analyse.js";
import type { Dataset } from "../analysis/dataset.js";
import { gather } from "../analysis/gather.js";
import type { Recipe } from "../recipes/recipe.js";
import { suggest } from "../recipes/suggest.js";
import { DEFAULT_UNCERTAINTY, termName } from "../recipes/uncertainty-keys.js";
import { chiefColumn, uncertainColumns } from "../results/columns.js";
import { Batches } from "./batches.js";
import { Draws } from "./draws.js";
import { halfWidthAbout } from "./half-width.js";
import { nominalOf } from "./nominal.js";
import { paced, type Work } from "./pace.js";
import { samplePoints, spreadPoints } from "./sample-points.js";

export interface Contribution {
  /** The influence's name. */
  name: string;
  label: string;
  /** The 95 % half-width with this influence alone, as an RMS over frequency. */
  u95: number;
  /** Its share of the summed squares. */
  share: number;
  advice: string;
}

export interface Budget {
  column: string;
  label: string;
  unit: string;
  /** The root of the summed squares. */
  u95: number;
  /** The largest first. Those that play no part are left out. */
  contributions: Contribution[];
  bias?: string;
}

type Row = Pick<Contribution, "name" | "label" | "advice">;

const MOST_FREQUENCIES = 16;
/** Frequencies times trials, for one influence: ranking needs no more. */
const MOST_POINTS = 40_000;
const NEGLIGIBLE = 1e-9;

/** One row an influence, and one for each term that the user has named. */
function rowsOf({ influences, uncertainty }: Recipe): { row: Row; only: string[] }[] {
  return influences.flatMap((influence) => {
    const { name, label, advice, sizes } = influence;
    const prefix = termName(influence, "");
    const terms = (uncertainty?.stated ?? []).filter((stated) => stated.name.startsWith(prefix));
    return [
      ...(Object.keys(sizes).length > 0 ? [{ row: { name, label, advice }, only: Object.keys(sizes) }] : []),
      ...terms.map(({ name }) => ({
        row: { name, label: `${label}: ${name.slice(prefix.length)}`, advice },
        only: [name],
      })),
    ];
  });
}

const unnamedRow = ({ plugin }: Recipe): Row => ({
  name: "other",
  label: "The method's own errors",
  advice: `They belong to no influence. See what ${plugin} says of its uncertainty.`,
});

function rms(values: readonly number[]): number {
  const finite = values.filter(Number.isFinite);
  return Math.sqrt(finite.reduce((sum, x) => sum + x * x, 0) / finite.length);
}

/**
 * Repeats the Monte Carlo with one influence at a time, on up to 16 frequencies across the band. A plugin may also draw
 * errors that no size scales. Those are in every repeat, with the same draws, so each trial is set against its twin with
 * all sizes at zero, and the twins make a row of their own.
 */
function* findBudget(dataset: Dataset, column?: string): Work<Budget> {
  const sweep = yield* analyseInSteps(dataset);
  const nominal = nominalOf(sweep, gather(sweep));
  const { result } = nominal;
  const known = uncertainColumns(result);
  const name =
    known.find((each) => result.columns[each].series?.name === (column ?? "")) ?? column ?? chiefColumn(result) ?? "";
  if (!known.includes(name))
    throw new InputError(`The run has no column "${name}" with an uncertainty. ${suggest(name, known)}`);
  const { values, label, unit } = result.columns[name];
  const indices = spreadPoints(nominal, [name], MOST_FREQUENCIES);
  if (indices.length === 0) throw new InputError(`The column ${name} is empty, so it has no budget.`);

  const options = dataset.recipe.uncertainty ?? DEFAULT_UNCERTAINTY;
  const trials = Math.min(options.trials, Math.floor(MOST_POINTS / indices.length));
  const draws = new Draws(options.seed, trials);
  function trialsWith(only: string[]) {
    const setup = { ...options, trials, columns: [name], only };
    return samplePoints(new Batches(nominal, setup, draws), indices);
  }
  const spread = (points: Float64Array[], centre: (point: number, trial: number) => number) =>
    rms(
      points.map((ofPoint, f) =>
        halfWidthAbout(
          0,
          unit,
          ofPoint.map((trial, t) => trial - centre(f, t)),
        ),
      ),
    );
  const [twins] = yield* trialsWith([]);
  const parts: (Row & { u95: number })[] = [];
  for (const { row, only } of rowsOf(dataset.recipe)) {
    const [alone] = yield* trialsWith(only);
    parts.push({ ...row, u95: spread(alone, (f, t) => twins[f][t]) });
  }
  parts.push({ ...unnamedRow(dataset.recipe), u95: spread(twins, (f) => values[indices[f]]) });
  const felt = parts.filter(({ u95 }) => u95 > NEGLIGIBLE).sort((a, b) => b.u95 - a.u95);
  const u95 = Math.hypot(...felt.map((part) => part.u95));
  const contributions = felt.map((part) => ({ ...part, share: (part.u95 / u95) ** 2 }));
  return { column: name, label, unit, u95, contributions, bias: result.bias };
}

export const budgetOf = (dataset: Dataset, column?: string): Promise<Budget> => paced(findBudget(dataset, column));
