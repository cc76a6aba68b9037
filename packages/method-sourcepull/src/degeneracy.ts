import { countDistinct, distanceFromCircle, type Gamma } from "@noisewave/rf";
import { FEWEST_STATES } from "./options.js";

/** Reflections that differ by no more than this, a few times a tuner's repeatability, count as the same. */
const RESOLUTION = 0.005;

export interface Degeneracy {
  code: "too-few-states" | "states-on-circle";
  message: string;
}

/** Why these states cannot give noise parameters, if they cannot. */
export function degeneracyOf(states: readonly Gamma[]): Degeneracy | undefined {
  if (countDistinct(states, RESOLUTION, FEWEST_STATES) < FEWEST_STATES) {
    return {
      code: "too-few-states",
      message:
        "There are fewer than four distinct states, which cannot fix four noise parameters. Add states with reflections well apart: a load, an open, a short, and an open and a short behind a line would do.",
    };
  }
  if (distanceFromCircle(states) > RESOLUTION) return undefined;
  return {
    code: "states-on-circle",
    message:
      "The states lie on one circle (or line) of the Smith chart, which leaves the fit singular. Add states off that circle, at another |Γ| and other angles: a matched load if all reflect alike, and an open behind a line if all are resistors.",
  };
}
