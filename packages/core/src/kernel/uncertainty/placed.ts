// The readings and the surveys on the points of a block.
import { constant } from "@noisewave/rf";
import { ambientOf } from "../analysis/dataset.js";
import { type Input, inputsOf } from "../analysis/inputs.js";
import type { Nominal } from "./nominal.js";

function repeated(values: Float64Array, times: number): Float64Array {
  const all = new Float64Array(values.length * times);
  for (let time = 0; time < times; time++) all.set(values, time * values.length);
  return all;
}

function atPoints(values: Float64Array, points: Float64Array): Float64Array {
  const cut = new Float64Array(points.length);
  for (let p = 0; p < cut.length; p++) cut[p] = values[points[p]];
  return cut;
}

/** What a survey gave for the sweep, with each array of values cut to these points of it. */
function cutTo(surveyed: unknown, points: Float64Array): unknown {
  if (surveyed instanceof Float64Array) return atPoints(surveyed, points);
  if (Array.isArray(surveyed)) return surveyed.map((item) => cutTo(item, points));
  if (typeof surveyed !== "object" || surveyed === null) return surveyed;
  return Object.fromEntries(Object.entries(surveyed).map(([key, item]) => [key, cutTo(item, points)]));
}

/** What the stages start from, at some points of the sweep that come `trials` times over. */
export interface Placed {
  trials: number;
  /** The count of those points. */
  width: number;
  frequencyHz: Float64Array;
  ambientK: Float64Array;
  inputs: Input[];
  /** By stage: what it gave for the readings as they are, if it is a survey. */
  surveys: (object | undefined)[];
  /** By reading: what the stages said of how its traces fluctuate together. */
  coherences: Record<string, Float64Array | undefined>;
}

export function placed(
  { dataset, sweep: { surveys, coherences } }: Nominal,
  indices: readonly number[],
  trials: number,
): Placed {
  const points = repeated(Float64Array.from(indices), trials);
  const place = { frequencyHz: atPoints(dataset.frequencyHz, points), ambientK: ambientOf(dataset) };
  return {
    trials,
    width: indices.length,
    frequencyHz: place.frequencyHz,
    ambientK: constant(points.length, place.ambientK),
    inputs: inputsOf(dataset, Object.keys(dataset.recipe.method.readings), place),
    surveys: surveys.map((surveyed) => cutTo(surveyed, points) as object | undefined),
    coherences: cutTo(coherences, points) as Placed["coherences"],
  };
}
