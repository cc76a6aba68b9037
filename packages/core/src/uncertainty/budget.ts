import { InputError } from "@noisewave/rf";
import type { Job } from "../analysis/job.js";
import type { Result } from "../contracts/result.js";
import { suggest } from "../recipes/suggest.js";
import { INFLUENCES, onlyInfluence } from "./influences.js";
import { uncertainColumns } from "./intervals.js";
import { runTrials } from "./monte-carlo.js";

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

const MOST_FREQUENCIES = 16;
/** Frequencies times trials, for one influence: ranking needs no more. */
const MOST_POINTS = 40_000;
const NEGLIGIBLE = 1e-9;

function rms(values: Float64Array): number {
  const finite = values.filter(Number.isFinite);
  return Math.sqrt(finite.reduce((sum, x) => sum + x * x, 0) / finite.length);
}

/** Repeats the Monte Carlo with one influence at a time, on up to 16 frequencies across the band. */
export async function budgetOf(job: Job, result: Result, column?: string): Promise<Budget> {
  const known = uncertainColumns(result);
  const name = column ?? known.find((each) => result.columns[each].headline) ?? known[0];
  if (!known.includes(name))
    throw new InputError(`The run has no column "${name}" with an uncertainty. ${suggest(name, known)}`);
  const { values, label, unit } = result.columns[name];
  const valid = job.frequencyHz.filter((_, p) => Number.isFinite(values[p]));
  if (valid.length === 0) throw new InputError(`The column ${name} is empty, so it has no budget.`);
  const frequencyHz = valid.filter((_, p) => p % Math.ceil(valid.length / MOST_FREQUENCIES) === 0);
  const options = job.recipe.uncertainty ?? { trials: 1000, seed: 1, overrides: {} };
  const trials = Math.min(options.trials, Math.floor(MOST_POINTS / frequencyHz.length));
  const parts = [];
  for (const influence of INFLUENCES) {
    const { halfWidths } = await runTrials(job, {
      ...options,
      trials,
      frequencyHz,
      columns: [name],
      only: onlyInfluence(influence),
    });
    parts.push({ name: influence.name, label: influence.label, advice: influence.advice, u95: rms(halfWidths[0]) });
  }
  const felt = parts.filter(({ u95 }) => u95 > NEGLIGIBLE).sort((a, b) => b.u95 - a.u95);
  const u95 = Math.hypot(...felt.map((part) => part.u95));
  return {
    column: name,
    label,
    unit,
    u95,
    contributions: felt.map((part) => ({ ...part, share: (part.u95 / u95) ** 2 })),
    bias: result.bias,
  };
}
