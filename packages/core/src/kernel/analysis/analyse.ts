import type { Result } from "../contracts/result.js";
import { judge } from "../results/verdict.js";
import { addUncertainty } from "../uncertainty/intervals.js";
import type { Dataset } from "./dataset.js";
import { gather } from "./gather.js";
import { provenanceWarnings } from "./provenance.js";
import { runStage } from "./run-stage.js";
import { type Awaited, SweepFrames } from "./sweep-frames.js";

/** The stages on the readings as they are, in one go and outside a run's stream. */
export function analyseAtOnce(dataset: Dataset, awaited: Awaited = []): SweepFrames {
  const sweep = new SweepFrames(dataset).update(awaited);
  for (const frame of sweep.frames) {
    frame.listable = true;
    for (const index of dataset.recipe.method.stages.keys()) runStage(dataset.recipe, index, frame);
  }
  return sweep;
}

function withProvenance(result: Result, dataset: Dataset, nowMs?: number): Result {
  const bias = result.bias ? [{ code: "method-bias", message: result.bias }] : [];
  return { ...result, warnings: [...provenanceWarnings(dataset, nowMs), ...result.warnings, ...bias] };
}

/** What can be said so far: no uncertainty, and no verdict. */
export const partialResult = (sweep: SweepFrames, nowMs?: number): Result => ({
  ...withProvenance(gather(sweep), sweep.dataset, nowMs),
  complete: false,
});

/** The whole result, from the one frame of a sweep that has all its readings and has been through the stages. */
export async function finalResult(sweep: SweepFrames, signal?: AbortSignal): Promise<Result> {
  const { dataset } = sweep;
  const { method, options, uncertainty, limits, common } = dataset.recipe;
  const [frame] = sweep.frames;
  const nominal = gather(sweep);
  const result = withProvenance(
    uncertainty ? await addUncertainty({ dataset, frame, result: nominal }, uncertainty, signal) : nominal,
    dataset,
  );
  const columns = Object.fromEntries(Object.entries(result.columns).map(([name, column]) => [name, column.values]));
  const context = { options, frequencyHz: dataset.frequencyHz, columns };
  return {
    ...result,
    verdict: limits.length > 0 ? judge(result, limits, common.acceptance) : undefined,
    files: method.files?.(frame.values, context),
    derived: method.derived?.(frame.values, context),
  };
}
