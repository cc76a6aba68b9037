// From a recording's calls to the steps that compute its outputs.

import type { Instruction, Real } from "../listing.js";
import { RUN, RUN_BYTES } from "./kernel.js";
import { Planner, type Step, type Task } from "./planner.js";
import type { Computation, Stretch } from "./stretches.js";
import type { Needs } from "./template.js";
import { type Call, literal, type Source, type Value } from "./values.js";

/** What need not be done at every point. */
export interface Hoisted {
  /** Its loads are from the `sources`. */
  instructions: Instruction[];
  sources: Source[];
  /** The values and literals that the steps read, in order. */
  read: Real[];
}

/** Plain data, so that another thread can play it too. */
export interface Tape {
  trials: number;
  ofTrial: Hoisted;
  ofFrequency: Hoisted;
  steps: Step[];
  workBytes: number;
  outputs: number;
}

/** From the last call back: what each must do for the outputs, and every value that this takes. */
function needsOf(calls: readonly Call[], outputs: readonly Value[]) {
  const needed = new Set(outputs);
  const byCall = calls.toReversed().map((call): [Call, Needs] => {
    const wanted = [...call.own.keys()].filter((real) => needed.has(call.value(real)));
    const needs = call.template.needsOf(wanted);
    for (const real of needs.loaded) needed.add(call.value(real));
    return [call, needs];
  });
  return { needed: [...needed], byCall: byCall.reverse() };
}

const taskOf = (call: Call, stretch: Stretch): Task => ({
  stretch,
  inputs: stretch.inputs.map((real) => call.value(real)),
  outputs: stretch.outputs.map((real) => call.value(real)),
});

const COPY: Stretch = {
  computations: [{ operation: "*", of: ["x", "1"], into: "y" }],
  inputs: ["x", "1"],
  outputs: ["y"],
};

/** Each output has room for whole runs. */
export const outputBytes = (trials: number): number => Math.ceil(trials / RUN) * RUN_BYTES;

const outputTask = (value: Value, outputOffset: number): Task => ({
  stretch: COPY,
  inputs: [value, literal("1")],
  outputs: [{ ...value }],
  outputOffset,
});

/** Undefined where the engine has no WebAssembly with vectors. It yields wherever it can be interrupted. */
export function* tapeOf(
  trials: number,
  calls: readonly Call[],
  wanted: readonly Value[],
): Generator<void, Tape | undefined> {
  const { needed, byCall } = needsOf(calls, wanted);
  yield;
  const tasks = [
    ...byCall.flatMap(([call, { stretches }]) => stretches.map((stretch) => taskOf(call, stretch))),
    ...wanted.map((value, n) => outputTask(value, n * outputBytes(trials))),
  ];
  const planner = new Planner(tasks);
  const steps: Step[] = [];
  for (const task of tasks) {
    yield;
    const step = planner.plan(task);
    if (!step) return undefined;
    steps.push(step);
  }

  function hoisted(kind: "trial" | "frequency", computationsOf: (needs: Needs) => Computation[]): Hoisted {
    const loaded = needed.filter((value) => value.source && value.kind === kind);
    const loads = loaded.map(
      ({ name }, block): Instruction => ({ operation: "load", into: name, from: { block, index: 0 }, of: [] }),
    );
    const computations = byCall.flatMap(([call, needs]) =>
      computationsOf(needs).map(({ operation, of, into }) => ({
        operation,
        of: of.map((real) => call.value(real).name),
        into: call.value(into).name,
      })),
    );
    return {
      instructions: [...loads, ...computations],
      sources: loaded.map(({ source }) => source as Source),
      read: planner.read[kind],
    };
  }
  return {
    trials,
    ofTrial: hoisted("trial", ({ ofTrial }) => ofTrial),
    ofFrequency: hoisted("frequency", ({ ofFrequency }) => ofFrequency),
    steps,
    workBytes: planner.workBytes,
    outputs: wanted.length,
  };
}
