// A worker thread that runs batches. It sets the analysis up again from the plugins' modules.

import { isDeepStrictEqual } from "node:util";
import { parentPort, workerData } from "node:worker_threads";
import { Scope } from "../plugins/scope.js";
import { ReadingSet } from "../readings/reading-set.js";
import { parseRecipe } from "../recipes/recipe.js";
import { Batches } from "./batches.js";
import { BlockQueue } from "./block-queue.js";
import { Draws } from "./draws.js";
import { paced } from "./pace.js";
import { probe } from "./sample-points.js";
import type { BatchTask } from "./worker-tasks.js";

const { modules, document, readings, grid, sweep, result, setup, probed, work } = workerData as BatchTask;
const plugins = await Promise.all(modules.map(async (url) => (await import(url)).default));
const recipe = await parseRecipe(document, new Scope([], plugins));
const nominal = { dataset: { recipe, readings: new ReadingSet(readings), ...grid }, sweep, result };
const draws = new Draws(setup.seed, setup.trials);

// A plugin may have been edited since the main thread loaded it, or keep state that its program has set.
if (isDeepStrictEqual(await paced(probe(nominal, setup, draws)), probed)) {
  await paced(
    new BlockQueue(work, new Batches(nominal, setup, draws), draws).takeBlocks((intervals) =>
      parentPort?.postMessage(intervals),
    ),
  );
}
// It ends only this thread, which a plugin's timer would keep alive.
process.exit();
