/** The error of a run that was told to stop. It can be resumed. */
export class RunStopped extends Error {
  override name = "RunStopped";
}

/** Lets a caller stop a run at once, or hold it between two steps. */
export class RunControl {
  readonly #abort = new AbortController();
  #held: { released: Promise<void>; release(): void } | undefined;

  constructor(outer?: AbortSignal) {
    if (outer?.aborted) this.stop();
    outer?.addEventListener("abort", () => this.stop(), { once: true, signal: this.signal });
  }

  get signal(): AbortSignal {
    return this.#abort.signal;
  }

  stop(): void {
    this.#abort.abort(new RunStopped("The run was stopped."));
    this.proceed();
  }

  pause(): void {
    if (this.#held || this.signal.aborted) return;
    let release = () => {};
    const released = new Promise<void>((resolve) => {
      release = resolve;
    });
    this.#held = { released, release };
  }

  proceed(): void {
    this.#held?.release();
    this.#held = undefined;
  }

  /** Waits while the run is paused, and rejects once it is stopped. */
  async gate(): Promise<void> {
    await this.#held?.released;
    this.signal.throwIfAborted();
  }
}
