// All the trials of a sweep: on this thread, and on worker threads too once they are seen to take long.

import { setTimeout } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { range } from "@noisewave/rf";
import type { Player, Tape } from "@noisewave/rf/internal/recording";
import type { Dataset } from "../analysis/dataset.js";
import type { StoredReading } from "../contracts/reading.js";
import type { Document } from "../contracts/store.js";
import type { UncertaintyOptions } from "../recipes/uncertainty-keys.js";
import { uncertainColumns } from "../results/columns.js";
import { Batches } from "./batches.js";
import { type BlockIntervals, BlockQueue, newCounters, type SharedWork } from "./block-queue.js";
import type { Nominal } from "./nominal.js";
import { paced } from "./pace.js";
import type { Placed } from "./placed.js";
import { recordTrials } from "./recording.js";
import type { Trials } from "./trial-pass.js";

/** Whoever waits for the trials. */
export interface Waiting {
  /** The most that may work, this one included. */
  threads: number;
  signal: AbortSignal;
  progress(shareDone: number): void;
}

export interface TrialsTask {
  nominal: Nominal<Placed>;
  options: UncertaintyOptions;
  /** What `probe` gives on this thread. A worker that gets anything else takes no part. */
  probed: number[];
}

/** Without functions, so that it can be copied to a worker. */
export interface BatchTask extends Omit<Nominal, "dataset">, Pick<TrialsTask, "probed"> {
  work: SharedWork;
  setup: Trials;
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
interface Help {
  module: URL;
  workerData: BatchTask | TapeTask;
  worthMs: number;
  /** Until then this thread's code is not compiled either, so its pace promises too long a wait. */
  warmUpMs: number;
}

const PACE_MS = 20;
const PROGRESS_MS = 100;
const POLL_MS = 2;

const tapeHelp = ({ tape, width }: Player, work: SharedWork): Help => ({
  module: new URL("./tape-worker.js", import.meta.url),
  workerData: { work, tape, width },
  worthMs: 300,
  warmUpMs: 60,
});

/** Undefined if a worker cannot import every plugin. */
function batchHelp({ nominal, probed }: TrialsTask, setup: Trials, work: SharedWork): Help | undefined {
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

class SharedTrials {
  readonly #found: BlockIntervals[] = [];
  readonly #workers = new Set<Worker>();
  readonly #startMs = performance.now();
  #last = { atMs: this.#startMs, shareDone: 0 };
  #toldMs = this.#startMs;

  constructor(
    private readonly queue: BlockQueue,
    private readonly waiting: Waiting,
    /** Until the workers are started. */
    private help: Help | undefined,
  ) {}

  async run(): Promise<BlockIntervals[]> {
    const { queue } = this;
    const found = this.#found;
    const attend = () => this.#attend();
    try {
      await paced(
        queue.takeBlocks((intervals) => found.push(intervals)),
        attend,
      );
      while (found.length < queue.blocks && this.#workers.size > 0) await setTimeout(POLL_MS).then(attend);
    } finally {
      for (const worker of this.#workers) void worker.terminate();
    }
    // What a worker failed at is done here, where a stage's error reaches the caller as it is.
    const done = new Set(found.map(({ block }) => block));
    for (const block of range(0, queue.blocks))
      if (!done.has(block)) found.push(await paced(queue.intervalsOf(block), attend));
    return found;
  }

  #attend(): void {
    const { waiting, help } = this;
    waiting.signal.throwIfAborted();
    const last = this.#last;
    const { atMs, shareDone } = { atMs: performance.now(), shareDone: this.queue.shareDone };
    if (atMs - last.atMs < PACE_MS || shareDone === last.shareDone) return;
    this.#last = { atMs, shareDone };
    if (atMs - this.#toldMs >= PROGRESS_MS) {
      this.#toldMs = atMs;
      waiting.progress(shareDone);
    }
    const leftMs = ((atMs - last.atMs) * (1 - shareDone)) / (shareDone - last.shareDone);
    if (help && leftMs > help.worthMs * Math.max(1, help.warmUpMs / (atMs - this.#startMs))) this.#startWorkers(help);
  }

  /** Whatever keeps a worker from its work only leaves that work to the others. */
  #startWorkers({ module, workerData }: Help): void {
    this.help = undefined;
    const count = Math.min(this.waiting.threads - 1, this.queue.untaken);
    try {
      while (this.#workers.size < count) {
        // A program's own flags, such as --input-type, may not suit a worker. A plugin must not print everything twice.
        const options = { workerData, execArgv: [], stdout: true, stderr: true };
        const worker = new Worker(module, options);
        for (const output of [worker.stdout, worker.stderr]) output.resume();
        worker.on("message", (intervals: BlockIntervals) => this.#found.push(intervals));
        worker.on("error", () => {});
        worker.on("exit", () => this.#workers.delete(worker));
        this.#workers.add(worker);
      }
    } catch {
      // A reading or a survey holds what cannot be copied, or this process may have no workers.
    }
  }
}

/** The intervals of every block, in any order. They do not depend on which thread took which. */
export async function runTrials(task: TrialsTask, waiting: Waiting): Promise<BlockIntervals[]> {
  const { nominal, options } = task;
  const { result } = nominal;
  const setup = { ...options, columns: uncertainColumns(result) };
  const columns = setup.columns.map((name) => result.columns[name]).map(({ values, unit }) => ({ values, unit }));
  const work = { trials: options.trials, points: result.frequencyHz.length, columns, counters: newCounters() };
  const batches = new Batches(nominal, setup);
  const player = await paced(recordTrials(nominal, setup, batches.draws), () => waiting.signal.throwIfAborted());
  const help = player ? tapeHelp(player, work) : batchHelp(task, setup, work);
  return new SharedTrials(new BlockQueue(work, player ?? batches, batches.draws), waiting, help).run();
}
