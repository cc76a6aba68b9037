// All the trials of a sweep: on this thread, and on worker threads too once they are seen to take long.

import { setTimeout } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { range } from "@noisewave/rf";
import type { BlockIntervals, BlockQueue } from "./block-queue.js";
import { paced } from "./pace.js";
import type { Help } from "./worker-tasks.js";

/** Whoever waits for the trials. */
export interface Waiting {
  /** The most that may work, this one included. */
  threads: number;
  signal: AbortSignal;
  progress(shareDone: number): void;
}

const PACE_MS = 20;
const PROGRESS_MS = 100;
const POLL_MS = 2;

export class SharedTrials {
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

  /** The intervals of every block, in any order. They do not depend on which thread took which. */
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
