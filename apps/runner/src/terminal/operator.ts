import { messageOf, type Operator, type Reading, type RunHandle, type WiringRequest } from "@noisewave/core";
import type { TerminalInput } from "./input.js";
import { say } from "./output.js";
import { readingBrief, readingText } from "./reading.js";

/** Waits for Enter at each change of wiring, where a step can also be looked at or redone. The end of the input is never a yes. */
export class TerminalOperator implements Operator {
  #handle: RunHandle | undefined;
  /** This process's, the newest last. */
  readonly #readings = new Map<string, Reading>();

  /** `skip` is given in a lot, where a scanned serial number must not confirm a wiring either. */
  constructor(
    private readonly input: TerminalInput,
    private readonly skip?: () => void,
  ) {}

  attend(handle: RunHandle): void {
    this.#handle = handle;
    handle.events.subscribe((event) => {
      if (event.type !== "reading" || !event.reading) return;
      this.#readings.delete(event.name);
      this.#readings.set(event.name, event.reading);
    });
  }

  async connect({ automatic }: WiringRequest, signal: AbortSignal): Promise<void> {
    if (automatic) return;
    for (;;) {
      const answer = await this.input.ask(this.#question(), signal);
      if (answer === undefined)
        throw new Error(
          "Nobody can confirm the wiring, since standard input has ended. Run this in a terminal, or with --console.",
        );
      const [command, ...names] = answer.split(/\s+/);
      if (/^r(edo)?$/i.test(command)) this.#redo(names);
      else if (/^v(iew)?$/i.test(command)) await this.#view(names[0]);
      else if (/^s(kip)?$/i.test(command) && this.skip) this.skip();
      else if (!this.skip || /^(y|yes)?$/i.test(answer)) return;
      signal.throwIfAborted();
    }
  }

  #question(): string {
    const last = [...this.#readings].at(-1);
    const choices = [
      ...(last ? ["v to view it", "r to redo it (or r NAME)"] : []),
      ...(this.skip ? ["s to skip this unit"] : []),
    ];
    return [
      ...(last ? [`  Last reading: ${readingBrief(...last)}`] : []),
      ...(choices.length > 0 ? [`  Type ${choices.join(", ")}.`] : []),
      "  Press Enter when that is done, or Ctrl-C to stop.",
    ].join("\n");
  }

  #redo(names: string[]): void {
    this.#handle?.redo(...names).then(
      (replaced) => say(`\nTo be measured again: ${replaced.join(", ")}. The old readings are kept.`),
      (error) => say(`warning: ${messageOf(error)}`),
    );
  }

  async #view(name = [...this.#readings.keys()].at(-1) ?? ""): Promise<void> {
    const reading = this.#readings.get(name);
    say(
      reading
        ? await readingText(name, reading)
        : `  Readings so far: ${[...this.#readings.keys()].join(", ") || "none"}.`,
    );
  }
}
