// Each analysis has a fresh process, and is timed from readings in memory to the complete, stored result. The sides of a
// ratio take turns, and each round gives one ratio, so that a machine which slows down slows both.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const TRIALS = 1000;

export const here = (name) => fileURLToPath(new URL(name, import.meta.url));

export function child(program, args, variables = {}) {
  const env = { ...process.env, ...variables };
  const { status, stdout, stderr } = spawnSync(program, args, { encoding: "utf8", env, maxBuffer: 2 ** 28 });
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

/** See timed-analysis.mjs. `alone` also keeps Node.js from compiling and collecting garbage on other cores. */
export const noisewave = ({ alone = false, ...job }) =>
  child(process.execPath, [
    ...(alone ? ["--single-threaded"] : []),
    here("timed-analysis.mjs"),
    JSON.stringify({
      root: here("../.."),
      changes: { uncertainty: { trials: TRIALS } },
      threads: 1,
      columns: [],
      ...job,
    }),
  ]);

/** For each side, what it gave in each round. */
export function inTurns(rounds, sides) {
  const all = Array.from({ length: rounds }, () => sides.map((side) => side()));
  return sides.map((_, side) => all.map((round) => round[side]));
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const medianOf = (side, key = "wall") => median(side.map((round) => round[key]));
export const seconds = (side, key) => `${medianOf(side, key).toFixed(2)} s`;

export function ratio(side, other, key = "wall") {
  const each = side.map((round, n) => round[key] / other[n][key]);
  const [value, least, most] = [median(each), Math.min(...each), Math.max(...each)];
  return { value, text: `${value.toFixed(2)} [${least.toFixed(2)}, ${most.toFixed(2)}]` };
}

/** A figure's text with its verdict. */
export function against({ value, text }, { least = Number.NEGATIVE_INFINITY, most = Number.POSITIVE_INFINITY }) {
  const met = value >= least && value <= most;
  if (!met) process.exitCode = 1;
  return `${text} (${Number.isFinite(least) ? `at least ${least}` : `at most ${most}`}: ${met ? "met" : "MISSED"})`;
}
