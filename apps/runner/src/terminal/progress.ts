import { InputError, isInputError, messageOf, type RunEvent, type RunHandle } from "@noisewave/core";
import { counted, formatSeconds } from "./format.js";
import { printable, say } from "./output.js";
import { TrialsBar } from "./trials-bar.js";

/** Without a terminal, a long run prints about this many step lines. */
const MOST_LINES = 200;

/** Tells on standard error what a run is doing. On a terminal, the present step overwrites the last. */
export class Progress {
  /** The run's ID, from when it is stored until it has its complete result. */
  unfinished: string | undefined;
  /** What could not be put in its safe state. */
  readonly unsafe: string[] = [];
  #open = false;
  /** From when the values are stored until they have their intervals. */
  #bar: TrialsBar | undefined;

  follow({ events, trials }: RunHandle): this {
    trials.subscribe({ next: (share) => this.#bar?.show(share), complete: () => this.#bar?.end() });
    events.subscribe({ next: (event) => this.show(event), complete: () => this.end() });
    return this;
  }

  show(event: RunEvent): void {
    switch (event.type) {
      case "started":
        this.unfinished = event.run.id;
        this.unsafe.length = 0;
        this.#bar = undefined;
        return;
      case "plan":
        if (event.done === 0)
          this.line(
            `Run ${this.unfinished}: ${counted(event.plan.steps.length, "step")}, about ${formatSeconds(event.plan.seconds)} of bench time.`,
          );
        return;
      case "rewire":
        this.line([`\n${event.request.title}:`, ...event.request.instructions.map((text) => `  - ${text}`)].join("\n"));
        return;
      case "step":
        this.#step(event);
        return;
      case "retry":
        this.line(`warning: ${event.message}. Reconnecting, to try again (${event.attempt}).`);
        return;
      case "warning":
        if (event.warning.code === "not-safe") this.unsafe.push(event.warning.message);
        this.line(`warning: ${event.warning.message}`);
        return;
      case "analysing":
        if (this.unfinished) this.line("");
        return;
      case "results":
        this.#bar?.end();
        this.#bar = event.result.awaitsIntervals ? new TrialsBar(event.result, this) : undefined;
        if (event.result.complete) this.unfinished = undefined;
    }
  }

  /** The run's error, with what is not safe ahead of it, and the way to go on. */
  explain(error: unknown, namesStore = false): unknown {
    if (!this.unfinished) return error;
    const store = namesStore ? " --store …" : "";
    const kept = this.#bar
      ? `The values are stored: \`noisewave show ${this.unfinished}${store}\` prints them. To find their intervals`
      : "The finished readings are stored. To go on from there";
    const message = [
      ...this.unsafe.map((each) => `NOT SAFE: ${each}`),
      messageOf(error),
      `${kept}: noisewave resume ${this.unfinished}${store}`,
    ].join("\n");
    return new (isInputError(error) && this.unsafe.length === 0 ? InputError : Error)(message, { cause: error });
  }

  /** Answers a signal. During the trials, the instruments are safe already. */
  stopping(): void {
    this.line(this.#bar ? "Stopping." : "Stopping, and putting the instruments in their safe state.");
  }

  line(text: string): void {
    this.end();
    say(text);
  }

  end(): void {
    if (this.#open) process.stderr.write("\n");
    this.#open = false;
  }

  overwrite(text: string, worthALine: boolean): void {
    if (process.stderr.isTTY) {
      process.stderr.write(`\r\x1b[2K${printable(text).slice(0, (process.stderr.columns || 80) - 1)}`);
      this.#open = true;
    } else if (worthALine) say(text);
  }

  #step({ title, index, total, secondsLeft }: Extract<RunEvent, { type: "step" }>): void {
    const text = `  [${index + 1}/${total}] ${formatSeconds(secondsLeft)} left: ${title}`;
    this.overwrite(text, index % Math.ceil(total / MOST_LINES) === 0);
  }
}
