import { createInterface, type Interface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { say } from "./output.js";

/** Time for keys that were pressed earlier to arrive, and be thrown away. */
const TYPE_AHEAD_MS = 100;

/** Lines from standard input, one a question. */
export class TerminalInput {
  #input: Interface | undefined;
  readonly #lines: string[] = [];
  #ended = false;
  #wake = () => {};

  /** Undefined once the input has ended. A barcode scanner's control characters are dropped. */
  async ask(question: string, signal: AbortSignal): Promise<string | undefined> {
    this.#listen();
    if (process.stdin.isTTY) {
      // A second Enter at the last question must not answer this one.
      await setTimeout(TYPE_AHEAD_MS, undefined, { signal });
      this.#lines.length = 0;
    }
    say(question);
    const wake = () => this.#wake();
    signal.addEventListener("abort", wake);
    while (this.#lines.length === 0 && !this.#ended && !signal.aborted) {
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
    signal.removeEventListener("abort", wake);
    signal.throwIfAborted();
    return this.#lines
      .shift()
      ?.replace(/\p{Cc}/gu, "")
      .trim();
  }

  close(): void {
    this.#input?.close();
  }

  #listen(): void {
    this.#input ??= createInterface({ input: process.stdin, terminal: false, crlfDelay: Number.POSITIVE_INFINITY })
      .on("line", (line) => {
        this.#lines.push(line);
        this.#wake();
      })
      .on("close", () => {
        this.#ended = true;
        this.#wake();
      });
  }
}
