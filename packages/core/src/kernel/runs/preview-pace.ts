/** Partial results may take a fifth of the time. */
const PAUSE = { factor: 4, leastMs: 100 };

/** Keeps the partial results of a run with many quick steps from slowing the bench down. */
export class PreviewPace {
  #startMs = 0;
  #nextMs = 0;

  /** `atRest` is true when the bench is not about to go straight on. */
  begin(atRest: boolean): boolean {
    this.#startMs = performance.now();
    return atRest || this.#startMs >= this.#nextMs;
  }

  end(): void {
    const endMs = performance.now();
    this.#nextMs = endMs + Math.max(PAUSE.leastMs, PAUSE.factor * (endMs - this.#startMs));
  }
}
