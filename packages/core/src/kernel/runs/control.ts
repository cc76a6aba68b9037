import { InputError } from "@noisewave/rf";

/** The error of a run that was told to stop. It can be resumed. */
export class RunStopped extends Error {
  override name = "RunStopped";
}

export interface RedoRequest {
  /** None means the last step's reading. */
  names: readonly string[];
  resolve(replaced: string[]): void;
  reject(error: unknown): void;
}

/** Lets a caller stop a run at once, hold it between two steps, or have a step done again. */
export class RunControl {
  readonly #abort = new AbortController();
  readonly #redos: RedoRequest[] = [];
  #takesRedos = true;
  #held = false;
  /** Ends the wait at the gate, or for the operator. */
  #wake = () => {};
  #interrupt = () => {};

  constructor(outer?: AbortSignal) {
    if (outer?.aborted) this.stop();
    outer?.addEventListener("abort", () => this.stop(), { once: true, signal: this.signal });
  }

  get signal(): AbortSignal {
    return this.#abort.signal;
  }

  get redoWaits(): boolean {
    return this.#redos.length > 0;
  }

  stop(): void {
    this.#abort.abort(new RunStopped("The run was stopped."));
    this.#interrupt();
    this.#wake();
  }

  pause(): void {
    this.#held = true;
  }

  proceed(): void {
    this.#held = false;
    this.#wake();
  }

  redo(names: readonly string[]): Promise<string[]> {
    return new Promise((resolve, reject) => {
      this.#redos.push({ names, resolve, reject });
      if (!this.#takesRedos) this.refuseRedos();
      this.#interrupt();
      this.#wake();
    });
  }

  nextRedo(): RedoRequest | undefined {
    return this.#redos.shift();
  }

  /** For when the bench is done with. */
  refuseRedos(): void {
    this.#takesRedos = false;
    for (const { reject } of this.#redos.splice(0))
      reject(new InputError("The run has left the bench. Redo the step once it has ended."));
  }

  /** Waits while the run is paused and no redo waits, and rejects once it is stopped. */
  async gate(): Promise<void> {
    while (this.#held && !this.redoWaits && !this.signal.aborted) {
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
    this.signal.throwIfAborted();
  }

  /** Runs `wait` with a signal that a stop or a redo aborts. False if a redo did. */
  async unlessRedone(wait: (signal: AbortSignal) => Promise<void>): Promise<boolean> {
    this.signal.throwIfAborted();
    if (this.redoWaits) return false;
    const own = new AbortController();
    this.#interrupt = () => own.abort(this.signal.reason);
    await wait(own.signal).catch((error) => {
      if (!own.signal.aborted) throw error;
    });
    this.#interrupt = () => {};
    this.signal.throwIfAborted();
    return !own.signal.aborted;
  }
}
