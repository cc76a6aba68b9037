// A worker thread that plays recorded trials. It needs no plugin, and so starts at once.
import { parentPort, workerData } from "node:worker_threads";
import { Player } from "@noisewave/rf/internal/recording";
import { BlockQueue } from "./block-queue.js";
import { paced } from "./pace.js";
import type { TapeTask } from "./worker-tasks.js";

const { work, tape, width } = workerData as TapeTask;
await paced(
  new BlockQueue(work, new Player(tape, width)).takeBlocks((intervals) => parentPort?.postMessage(intervals)),
);
