import type { Job } from "../analysis/job.js";
import { Notebook } from "../analysis/notebook.js";
import type { Result } from "../contracts/result.js";
import type { UncertaintyOptions } from "../recipes/recipe.js";
import { runTrials } from "./monte-carlo.js";

export const uncertainColumns = ({ columns }: Result): string[] =>
  Object.keys(columns).filter((name) => !columns[name].diagnostic && !columns[name].series);

/** The result with a 95 % half-width on each column that is not a diagnostic. */
export async function addUncertainty(
  job: Job,
  result: Result,
  options: UncertaintyOptions,
  signal?: AbortSignal,
): Promise<Result> {
  const { frequencyHz } = job;
  const names = uncertainColumns(result);
  const { halfWidths, unphysical } = await runTrials(job, { ...options, frequencyHz, columns: names }, signal);
  const columns = { ...result.columns };
  for (const [c, name] of names.entries()) {
    const { values } = columns[name];
    columns[name] = {
      ...columns[name],
      u95: halfWidths[c].map((width, p) => (Number.isNaN(values[p]) ? Number.NaN : width)),
    };
  }
  const chief = columns[names.find((name) => columns[name].headline) ?? names[0]];
  const unphysicalTrials = unphysical.map((count, p) => (Number.isNaN(chief?.values[p]) ? 0 : count));
  const notebook = new Notebook();
  const affected = [...frequencyHz].filter((_, p) => unphysicalTrials[p] > 0);
  if (affected.length > 0) {
    const most = unphysicalTrials.reduce((a, b) => Math.max(a, b));
    const message = `Up to ${most} of ${options.trials} Monte Carlo trials were unphysical. The intervals leave them out, so they are too narrow where these are many, and empty where they are most.`;
    notebook.note("", () => ({ code: "unphysical-trials", message }), affected, false);
  }
  const warnings = [...result.warnings, ...notebook.warnings(frequencyHz.length)];
  return {
    ...result,
    columns,
    warnings,
    uncertainty: { trials: options.trials, seed: options.seed, unphysicalTrials },
  };
}
