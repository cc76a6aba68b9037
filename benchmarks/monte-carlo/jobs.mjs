// The simulated readings that the parts analyse. Each set is made once.
import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { writeResampledCase } from "../resampled-case.mjs";
import { noisewave, TRIALS } from "./timing.mjs";

export const STATES = 15;
export const AMBIENT_K = 296.5;

const recipeOf = (method, points) => ({
  method,
  sweep: { start: "2 GHz", stop: "3 GHz", points },
  ambient: `${AMBIENT_K} K`,
  ifBandwidth: "5 MHz",
  uncertainty: "off",
  ...(method === "sourcepull" && { strategy: "swept", states: STATES, maxGamma: 0.8, outputMismatch: "coupled" }),
});

const runs = new Map();

/** Measures in a process of its own, so that a release can have its own bench. */
export function measured(cwd, method, points, release) {
  const store = `${method}-${points}-${release ? "release" : "own"}.db`;
  const job = { cwd, store, ...(release && { root: release }) };
  if (!runs.has(store)) runs.set(store, noisewave({ ...job, recipe: recipeOf(method, points), bench: "virtual" }).run);
  return { ...job, run: runs.get(store) };
}

export function fromFiles(cwd, points) {
  const folder = join(cwd, `${points}`);
  if (!existsSync(folder)) {
    mkdirSync(folder);
    writeResampledCase(folder, points, { trials: TRIALS });
  }
  return { cwd: folder, recipe: "recipe.yaml" };
}
