import { type Action, operations, type Step, type TunerPosition, type Wiring } from "@noisewave/core";
import { formatHz, range } from "@noisewave/rf";
import type { PullPlan } from "./request.js";

/** One reading of every state, without touching a cable. */
export interface Pass {
  /** The member of a state that it gives. */
  member: string;
  title: string;
  wiring: Wiring;
  /** At every frequency, or at the one with that index. */
  action(at?: number): Action;
  uses: readonly string[];
}

export type Stop = { state: number; positions: TunerPosition[] };

/** The stops in the order to visit them: one list for the whole sweep, or one a frequency. It is stored as a decision. */
export type Tour = Stop[][];

/** A tour with the right number of moves, to show and time until the real one is known. */
export const standInTour = (lists: number, first: number, count: number): Tour =>
  range(0, lists).map((list) =>
    range(first, first + count).map((state) => ({ state, positions: [{ carriage: list, probe: state }] })),
  );

export function passSteps(plan: PullPlan, pass: Pass, tour: Tour, backwards: boolean): Step[] {
  const last = Math.max(...tour[0].map(({ state }) => state)) + 1;
  const steps = tour.flatMap((stops, list) => {
    const at = tour.length > 1 ? list : undefined;
    const [where, action] = [at === undefined ? "" : ` at ${formatHz(plan.frequencyHz[at])}`, pass.action(at)];
    return stops.map(
      ({ state, positions }): Step => ({
        title: `${pass.title} (state ${state + 1} of ${last}${where})`,
        reading: `states.${state}.${pass.member}`,
        at,
        wiring: pass.wiring,
        actions: [operations.moveTuner.request({ positions }), action],
        uses: pass.uses,
      }),
    );
  });
  return backwards ? steps.reverse() : steps;
}

/** Whether the run has all that these steps give. */
export const isMeasured = (plan: PullPlan, steps: readonly Step[]): boolean =>
  steps.every(({ reading, at }) => {
    const frequencyHz = plan.reading(reading)?.frequencyHz;
    return plan.has(reading) && (at === undefined || frequencyHz?.length === plan.frequencyHz.length);
  });
