import { createInterface, type Interface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import type { Operator, WiringRequest } from "@noisewave/core";
import { say } from "./output.js";

/** Time for keys that were pressed earlier to arrive, and be thrown away. */
const TYPE_AHEAD_MS = 100;

/** Waits for Enter at each change of wiring. The end of the input never counts as a yes. */
export class TerminalOperator implements Operator {
  #input: Interface | undefined;
  #answers = 0;
  #ended = false;
  #wake = () => {};

  async connect({ automatic }: WiringRequest, signal: AbortSignal): Promise<void> {
    if (automatic) return;
    this.#listen();
    if (process.stdin.isTTY) {
      // A second Enter at the last step must not confirm a wiring that nobody has made.
      await setTimeout(TYPE_AHEAD_MS, undefined, { signal });
      this.#answers = 0;
    }
    say("  Press Enter when that is done, or Ctrl-C to stop.");
    const wake = () => this.#wake();
    signal.addEventListener("abort", wake);
    while (this.#answers === 0 && !this.#ended && !signal.aborted) {
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
    signal.removeEventListener("abort", wake);
    signal.throwIfAborted();
    if (this.#answers === 0)
      throw new Error(
        "Nobody can confirm the wiring, since standard input has ended. Run this in a terminal, or with --console.",
      );
    this.#answers--;
  }

  close(): void {
    this.#input?.close();
  }

  #listen(): void {
    this.#input ??= createInterface({ input: process.stdin, terminal: false })
      .on("line", () => {
        this.#answers++;
        this.#wake();
      })
      .on("close", () => {
        this.#ended = true;
        this.#wake();
      });
  }
}
