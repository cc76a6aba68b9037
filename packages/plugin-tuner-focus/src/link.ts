import { connect, type Socket } from "node:net";
import { type DriverContext, InstrumentError } from "@noisewave/core";
import type { Endpoint } from "./options.js";

const PROMPT = "CCMT->";
const MAX_REPLY_CHARACTERS = 2 ** 20;
const JOB_NOTICE = /JOB#\s*\d+\s+completed\.?[ \t]*(\r?\n)?/gi;
/** How long the controller gets to answer our farewell with its own. */
const CLOSING_MS = 2000;
/** Time is counted in ticks, so that a busy or suspended process does not blame the tuner for its own delay. */
const TICK_MS = 100;

/**
 * A controller's command line: a command, then everything up to the next prompt. After a time-out, a reply out of turn
 * or an abort it takes no more commands, and hangs up. It never resets the connection, after which the controller would
 * need a power cycle: it sends a FIN, and reads on until the controller has closed too.
 */
export class Link {
  readonly #socket: Socket;
  readonly #context: Pick<DriverContext, "signal" | "trace">;
  readonly #timeout: number;
  readonly #gone: Promise<unknown>;
  #received = "";
  #failure: string | undefined;
  #wake = () => {};
  #queue: Promise<unknown> = Promise.resolve();
  readonly #abort = () => this.#end("the run was aborted");

  private constructor(endpoint: Endpoint, timeout: number, context: DriverContext) {
    this.#context = context;
    this.#timeout = timeout;
    this.#socket = connect({ ...endpoint, noDelay: true }).setEncoding("latin1");
    this.#gone = new Promise((resolve) => this.#socket.once("close", resolve));
    this.#socket.on("data", (text: string) => {
      if (this.#failure) return;
      this.#received += text;
      if (this.#received.length > MAX_REPLY_CHARACTERS) this.#end("the reply has no end");
      this.#wake();
    });
    this.#socket.on("error", (error: NodeJS.ErrnoException) => this.#end(`the connection failed: ${error.code}`));
    this.#socket.on("close", () => this.#end("the connection was closed"));
    context.signal.addEventListener("abort", this.#abort);
  }

  static async open(endpoint: Endpoint, timeout: number, context: DriverContext): Promise<Link> {
    if (context.signal.aborted) throw new InstrumentError("the run was aborted", { retry: false });
    const link = new Link(endpoint, timeout, context);
    if ((await link.#untilPrompt()) !== undefined) return link;
    await link.close();
    const remedy = "it takes one client at a time, and needs a power cycle if the last one did not close cleanly";
    throw link.#error(`no tuner answers at ${endpoint.host}:${endpoint.port} (${link.#failure}): ${remedy}`);
  }

  /** `read` gets the reply without echo, result line and job notices, and gives undefined if that does not fit. */
  ask<T>(command: string, read: (reply: string) => T | undefined): Promise<T> {
    const result = this.#queue.then(() => this.#exchange(command, read));
    this.#queue = result.catch(() => {});
    return result;
  }

  /** Never fails, and may be called twice. */
  async close(): Promise<void> {
    this.#end("the connection was closed");
    await this.#gone;
  }

  async #exchange<T>(command: string, read: (reply: string) => T | undefined): Promise<T> {
    // Only job notices may come unasked, perhaps with the prompt again.
    const unasked = this.#received.split(PROMPT);
    this.#received = unasked.pop() ?? "";
    if (unasked.some((text) => text.replace(JOB_NOTICE, "").trim())) this.#end("the tuner sent a stale answer");
    if (this.#failure) throw this.#error(this.#failure, command);

    this.#context.trace("send", command);
    this.#socket.write(`${command}\r\n`);
    let reply = await this.#untilPrompt();
    if (command.endsWith("?") && reply?.trim() && !reply.replace(JOB_NOTICE, "").trim())
      reply = await this.#untilPrompt();
    if (reply === undefined) throw this.#error(`${this.#failure}`, command);

    const lines = reply
      .replace(JOB_NOTICE, "")
      .split(/[\r\n]+/)
      .map((line) => line.replace(/[^\t -~]/g, "").trim());
    const result = Number(/^Result=\s*(-?\d+)/im.exec(lines.join("\n"))?.[1] ?? 0);
    const complaint = lines.find((line) => /^Error\b/i.test(line));
    if (complaint || result < 0)
      throw this.#error(`the tuner reports "${complaint?.slice(0, 200) ?? `Result=${result}`}"`, command);
    const data = lines.filter((line) => line && line.toUpperCase() !== command && !/^Result=/i.test(line)).join("\n");
    const value = read(data);
    if (value !== undefined) return value;
    this.#end(`the reply ${JSON.stringify(data.slice(0, 60))} does not fit: it may be a stale answer`);
    throw this.#error(`${this.#failure}`, command);
  }

  /** The text before the next prompt. Undefined once the link has ended. */
  async #untilPrompt(): Promise<string | undefined> {
    let ticks = Math.ceil((1000 * this.#timeout) / TICK_MS);
    const timer = setInterval(() => {
      if (--ticks <= 0) this.#end(`timed out after ${this.#timeout} s`);
    }, TICK_MS);
    while (!this.#failure && !this.#received.includes(PROMPT)) {
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
    clearInterval(timer);
    if (this.#failure) return undefined;
    const end = this.#received.indexOf(PROMPT);
    const reply = this.#received.slice(0, end);
    this.#received = this.#received.slice(end + PROMPT.length);
    this.#context.trace("receive", reply);
    return reply;
  }

  #end(reason: string): void {
    if (this.#failure) return;
    this.#failure = reason;
    this.#context.signal.removeEventListener("abort", this.#abort);
    if (this.#socket.connecting) this.#socket.destroy();
    else this.#socket.end();
    const timer = setTimeout(() => this.#socket.destroy(), CLOSING_MS);
    void this.#gone.then(() => clearTimeout(timer));
    this.#wake();
  }

  #error(message: string, command?: string): InstrumentError {
    return new InstrumentError(message, { command, retry: !this.#context.signal.aborted });
  }
}
