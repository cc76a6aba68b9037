// What a worker thread is given, for each way to run the trials.

import type { Player, Tape } from "@noisewave/rf/internal/recording";
import type { Dataset } from "../analysis/dataset.js";
import type { StoredReading } from "../contracts/reading.js";
import type { Document } from "../contracts/store.js";
import type { SharedWork } from "./block-queue.js";
import type { Draws } from "./draws.js";
import type { Nominal } from "./nominal.js";
import type { Placed } from "./placed.js";
import type { Probe } from "./sample-points.js";
import type { Trials } from "./trial-pass.js";

export interface TrialsTask {
  nominal: Nominal<Placed>;
  setup: Trials;
  draws: Draws;
  /** What this thread gets. A recording or a worker that gets anything else takes no part. */
  probed: Probe;
}

/** Without functions, so that it can be copied to a worker. */
export interface BatchTask extends Omit<Nominal, "dataset">, Pick<TrialsTask, "setup" | "probed"> {
  work: SharedWork;
  modules: readonly string[];
  document: Document;
  readings: StoredReading[];
  grid: Pick<Dataset, "frequencyHz" | "averaged">;
}

export interface TapeTask {
  work: SharedWork;
  tape: Tape;
  width: number;
}

/** How to start a worker, and how much work must be left for that to pay: about twice what it needs to get going. */
export interface Help {
  module: URL;
  workerData: BatchTask | TapeTask;
  worthMs: number;
  /** Until then this thread's code is not compiled either, so its pace promises too long a wait. */
  warmUpMs: number;
}

export const tapeHelp = ({ tape, width }: Player, work: SharedWork): Help => ({
  module: new URL("./tape-worker.js", import.meta.url),
  workerData: { work, tape, width },
  worthMs: 300,
  warmUpMs: 60,
});

/** Undefined if a worker cannot import every plugin. */
export function batchHelp({ nominal, setup, probed }: TrialsTask, work: SharedWork): Help | undefined {
  const { dataset, result } = nominal;
  const { surveys, coherences } = nominal.sweep;
  const { recipe, readings, ...grid } = dataset;
  const { modules, file } = recipe;
  if (!modules) return undefined;
  return {
    module: new URL("./batch-worker.js", import.meta.url),
    workerData: {
      work,
      setup,
      probed,
      sweep: { surveys, coherences },
      result,
      grid,
      modules,
      document: file.document,
      readings: readings.all,
    },
    worthMs: 1000,
    warmUpMs: 400,
  };
}
