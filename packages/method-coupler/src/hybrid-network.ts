import { assemble, type Matrix, type NoisyNetwork, passiveNetwork, pick, zeros } from "@noisewave/rf";

export type Side = "input" | "output";

export const BALANCED = [0, 1];
export const DELTA = [2];

/** A hybrid at the room's temperature, with the signal going from its left ports to its right ones. */
export const hybridNetwork = (s: Matrix, side: Side, ambientK: Float64Array): NoisyNetwork =>
  side === "input" ? passiveNetwork(s, ambientK, DELTA, BALANCED) : passiveNetwork(s, ambientK, BALANCED, DELTA);

/** A hybrid as the thesis takes it: its transmissions alone, with no reflection and no leak between the balanced ports. */
export const reflectionless = (s: Matrix): Matrix =>
  assemble([
    [zeros(s.points, 2), pick(s, BALANCED, DELTA)],
    [pick(s, DELTA, BALANCED), zeros(s.points, 1)],
  ]);
