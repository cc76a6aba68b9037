import { InputError, type Warning } from "@noisewave/rf";
import type { JsonObject } from "./json.js";
import type { Reading } from "./reading.js";
import type { Wiring } from "./wiring.js";

/** A call of an `Operation`. Its `request` function makes one. */
export type Action = { operation: string; request: JsonObject };

/**
 * One reading and all that it takes, as plain data. A step does not rely on those before it having run in this process:
 * the engine skips the ones whose readings it has, and asks for the wiring whenever that differs from the last.
 */
export type Step = {
  /** Imperative, for the operator. */
  title: string;
  /** The name of what it gives, as in `dut` or `states.3.tuner`. */
  reading: string;
  /** The index of the one frequency that it gives, for a reading that is measured a frequency at a time. */
  at?: number;
  /** Left out, the cables do not matter. */
  wiring?: Wiring;
  /** In order. The last one gives the reading. */
  actions: readonly Action[];
  /** Readings (or whole lists) that this one depends on. They go with it when a later run reuses it. */
  uses?: readonly string[];
  /** It runs only if a step that is left `uses` its reading. */
  support?: boolean;
  /** It runs after all other steps, wherever the plan lists it. */
  last?: boolean;
  /** A stand-in, to show and time, for a step that depends on readings still to come. The engine plans again on reaching it. */
  provisional?: boolean;
  /** Said to the operator when the step is reached. The result has only the stages' warnings. */
  warnings?: readonly Warning[];
};

const MOST_STEPS = 200_000;

/** The engine applies this limit to every plan. A method whose steps grow with the sweep calls it before it makes them. */
export function refuseTooManySteps(steps: number, remedy = "Measure fewer frequencies."): void {
  if (steps <= MOST_STEPS) return;
  const [count, limit] = [steps, MOST_STEPS].map((each) => each.toLocaleString("en"));
  throw new InputError(`The plan would have at least ${count} steps, past the limit of ${limit}. ${remedy}`);
}

export interface PlanContext<Options = unknown> {
  options: Options;
  frequencyHz: readonly number[];
  ifBandwidthHz: number;
  /** Averaging time of a noise reading, a point. */
  detectorSeconds: number;
  /** Whether the run has that reading, or any within that list or group. */
  has(name: string): boolean;
  /** The length of a list so far. */
  count(name: string): number;
  reading<Stored extends Reading>(name: string): Stored | undefined;
  /**
   * What the stages give for the readings so far, on the whole sweep, for a plan that depends on results. Stages wait for
   * the required readings that are missing, and for the optional ones that are named in `toCome`.
   */
  analyse(toCome?: readonly string[]): Record<string, unknown>;
}
