import type { Result } from "../contracts/result.js";
import { judge } from "../results/verdict.js";
import { addUncertainty } from "../uncertainty/intervals.js";
import type { Job } from "./job.js";
import { type Awaited, analyseNominal } from "./nominal.js";
import { provenanceWarnings } from "./provenance.js";

function withContext(result: Result, job: Job, nowMs?: number): Result {
  const bias = result.bias ? [{ code: "method-bias", message: result.bias }] : [];
  return { ...result, warnings: [...provenanceWarnings(job, nowMs), ...result.warnings, ...bias] };
}

/** What can be said so far: no uncertainty, and no verdict. */
export const preview = (job: Job, awaited: Awaited, nowMs?: number): Result => ({
  ...withContext(analyseNominal(job, awaited).result, job, nowMs),
  complete: false,
});

/** The whole result of a job that has all its readings. */
export async function analyse(job: Job, signal?: AbortSignal): Promise<Result> {
  const { method, options, uncertainty, limits } = job.recipe;
  const { result: nominal, values } = analyseNominal(job);
  const result = withContext(uncertainty ? await addUncertainty(job, nominal, uncertainty, signal) : nominal, job);
  const columns = Object.fromEntries(Object.entries(result.columns).map(([name, column]) => [name, column.values]));
  const context = { options, frequencyHz: job.frequencyHz, columns };
  return {
    ...result,
    verdict: limits.length > 0 ? judge(result, limits) : undefined,
    files: method.files?.(values, context),
    derived: method.derived?.(values, context),
  };
}
