import type { Dataset } from "../analysis/dataset.js";
import type { SweepFrames } from "../analysis/sweep-frames.js";
import type { Result } from "../contracts/result.js";
import { atOnce } from "./pace.js";
import type { Placed } from "./placed.js";
import { throughStages } from "./trial-pass.js";

/** The analysis of the readings as they are, which the trials scatter about. Batches need only a part of its `sweep`. */
export interface Nominal<Sweep = Pick<Placed, "surveys" | "coherences">> {
  dataset: Dataset;
  sweep: Sweep;
  result: Result;
}

/** Of a sweep that has all its readings and has been through the stages. */
export function nominalOf({ dataset, frames: [frame] }: SweepFrames, result: Result): Nominal<Placed> {
  const { frequencyHz, ambientK } = frame.context;
  const { inputs, progress } = frame;
  const surveys = dataset.recipe.method.stages.map(({ survey }, index) =>
    survey ? (progress[index] as { added: object }).added : undefined,
  );
  const sweep = { trials: 1, width: frequencyHz.length, frequencyHz, ambientK, inputs, surveys, coherences: {} };
  // A stage may tell of them only where `trial` is true.
  const told = (frame.coherences.size > 0 ? frame : atOnce(throughStages(dataset, sweep))).coherences;
  const coherences = Object.fromEntries(inputs.map(({ name, block }) => [name, told.get(block)?.()]));
  return { dataset, sweep: { ...sweep, coherences }, result };
}
