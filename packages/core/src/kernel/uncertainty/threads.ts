// All the trials of a sweep: on this thread, and on worker threads too once they are seen to take long.
import { setTimeout } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { range } from "@noisewave/rf";
import type { Dataset } from "../analysis/dataset.js";
import type { StoredReading } from "../contracts/reading.js";
import type { Document } from "../contracts/store.js";
import type { UncertaintyOptions } from "../recipes/uncertainty-keys.js";
import { type BlockIntervals, BlockQueue } from "./block-queue.js";
import type { Nominal } from "./nominal.js";
import { paced } from "./pace.js";

/** Whoever waits for the trials. */
export interface Waiting {
  /** The most that may work, this one included. */
  threads: number;
  signal: AbortSignal;
  progress(shareDone: number): void;
}

export interface TrialsTask {
  nominal: Nominal;
  options: UncertaintyOptions;
  /** What `probe` gives on this thread. A worker that gets anything else takes no part. */
  probed: number[];
}

/** A `TrialsTask` without functions, so that it can be copied to a worker. */
export interface WorkerTask extends Omit<Nominal, "dataset">, Omit<TrialsTask, "nominal"> {
  modules: readonly string[];
  document: Document;
  readings: StoredReading[];
  grid: Pick<Dataset, "frequencyHz" | "averaged">;
  counters: BlockQueue["counters"];
}

const PROGRESS_MS = 100;
/** A worker needs about half of this to load its modules and have them compiled. */
const WORTH_A_WORKER_MS = 1000;
/** Until then this thread's code is not compiled either, so its pace promises too long a wait. */
const WARM_UP_MS = 400;
const POLL_MS = 2;

function workerTask({ nominal, options, probed }: TrialsTask, { counters }: BlockQueue): WorkerTask | undefined {
  const { dataset, surveys, result } = nominal;
  const { recipe, readings, ...grid } = dataset;
  const { modules, file } = recipe;
  const common = { grid, surveys, result, options, probed, counters };
  return modules && { ...common, modules, document: file.document, readings: readings.all };
}

class SharedTrials {
  readonly #queue: BlockQueue;
  readonly #found: BlockIntervals[] = [];
  readonly #workers = new Set<Worker>();
  readonly #startMs = performance.now();
  #last = { atMs: this.#startMs, shareDone: 0 };
  #workersStarted = false;

  constructor(
    private readonly task: TrialsTask,
    private readonly waiting: Waiting,
  ) {
    this.#queue = new BlockQueue(task.nominal, task.options);
  }

  async run(): Promise<BlockIntervals[]> {
    const queue = this.#queue;
    const found = this.#found;
    const attend = () => this.#attend();
    try {
      await paced(
        queue.work((intervals) => found.push(intervals)),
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
    this.waiting.signal.throwIfAborted();
    const last = this.#last;
    const { atMs, shareDone } = { atMs: performance.now(), shareDone: this.#queue.shareDone };
    if (atMs - last.atMs < PROGRESS_MS || shareDone === last.shareDone) return;
    this.#last = { atMs, shareDone };
    this.waiting.progress(shareDone);
    const leftMs = ((atMs - last.atMs) * (1 - shareDone)) / (shareDone - last.shareDone);
    const worthMs = WORTH_A_WORKER_MS * Math.max(1, WARM_UP_MS / (atMs - this.#startMs));
    if (!this.#workersStarted && leftMs > worthMs) this.#startWorkers();
  }

  /** Whatever keeps a worker from its work only leaves that work to the others. */
  #startWorkers(): void {
    this.#workersStarted = true;
    const workerData = workerTask(this.task, this.#queue);
    const count = workerData ? Math.min(this.waiting.threads - 1, this.#queue.untaken) : 0;
    try {
      while (this.#workers.size < count) {
        // A program's own flags, such as --input-type, may not suit a worker. A plugin must not print everything twice.
        const options = { workerData, execArgv: [], stdout: true, stderr: true };
        const worker = new Worker(new URL("./worker.js", import.meta.url), options);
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
export const runTrials = (task: TrialsTask, waiting: Waiting): Promise<BlockIntervals[]> =>
  new SharedTrials(task, waiting).run();
