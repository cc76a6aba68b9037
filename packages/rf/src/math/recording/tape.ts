// From a recording's listing to the steps that compute it.
import type { Instruction, Real } from "../listing.js";
import { isMathFunction, type MathFunction } from "../operations.js";
import { kernelOf, type Line, type Place, RUN_BYTES } from "./kernel.js";
import { type Computation, type Listed, type Sorted, type Source, sorted } from "./sorted.js";

export type { Source };

export interface Step {
  action: WebAssembly.Module | MathFunction;
  /** In bytes, each within its place. Of a function: its operand's and its result's, among the work. */
  offsets: number[];
}

/** Instructions that need not be done at every point, and those of their values and literals that the steps read, in order. */
export interface Hoisted {
  instructions: Instruction[];
  read: Real[];
}

/** Plain data, so that another thread can play it too. */
export interface Tape {
  trials: number;
  outputs: number;
  sources: Source[];
  ofTrial: Hoisted;
  ofFrequency: Hoisted;
  /** The most runs that the steps hold at once. */
  workRuns: number;
  steps: Step[];
}

/** A function of `Math` is a step of its own, and otherwise each formula is one. */
function intoSteps(formulas: readonly Computation[][]): Computation[][] {
  const steps: Computation[][] = [];
  for (const formula of formulas) {
    steps.push([]);
    for (const each of formula) {
      if (isMathFunction(each.operation)) steps.push([each], []);
      else steps[steps.length - 1].push(each);
    }
  }
  return steps.filter((step) => step.length > 0);
}

/** Numbers its members from 0, as they are first asked for. */
class Numbering extends Map<Real, number> {
  numberOf(real: Real): number {
    if (!this.has(real)) this.set(real, this.size);
    return this.get(real) as number;
  }
}

/** Gives each value that passes from one step to another a run of the work, from its own step to the last that reads it. */
class Planner {
  readonly ofTrial = new Numbering();
  readonly ofFrequency = new Numbering();
  workRuns = 0;
  readonly #runs = new Map<Real, number>();
  readonly #freeRuns: number[] = [];
  readonly #lastReader = new Map<Real, readonly Computation[]>();

  constructor(
    steps: readonly Computation[][],
    private readonly variesByTrial: Sorted["variesByTrial"],
  ) {
    for (const step of steps) for (const { of } of step) for (const real of of) this.#lastReader.set(real, step);
  }

  /** Undefined if the engine refuses its kernel. */
  plan(step: readonly Computation[]): Step | undefined {
    const lines: Line[] = [];
    const offsets: number[] = [];
    const lineOf = new Map<Real, number>();
    const read: Real[] = [];
    const operand = (real: Real): number => {
      if (!lineOf.has(real)) {
        const [place, offset] = this.#find(real);
        lineOf.set(real, lines.push({ operation: "load", place, of: [] }) - 1);
        offsets.push(offset);
        read.push(real);
      }
      return lineOf.get(real) as number;
    };
    const store = (place: Place, line: number, run: number) => {
      lines.push({ operation: "store", place, of: [line] });
      offsets.push(run * RUN_BYTES);
    };
    for (const each of step) {
      const of = each.of.map(operand);
      if (each.operation === "store") store("output", of[0], each.at.block);
      else {
        lineOf.set(each.into, lines.push({ operation: each.operation, of }) - 1);
        if (this.#lastReader.get(each.into) !== step) store("work", lines.length - 1, this.#take(each.into));
      }
    }
    for (const real of read) if (this.#lastReader.get(real) === step) this.#release(real);
    const { operation } = step[0];
    const action = isMathFunction(operation) ? operation : kernelOf(lines);
    return action && { action, offsets };
  }

  #find(real: Real): [Place, number] {
    const run = this.#runs.get(real);
    if (run !== undefined) return ["work", run * RUN_BYTES];
    if (this.variesByTrial(real)) return ["trial", this.ofTrial.numberOf(real) * RUN_BYTES];
    return ["frequency", this.ofFrequency.numberOf(real) * Float64Array.BYTES_PER_ELEMENT];
  }

  /** The run that was free last is the likeliest to be in the cache. */
  #take(real: Real): number {
    const run = this.#freeRuns.pop() ?? this.workRuns++;
    this.#runs.set(real, run);
    return run;
  }

  #release(real: Real): void {
    const run = this.#runs.get(real);
    if (run !== undefined) this.#freeRuns.push(run);
  }
}

/** In place of a source that nothing loads, so that no thread is given a copy of it. */
const UNUSED: Source = { extent: "trial", data: new Float64Array(0), stride: 1 };

/** Undefined where the engine has no WebAssembly with vectors. */
export function* tapeOf(listed: Listed): Generator<void, Tape | undefined> {
  const { ofTrial, ofFrequency, formulas, variesByTrial } = sorted(listed);
  yield;
  const stores = listed.outputs.map(
    (real, block): Computation => ({ operation: "store", at: { block, index: 0 }, of: [real] }),
  );
  const computations = [...intoSteps(formulas), stores];
  const planner = new Planner(computations, variesByTrial);
  const steps: Step[] = [];
  for (const computation of computations) {
    yield;
    const step = planner.plan(computation);
    if (!step) return undefined;
    steps.push(step);
  }
  const loaded = new Set([...ofTrial, ...ofFrequency].map((each) => ("from" in each ? each.from.block : -1)));
  return {
    trials: listed.trials,
    outputs: stores.length,
    sources: listed.sources.map((source, block) => (loaded.has(block) ? source : UNUSED)),
    ofTrial: { instructions: ofTrial, read: [...planner.ofTrial.keys()] },
    ofFrequency: { instructions: ofFrequency, read: [...planner.ofFrequency.keys()] },
    workRuns: planner.workRuns,
    steps,
  };
}
