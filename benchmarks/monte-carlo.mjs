// The time that intervals take, as ratios: beside NumPy, on two threads beside one, for ten times the points, for four times
// the states, and beside a release. All readings are simulated. It exits 1 if a target is missed.
// usage, after a build: node benchmarks/monte-carlo.mjs [numpy|threads|points|states]... [--rounds 5] [--release BUILT_CLONE]
// PYTHON names the interpreter that has NumPy.
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { besideNumpy } from "./monte-carlo/numpy.mjs";
import { besideRelease, forTenTimesThePoints, onTwoThreads } from "./monte-carlo/scaling.mjs";
import { forFourTimesTheStates } from "./monte-carlo/states.mjs";
import { TRIALS } from "./monte-carlo/timing.mjs";
import { withLab } from "./scratch-lab.mjs";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: "string", default: "5" }, release: { type: "string" } },
});
const rounds = Number(flags.rounds);

const PARTS = {
  numpy: besideNumpy,
  threads: onTwoThreads,
  points: forTenTimesThePoints,
  states: forFourTimesTheStates,
};
if (flags.release) PARTS.release = (setting) => besideRelease(setting, resolve(flags.release));
if (!(rounds >= 1 && positionals.every((name) => Object.hasOwn(PARTS, name)))) {
  console.error(`--rounds is a number from 1, and the parts are ${Object.keys(PARTS).join(", ")}.`);
  process.exit(2);
}
console.log(`${TRIALS} trials. Medians of ${rounds} rounds, and in brackets the least and the most of a ratio.`);
await withLab(async (_, cwd) => {
  for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) await PARTS[name]({ cwd, rounds });
});
