import type { Result } from "../contracts/result.js";
import { judge } from "../results/verdict.js";
import { atOnce, type Work } from "../uncertainty/pace.js";
import type { Waiting } from "../uncertainty/threads.js";
import type { Dataset } from "./dataset.js";
import { gather } from "./gather.js";
import { provenanceWarnings } from "./provenance.js";
import { runStage } from "./run-stage.js";
import { type Awaited, SweepFrames } from "./sweep-frames.js";

/** The stages on the readings as they are, outside a run's stream. */
export function* analyseInSteps(dataset: Dataset, awaited: Awaited = []): Work<SweepFrames> {
  const sweep = new SweepFrames(dataset).update(awaited);
  for (const frame of sweep.frames) {
    frame.listable = true;
    for (const index of dataset.recipe.method.stages.keys()) {
      yield;
      runStage(dataset.recipe, index, frame);
    }
  }
  return sweep;
}

export const analyseAtOnce = (dataset: Dataset, awaited?: Awaited): SweepFrames =>
  atOnce(analyseInSteps(dataset, awaited));

function withProvenance(result: Result, dataset: Dataset, nowMs?: number): Result {
  const bias = result.bias ? [{ code: "method-bias", message: result.bias }] : [];
  return { ...result, warnings: [...provenanceWarnings(dataset, nowMs), ...result.warnings, ...bias] };
}

/** What can be said so far: no uncertainty, and no verdict. */
export const partialResult = (sweep: SweepFrames, nowMs?: number): Result => ({
  ...withProvenance(gather(sweep), sweep.dataset, nowMs),
  complete: false,
});

export interface Analysed {
  result: Result;
  /** Where `result` awaits its intervals: runs the trials, and gives the complete one. */
  finish?(waiting: Waiting): Promise<Result>;
}

/**
 * From the one frame of a sweep that has all its readings and has been through the stages. All that can refuse the input
 * comes before the values are given out, a few trials included.
 */
export async function finalAnalysis(sweep: SweepFrames): Promise<Analysed> {
  const { dataset } = sweep;
  const { method, options, uncertainty, limits, common } = dataset.recipe;
  const [frame] = sweep.frames;
  const values = gather(sweep);
  const columns = Object.fromEntries(Object.entries(values.columns).map(([name, column]) => [name, column.values]));
  const context = { options, frequencyHz: dataset.frequencyHz, columns };
  const products = { files: method.files?.(frame.values, context), derived: method.derived?.(frame.values, context) };
  function completed(analysed: Result): Result {
    const result = withProvenance(analysed, dataset);
    return {
      ...result,
      verdict: limits.length > 0 ? judge(result, limits, common.acceptance) : undefined,
      ...products,
    };
  }
  if (!uncertainty) return { result: completed(values) };
  // Loaded only now, so that a run without intervals starts sooner.
  const { prepareTrials } = await import("../uncertainty/intervals.js");
  const withIntervals = await prepareTrials(sweep, values, uncertainty);
  return {
    result: { ...withProvenance(values, dataset), complete: false, awaitsIntervals: true },
    finish: async (waiting) => completed(await withIntervals(waiting)),
  };
}
