import { setTimeout as delay } from "node:timers/promises";

/** At speed 0 a move still takes this long for a client that neither polls nor sleeps on this clock. */
const UNWATCHED_MOVE_MS = 100;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Instrument time. At `speed` 0 nothing waits; at 1 it is real time; at 10 it is ten times faster. */
export class Clock {
  #now = 0;
  /** When the moves that have begun will have ended. */
  #horizon = 0;
  #waits = 0;
  readonly #moves = new Set<() => void>();
  readonly #stopped = new AbortController();

  constructor(readonly speed: number) {}

  get seconds(): number {
    return Math.max(this.#now, this.#horizon);
  }

  #milliseconds(seconds: number): number {
    return Math.min(LONGEST_TIMER_MS, (1000 * seconds) / this.speed);
  }

  /** Work that nothing overlaps, such as a sweep. Gives a promise only if there is real time to wait. */
  spend(seconds: number, signal?: AbortSignal): Promise<void> | undefined {
    this.#now = this.seconds + seconds;
    if (this.speed === 0) return undefined;
    this.#waits++;
    return this.#wait(seconds, signal).finally(() => this.#waits--);
  }

  /** Moves run side by side until `settle`. Returns a function that ends this one early. */
  move(seconds: number, arrived: () => void): () => void {
    this.#horizon = Math.max(this.#horizon, this.#now + seconds);
    const finish = () => {
      clearTimeout(timer);
      if (this.#moves.delete(finish)) arrived();
    };
    const timer = setTimeout(finish, this.speed === 0 ? UNWATCHED_MOVE_MS : this.#milliseconds(seconds));
    this.#moves.add(finish);
    return finish;
  }

  /** The client has seen a move end, so what it does next comes after it. */
  settle(): void {
    this.#now = this.seconds;
  }

  /** A driver's wait. It adds no time while an instrument is busy, since that time is counted already. */
  async sleep(seconds: number, signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted();
    if (this.#horizon <= this.#now && this.#waits === 0) this.#now += seconds;
    if (this.speed > 0) return this.#wait(seconds, signal);
    for (const finish of this.#moves) finish();
  }

  /** Ends early, and without an error, when the clock stops. */
  async #wait(seconds: number, signal?: AbortSignal): Promise<void> {
    const either = new AbortController();
    const sources = signal ? [signal, this.#stopped.signal] : [this.#stopped.signal];
    const abort = () => either.abort();
    for (const source of sources) source.addEventListener("abort", abort);
    if (sources.some((source) => source.aborted)) abort();
    await delay(this.#milliseconds(seconds), undefined, { signal: either.signal }).catch(() => {});
    for (const source of sources) source.removeEventListener("abort", abort);
    signal?.throwIfAborted();
  }

  stop(): void {
    this.#stopped.abort();
    for (const finish of this.#moves) finish();
  }
}
