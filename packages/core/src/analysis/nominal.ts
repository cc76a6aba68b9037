import { constant, InputError, range } from "@noisewave/rf";
import type { Step } from "../contracts/plan.js";
import type { Result, ResultColumn } from "../contracts/result.js";
import { rootOf, withParents } from "../readings/tree.js";
import { blockState } from "./block-context.js";
import { inputsOf, valuesOf } from "./inputs.js";
import type { Job } from "./job.js";
import { Notebook } from "./notebook.js";
import { type Frame, runFrame, stagesOf } from "./pipeline.js";

/** The readings that are still to come. */
export type Awaited = readonly Pick<Step, "reading" | "at">[];

/** Splits the sweep into blocks whose points all wait for the same readings. */
function blocksByReadiness(points: number, awaited: Awaited): { indices: number[]; waiting: Set<string> }[] {
  const everywhere = new Set(awaited.filter(({ at }) => at === undefined).map(({ reading }) => rootOf(reading)));
  if (awaited.every(({ at }) => at === undefined)) return [{ indices: range(0, points), waiting: everywhere }];
  const waitingAt = Array.from({ length: points }, () => new Set(everywhere));
  for (const { reading, at } of awaited) if (at !== undefined) waitingAt[at].add(rootOf(reading));
  const blocks = new Map<string, { indices: number[]; waiting: Set<string> }>();
  for (const [index, waiting] of waitingAt.entries()) {
    const key = [...waiting].sort().join();
    const block = blocks.get(key) ?? { indices: [], waiting };
    block.indices.push(index);
    blocks.set(key, block);
  }
  return [...blocks.values()];
}

function analyseBlock(job: Job, frequencyHz: Float64Array, waiting: Set<string>, notebook: Notebook): Frame {
  const { method, options, ambientK } = job.recipe;
  const state = blockState({ options, frequencyHz, ambientK: constant(frequencyHz.length, ambientK), notebook });
  const inputs = inputsOf(job, frequencyHz, waiting);
  for (const { kind, block, label } of inputs) kind.check?.(block, state.context, label);
  const blocks = new Map(inputs.map(({ name, block }) => [name, block]));
  const values = valuesOf(job, withParents(blocks.keys()), blocks, waiting);
  const frame = runFrame(stagesOf(method), { ...state, values, partial: waiting.size > 0, columns: new Map() });
  for (const [name, column] of frame.columns) {
    if (method.columns[name].diagnostic || method.columns[name].explainsGaps || Array.isArray(column)) continue;
    const message = `${method.columns[name].label} (${name}) is infinite or cannot be computed, and is left empty.`;
    state.context.warn("not-computable", message, (p) => !Number.isFinite(column[p]));
  }
  return frame;
}

export interface Nominal {
  result: Result;
  /** Of the first block, which is the whole sweep unless readings are coming a frequency at a time. */
  values: Record<string, unknown>;
}

/** The analysis of the readings as they are. A stage that needs an awaited one is passed over. */
export function analyseNominal(job: Job, awaited: Awaited = []): Nominal {
  const { method, options } = job.recipe;
  const [points, notebook] = [job.frequencyHz.length, new Notebook()];
  const frames = blocksByReadiness(points, awaited).map(({ indices, waiting }) => ({
    indices,
    frame: analyseBlock(
      job,
      Float64Array.from(indices, (p) => job.frequencyHz[p]),
      waiting,
      notebook,
    ),
  }));
  const refusal = notebook.refusalOfAll(points);
  if (refusal) throw new InputError(refusal);

  const columns: Record<string, ResultColumn> = {};
  for (const [name, column] of Object.entries(method.columns)) {
    for (const { indices, frame } of frames) {
      const found = frame.columns.get(name) ?? [];
      for (const [i, values] of (Array.isArray(found) ? found : [found]).entries()) {
        const series = Array.isArray(found) ? { name, index: i + 1 } : undefined;
        const key = name + (series?.index ?? "");
        columns[key] ??= { ...column, ...(series && { series }), values: constant(points, Number.NaN) };
        for (const [p, index] of indices.entries())
          if (Number.isFinite(values[p])) columns[key].values[index] = values[p];
      }
    }
  }
  const result = {
    complete: awaited.length === 0,
    frequencyHz: job.frequencyHz,
    columns,
    warnings: notebook.warnings(points),
    bias: method.bias?.(options),
  };
  return { result, values: frames[0].frame.values };
}
