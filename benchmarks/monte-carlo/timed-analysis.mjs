// One process of monte-carlo.mjs. With the build in `root`, it runs `recipe`, on any `bench`, or analyses the
// stored `run` again with `changes`. It prints what that took, and the `columns` that were asked for.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { pathToFileURL } from "node:url";

const { root, cwd, store, threads, plugins, recipe, bench, run, changes, columns } = JSON.parse(process.argv[2]);
const { openLab } = await import(pathToFileURL(join(root, "apps", "runner", "dist", "index.js")));
// As on NumPy's side, the code is loaded before the clock starts. A release loads all of it by itself.
const trials = join(root, "packages", "core", "dist", "kernel", "uncertainty", "intervals.js");
if (existsSync(trials)) await import(pathToFileURL(trials));

const now = () => performance.now() / 1e3;

const lab = openLab({ cwd, store, threads, plugins });
const handle = recipe ? lab.run(recipe, { bench }) : lab.reanalyze(run, changes);
const marks = {};
/** How long a request would have had to wait, from the values on. */
const pauses = monitorEventLoopDelay({ resolution: 5 });
handle.events.subscribe(({ type, result }) => {
  marks[result?.awaitsIntervals ? "values" : type] = now();
  if (result?.awaitsIntervals) pauses.enable();
});
const outcome = await handle.done;
pauses.disable();
await lab.close();

const { analysing, values, results } = marks;
const listed = (part) => columns.map((name) => [...(outcome.result.columns[name][part] ?? [])]);
console.log(
  JSON.stringify({
    run: outcome.run.id,
    wall: results - analysing,
    valuesWall: values && values - analysing,
    intervalsWall: values && results - values,
    longestPause: pauses.max / 1e9,
    megabytes: Math.round((process.resourceUsage().maxRSS * 1024) / 1e6),
    values: listed("values"),
    u95: listed("u95"),
  }),
);
