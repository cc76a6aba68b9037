// The middle of a run's stream: arrivals → frames → one operator a stage → results.
import { concatMap, identity, type MonoTypeOperatorFunction, map, type OperatorFunction, pipe, tap } from "rxjs";
import { type Analysed, finalAnalysis, partialResult } from "./analyse.js";
import type { Dataset } from "./dataset.js";
import { runStage } from "./run-stage.js";
import { type Awaited, SweepFrames } from "./sweep-frames.js";

/** Says that the dataset has grown. */
export interface Arrival {
  awaited: Awaited;
  /** The plan that `awaited` is the rest of. */
  plan?: object;
  /** True when the instruments are released, and nothing more will come. */
  last: boolean;
}

export interface Framed {
  sweep: SweepFrames;
  last: boolean;
}

/**
 * Hands new readings to the frames that wait for them. The frames start anew with a new plan, which may await other
 * readings. They do at the end too: the order of the stages decides which cause an empty point is given, and a result
 * must not depend on the order in which its readings came.
 */
export function intoFrames(dataset: Dataset): OperatorFunction<Arrival, Framed> {
  let current = { sweep: new SweepFrames(dataset), plan: undefined as Arrival["plan"] };
  return map(({ awaited, plan, last }) => {
    if (last || plan !== current.plan) current = { sweep: new SweepFrames(dataset), plan };
    return { sweep: current.sweep.update(awaited), last };
  });
}

/** One operator a stage. Each runs once on a frame: when the frame first passes with all that the stage reads. */
export function throughStages({ recipe }: Dataset): MonoTypeOperatorFunction<Framed> {
  const operators = recipe.method.stages.map((_, index) =>
    tap(({ sweep }: Framed) => {
      for (const frame of sweep.frames) runStage(recipe, index, frame);
    }),
  );
  return operators.reduce((chain, operator) => pipe(chain, operator), identity);
}

/** Partial results, and last of all the final values. */
export const intoResults = (now: () => number): OperatorFunction<Framed, Analysed> =>
  concatMap(async ({ sweep, last }) => (last ? finalAnalysis(sweep) : { result: partialResult(sweep, now()) }));
