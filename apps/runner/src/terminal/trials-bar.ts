import type { Result } from "@noisewave/core";
import { formatSeconds } from "./format.js";
import { resultText } from "./summary.js";

/** Trials that end sooner are not worth a table and a bar of their own. */
const QUIET_MS = 300;
const CELLS = 20;
/** Without a terminal, the bar is printed this many times. */
const LINES = 10;

export interface Screen {
  line(text: string): void;
  /** On a terminal, in place of the last such text. Elsewhere it is a line, if it is `worthALine`. */
  overwrite(text: string, worthALine: boolean): void;
}

/** Shows a run's values while it waits for its intervals, and then how far the trials have come. */
export class TrialsBar {
  readonly #startMs = performance.now();
  #shown: Promise<void> | undefined;
  #linesDone = -1;
  #ended = false;

  constructor(
    private readonly values: Result,
    private readonly screen: Screen,
  ) {}

  show(share: number): void {
    const elapsedMs = performance.now() - this.#startMs;
    if (share === 1 && this.#linesDone >= 0) this.#draw(share, 0);
    if (share === 1 || elapsedMs < QUIET_MS) return;
    this.#shown ??= resultText(this.values, false).then(([table]) => {
      if (!this.#ended)
        this.screen.line(`${table}\n\nThese values are stored. Their intervals follow; Ctrl-C keeps the values.`);
    });
    void this.#shown.then(() => this.#draw(share, ((elapsedMs / 1000) * (1 - share)) / share));
  }

  end(): void {
    this.#ended = true;
  }

  #draw(share: number, secondsLeft: number): void {
    if (this.#ended) return;
    const bar = "#".repeat(Math.floor(share * CELLS)).padEnd(CELLS, "-");
    const left = share > 0 && share < 1 ? `, about ${formatSeconds(Math.ceil(secondsLeft))} left` : "";
    const linesDone = Math.floor(share * LINES);
    this.screen.overwrite(`  Intervals [${bar}] ${Math.floor(100 * share)} %${left}`, linesDone > this.#linesDone);
    this.#linesDone = linesDone;
  }
}
