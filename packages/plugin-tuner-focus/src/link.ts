import type { DriverContext } from "@noisewave/core";
import { TelnetLine } from "@noisewave/scpi";

const PROMPT = /CCMT->/;
const JOB_NOTICE = /JOB#\s*\d+\s+completed\.?[ \t]*(\r?\n)?/gi;

/** Gets a reply without echo, job notices and `Result=` line, and that line's value. Gives undefined if it does not fit. */
type Reader<T> = (reply: string, result: number | undefined) => T | undefined;

/** A controller's command line: a command, then everything up to the next prompt. */
export class Link {
  private constructor(private readonly line: TelnetLine) {}

  static async open(address: string, timeout: number, context: DriverContext): Promise<Link> {
    const line = new TelnetLine(address, timeout, context);
    try {
      await line.receive(PROMPT);
      return new Link(line);
    } catch {
      await line.close();
      const remedy = "it takes one client at a time, and needs a power cycle if the last one did not close cleanly";
      throw line.error(`no tuner answers at ${line.endpoint} (${line.failure}): ${remedy}`);
    }
  }

  /** False after a time-out, a reply out of turn or an abort, but not after a command that the tuner refuses. */
  get alive(): boolean {
    return !this.line.failure;
  }

  ask<T>(command: string, read: Reader<T>): Promise<T> {
    return this.line.inTurn(() => this.#exchange(command, read));
  }

  close(): Promise<void> {
    return this.line.close();
  }

  async #exchange<T>(command: string, read: Reader<T>): Promise<T> {
    const { line } = this;
    // Only job notices may come unasked, perhaps with the prompt again.
    for (let unasked = line.take(PROMPT); unasked !== undefined; unasked = line.take(PROMPT)) {
      if (unasked.replace(JOB_NOTICE, "").trim()) line.end("the tuner sent a stale answer");
    }
    line.send(command);
    let reply = await line.receive(PROMPT, command);
    if (command.endsWith("?") && reply.trim() && !reply.replace(JOB_NOTICE, "").trim())
      reply = await line.receive(PROMPT, command);

    const lines = reply
      .replace(JOB_NOTICE, "")
      .split(/[\r\n]+/)
      .map((text) => text.replace(/[^\t -~]/g, "").trim());
    const digits = /^Result=\s*(-?\d+)/im.exec(lines.join("\n"))?.[1];
    const result = digits === undefined ? undefined : Number(digits);
    const complaint = lines.find((text) => /^Error\b/i.test(text));
    if (complaint || (result ?? 0) < 0)
      throw line.error(`the tuner reports "${complaint?.slice(0, 200) ?? `Result=${result}`}"`, command);
    const data = lines.filter((text) => text && text.toUpperCase() !== command && !/^Result=/i.test(text)).join("\n");
    const value = read(data, result);
    if (value === undefined) throw line.misfit(data, command);
    return value;
  }
}
