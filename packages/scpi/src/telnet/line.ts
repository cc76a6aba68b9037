import { connect, type Socket } from "node:net";
import { type DriverContext, InstrumentError } from "@noisewave/core";
import { refusal } from "../refusal.js";
import { readEndpoint } from "./address.js";

const MAX_REPLY_CHARACTERS = 2 ** 20;
/** How long the controller gets to answer our farewell with its own. */
const CLOSING_MS = 2000;
/** Time is counted in ticks, so that a busy or suspended process does not blame the controller for its own delay. */
const TICK_MS = 100;

/**
 * The command line of a controller that does not speak SCPI. After a time-out, `end` or an abort it takes no more
 * commands, and hangs up. It never resets the connection, after which some controllers need a power cycle: it sends a
 * FIN, and reads on until the controller has closed too.
 */
export class TelnetLine {
  /** As `HOST:PORT`. */
  readonly endpoint: string;
  readonly #socket: Socket;
  readonly #context: Pick<DriverContext, "signal" | "trace">;
  readonly #timeout: number;
  readonly #gone: Promise<unknown>;
  #received = "";
  #failure: string | undefined;
  #wake = () => {};
  #queue: Promise<unknown> = Promise.resolve();
  readonly #abort = () => this.end("the run was aborted");

  /** Starts to connect. `timeout` is the longest wait for a reply, in seconds. */
  constructor(address: string, timeout: number, context: Pick<DriverContext, "signal" | "trace">) {
    const endpoint = readEndpoint(address);
    if (!endpoint) throw refusal(`"${address}" is not HOST or HOST:PORT`);
    if (context.signal.aborted) throw refusal("the run was aborted");
    this.endpoint = `${endpoint.host}:${endpoint.port}`;
    this.#context = context;
    this.#timeout = timeout;
    this.#socket = connect({ ...endpoint, noDelay: true }).setEncoding("latin1");
    this.#gone = new Promise((resolve) => this.#socket.once("close", resolve));
    this.#socket.on("data", (text: string) => {
      if (this.#failure) return;
      this.#received += text;
      if (this.#received.length > MAX_REPLY_CHARACTERS) this.end("the reply has no end");
      this.#wake();
    });
    this.#socket.on("error", (error: NodeJS.ErrnoException) => this.end(`the connection failed: ${error.code}`));
    this.#socket.on("close", () => this.end("the connection was closed"));
    context.signal.addEventListener("abort", this.#abort);
  }

  /** Why the line has ended, if it has. */
  get failure(): string | undefined {
    return this.#failure;
  }

  /** Runs one exchange after the earlier ones. */
  inTurn<T>(exchange: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(exchange);
    this.#queue = result.catch(() => {});
    return result;
  }

  send(command: string): void {
    if (this.#failure) throw this.error(this.#failure, command);
    this.#context.trace("send", command);
    this.#socket.write(`${command}\r\n`);
  }

  /** The text before the next `ending`, if that has arrived. */
  take(ending: RegExp): string | undefined {
    const match = ending.exec(this.#received);
    if (!match) return undefined;
    const text = this.#received.slice(0, match.index);
    this.#received = this.#received.slice(match.index + match[0].length);
    return text;
  }

  /** Waits for the text before the next `ending`. A failure names `command`. */
  async receive(ending: RegExp, command?: string): Promise<string> {
    let ticks = Math.ceil((1000 * this.#timeout) / TICK_MS);
    const timer = setInterval(() => {
      if (--ticks <= 0) this.end(`timed out after ${this.#timeout} s`);
    }, TICK_MS);
    let reply = this.take(ending);
    while (!this.#failure && reply === undefined) {
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
      reply = this.take(ending);
    }
    clearInterval(timer);
    if (this.#failure || reply === undefined) throw this.error(`${this.#failure}`, command);
    this.#context.trace("receive", reply);
    return reply;
  }

  /** Ends the line, since a reply that belongs to another command would put every later one out of step. */
  misfit(reply: string, command: string): InstrumentError {
    this.end(`the reply ${JSON.stringify(reply.slice(0, 60))} does not fit: it may be a stale answer`);
    return this.error(`${this.#failure}`, command);
  }

  end(reason: string): void {
    if (this.#failure) return;
    this.#failure = reason;
    this.#context.signal.removeEventListener("abort", this.#abort);
    if (this.#socket.connecting) this.#socket.destroy();
    else this.#socket.end();
    const timer = setTimeout(() => this.#socket.destroy(), CLOSING_MS);
    void this.#gone.then(() => clearTimeout(timer));
    this.#wake();
  }

  /** An error that invites a retry, unless the run was aborted. */
  error(message: string, command?: string): InstrumentError {
    return new InstrumentError(message, { command, retry: !this.#context.signal.aborted });
  }

  /** Never fails, and may be called twice. */
  async close(): Promise<void> {
    this.end("the connection was closed");
    await this.#gone;
  }
}
