import type { Errors } from "./reading-spec.js";

/** Picks points of a block. Left out, it picks all. */
export type Where = (point: number) => boolean;

const FLAGS = Symbol.for("noisewave.flags");

/** Picks the points whose flag is 1 or more. Unlike any other `Where`, it lets `discard` be recorded with the trials. */
export const flagged = (flags: Float64Array): Where => Object.assign((p: number) => flags[p] >= 1, { [FLAGS]: flags });
export const flagsOf = (where: Where): Float64Array | undefined => (where as { [FLAGS]?: Float64Array })[FLAGS];

/** Whole sentences. A function is called with the first point that is picked. Core adds which frequencies it concerns. */
export type Message = string | ((point: number) => string);

export interface Findings {
  /** With `doubtful`, the values at these points are shown, but never pass a limit. */
  warn(code: string, message: Message, where?: Where, how?: { doubtful: boolean }): void;
  /**
   * The input is bad at these points: the columns of this stage and later ones are null there, with a warning. When that
   * leaves no frequency, the run is refused with this message. Monte Carlo trials pass over it.
   */
  refuse(code: string, message: Message, where?: Where): void;
  /** The outcome is unphysical at these points: null with a warning. In a Monte Carlo trial, it is counted as unphysical. */
  discard(code: string, message: Message, where?: Where): void;
}

export interface StageContext<Options = unknown> extends Findings {
  options: Options;
  points: number;
  frequencyHz: Float64Array;
  ambientK: Float64Array;
  /** True in Monte Carlo trials, where work that only serves warnings or diagnostics can be left out. */
  trial: boolean;
  /**
   * Only in Monte Carlo trials: draws and sizes for an error that belongs to no one reading, such as an unknown mismatch.
   * Scale each draw by a size of an `Influence`, which gives it its row in the budget.
   */
  errors?: Errors;
  /** States the correlation coefficient of the two traces of a power reading, for the uncertainty. */
  fluctuateTogether(reading: object, coherence: () => Float64Array): void;
}

/**
 * A pure function of a block of points. It must treat each point by itself: a block is any part of the sweep, and in Monte
 * Carlo it holds many trials. It must not change what it is given. What it returns, under new names, is added to `values`
 * for later stages, and a `Float64Array` (or a list of them) under a column's name becomes that column.
 *
 * It runs as soon as all that it reads from `values` is in, so early stages give results while the bench still measures.
 */
export type StageFunction<Values, Options, Added> = (values: Values, context: StageContext<Options>) => Added;

/**
 * Under this key a stage returns corrected readings, which later stages get in place of the raw ones.
 * @example return { scale, [CORRECTED]: { receivers: withoutAdapter(receivers) } };
 */
export const CORRECTED = Symbol.for("noisewave.corrected");

export interface Stage {
  name: string;
  run: StageFunction<Record<string, unknown>, unknown, unknown>;
  /** Made by `Analysis.survey`. */
  survey?: boolean;
}

export interface Analysis<Values, Options> {
  readonly stages: readonly Stage[];
  stage<Added>(
    name: string,
    run: StageFunction<Values, Options, Added>,
  ): Analysis<Added extends object ? Values & Added : Values, Options>;
  /**
   * A stage that may compare neighbouring frequencies, since Monte Carlo trials do not run it. They get what it gave for
   * the readings as they are, with each `Float64Array` cut to their block: so return only such arrays of one value a
   * point, and numbers, text, lists and plain objects of them. While readings come a frequency at a time, it sees only
   * a part of the sweep.
   */
  survey<Added>(
    name: string,
    run: StageFunction<Values, Options, Added>,
  ): Analysis<Added extends object ? Values & Added : Values, Options>;
}
