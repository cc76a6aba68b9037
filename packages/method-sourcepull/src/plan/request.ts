// What a recipe asks of the tuner, checked before anything moves.
import { InputError, type OptionsOf, type PlanContext, type TunerPosition } from "@noisewave/core";
import type { Gamma } from "@noisewave/rf";
import { degeneracyOf } from "../degeneracy.js";
import type { pullOptions } from "../options.js";
import { idealStates } from "../tuner/constellations.js";

export type PullPlan = PlanContext<OptionsOf<typeof pullOptions>>;

export interface Request {
  swept: boolean;
  count: number;
  maxGamma: number;
  /** How many states a second pass adds. */
  refine: number;
  /** At most one of these, where the recipe lists its states. */
  gammas?: Gamma[];
  positions?: TunerPosition[];
}

const REFINING_STATES = 4;

export function refuseDegenerate(states: readonly Gamma[], key = "`states`"): void {
  const degeneracy = degeneracyOf(states);
  if (degeneracy) throw new InputError(`${key}: ${degeneracy.message}`);
}

/** A withdrawn probe is one state wherever the carriage is. Either axis by itself traces a circle. */
function refuseDegeneratePositions(positions: readonly TunerPosition[]): void {
  const tuned = positions.filter(({ probe }) => probe > 0);
  const distinct = (values: readonly unknown[]) => new Set(values).size;
  if (distinct(positions.map(({ carriage, probe }) => (probe > 0 ? `${carriage} ${probe}` : ""))) < 4)
    refuseDegenerate([]);
  const oneDepth = distinct(positions.map(({ probe }) => probe)) === 1;
  if (!oneDepth && distinct(tuned.map(({ carriage }) => carriage)) > 1) return;
  throw new InputError(
    `\`states\`: With one ${oneDepth ? "probe depth" : "carriage position"}, the states lie on one circle of the Smith chart, which leaves the fit singular. Vary both axes.`,
  );
}

export function requestOf({ options: { strategy, states, maxGamma, refine } }: PullPlan): Request {
  if (!strategy) {
    throw new InputError(
      "A recipe whose states the bench measures must choose a `strategy`: swept (one set of states for the whole band) or per-frequency (tuned anew at each frequency, which takes far longer). Or do without a tuner by `sources: terminations` or `switch`, or list the states' files in `data.states`.",
    );
  }
  const common = { swept: strategy === "swept", maxGamma, refine: refine === true ? REFINING_STATES : Number(refine) };
  if (typeof states === "number") {
    if (degeneracyOf(idealStates(states, maxGamma))) {
      throw new InputError(
        `\`maxGamma\`: Within |Γ| = ${maxGamma}, the states are too close together to be distinct and off one circle. Raise it: 0.35 is modest, and 0.8 good.`,
      );
    }
    return { ...common, count: states };
  }
  const positions = states.filter((state) => "probe" in state);
  if (positions.length > 0) {
    refuseDegeneratePositions(positions);
    if (common.swept) return { ...common, count: states.length, positions };
    throw new InputError("`states` as motor positions are the same at every frequency: give `strategy: swept`.");
  }
  const gammas = states
    .filter((state) => "angle" in state)
    .map(({ magnitude, angle }): Gamma => {
      const radians = (angle * Math.PI) / 180;
      return [magnitude * Math.cos(radians), magnitude * Math.sin(radians)];
    });
  refuseDegenerate(gammas);
  return { ...common, count: states.length, gammas };
}
