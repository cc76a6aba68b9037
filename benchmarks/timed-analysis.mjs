// One process of monte-carlo.mjs. With the build in `root`, it runs `recipe`, on any `bench`, or analyses the
// stored `run` again with `changes`. It prints what that took, and the `columns` that were asked for.
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const { root, cwd, store, threads, recipe, bench, run, changes, columns } = JSON.parse(process.argv[2]);
const { openLab } = await import(pathToFileURL(join(root, "apps", "runner", "dist", "index.js")));

function now() {
  const { user, system } = process.cpuUsage();
  return { wall: performance.now() / 1e3, cpu: (user + system) / 1e6 };
}

const lab = openLab({ cwd, store, threads });
const handle = recipe ? lab.run(recipe, { bench }) : lab.reanalyze(run, changes);
const marks = {};
handle.events.subscribe(({ type, result }) => {
  marks[result?.awaitsIntervals ? "values" : type] = now();
});
const outcome = await handle.done;
await lab.close();

const { analysing, values, results } = marks;
const listed = (part) => columns.map((name) => [...outcome.result.columns[name][part]]);
console.log(
  JSON.stringify({
    run: outcome.run.id,
    wall: results.wall - analysing.wall,
    cpu: results.cpu - analysing.cpu,
    valuesWall: values && values.wall - analysing.wall,
    megabytes: Math.round((process.resourceUsage().maxRSS * 1024) / 1e6),
    values: listed("values"),
    u95: listed("u95"),
  }),
);
