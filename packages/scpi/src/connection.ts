import { type DriverContext, InstrumentError, isInstrumentError, messageOf } from "@noisewave/core";
import type { Address } from "./address.js";
import { blockPayload, startsBlock } from "./block.js";
import { type Identity, misfit, readErrorEntry, readIdentity } from "./replies.js";
import { printable } from "./text.js";
import { openTransport } from "./transports/open.js";
import type { Transport } from "./transports/transport.js";

export type SessionContext = Pick<DriverContext, "signal" | "trace" | "claim">;

/** Text, or the payload of a block. */
export type Reply = string | Buffer;

const MOST_QUEUED_ERRORS = 100;
/** The longest time-out that VXI-11 can state. */
const LONGEST_MS = 2 ** 31 - 1;
/** Time is counted in ticks, so that a busy or suspended process does not blame the instrument for its own delay. */
const TICK_MS = 100;

const millisecondsOf = (seconds: number) => Math.min(Math.ceil(seconds * 1000), LONGEST_MS);

/** SCPI's command errors and its parameter errors: the same command would fail again. */
const isPermanent = (code: number) => (code <= -100 && code > -200) || (code <= -220 && code >= -224);

/**
 * Exchanges messages in lockstep. Each is followed by `SYST:ERR?`, whose reply looks like no other. If a stale number or
 * block has slipped in ahead, the true reply arrives in the place of the error entry, and the stale one is never returned.
 * After that, a time-out or a broken transport, the connection is dead, so that a late reply cannot reach a later query.
 */
export class Connection {
  readonly #life = new AbortController();
  readonly #context: SessionContext;
  #transport!: Transport;
  #queue: Promise<unknown> = Promise.resolve();
  #pending = 0;
  readonly #abort = () => this.kill(new Error("the run was aborted"));

  private constructor(context: SessionContext) {
    this.#context = context;
    if (context.signal.aborted) this.#abort();
    else context.signal.addEventListener("abort", this.#abort);
  }

  static async open(address: Address, seconds: number, context: SessionContext): Promise<Connection> {
    const connection = new Connection(context);
    try {
      const open = () => openTransport(address, connection.#life.signal);
      connection.#transport = await connection.#within(seconds, open);
    } catch (cause) {
      if (isInstrumentError(cause)) throw cause;
      const place = address.transport === "visa" ? address.resource : address.host;
      const remedy = context.signal.aborted ? "" : ": check the address, the cable and that the instrument is on";
      const message = `cannot connect to ${place} (${messageOf(cause)})${remedy}`;
      throw new InstrumentError(message, { cause, retry: !context.signal.aborted });
    }
    return connection;
  }

  get dead(): boolean {
    return this.#life.signal.aborted;
  }

  /** Sends one message and, if `read` is given, takes its reply. Calls wait their turn. */
  exchange<T>(command: string, seconds: number, read?: (reply: Reply) => T): Promise<T> {
    this.#pending++;
    const result = this.#queue.then(() => this.#exchange(command, seconds, read)).finally(() => this.#pending--);
    this.#queue = result.catch(() => {});
    return result;
  }

  /**
   * The reply to `*IDN?`, and nothing else: another run may hold the instrument, so neither its errors nor its output
   * are touched. By IEEE 488.2, a new query drops an answer that an earlier client left unread.
   */
  identify(seconds: number): Promise<Identity> {
    return this.#within(seconds, async (milliseconds) => {
      await this.#send("*IDN?", milliseconds);
      return readIdentity((await this.#receive(milliseconds)).toString());
    }).catch((cause) => {
      throw new InstrumentError(messageOf(cause), { command: "*IDN?", cause, retry: !this.#context.signal.aborted });
    });
  }

  /** Empties the instrument's output and its error queue. */
  async clear(seconds: number): Promise<void> {
    await this.#within(seconds, async (milliseconds) => this.#transport.clear?.(milliseconds)).catch((cause) => {
      throw new InstrumentError(`device clear failed: ${messageOf(cause)}`, {
        cause,
        retry: !this.#context.signal.aborted,
      });
    });
    await this.exchange("*CLS", seconds);
  }

  kill(reason: Error): void {
    this.#context.signal.removeEventListener("abort", this.#abort);
    this.#life.abort(reason);
  }

  async close(seconds: number): Promise<void> {
    // Dropping the sockets frees the instrument too, so a farewell that fails is of no consequence.
    if (!this.dead && this.#pending === 0) await this.#within(seconds, () => this.#transport.close()).catch(() => {});
    this.kill(new Error("it was closed"));
  }

  async #exchange<T>(text: string, seconds: number, read?: (reply: Reply) => T): Promise<T> {
    const command = printable(text);
    if (/[^ -~]/.test(text)) throw new InstrumentError("a command must be printable ASCII", { command, retry: false });
    const failure = (cause: unknown, prefix = "") =>
      new InstrumentError(prefix + messageOf(cause), { command, cause, retry: !this.#context.signal.aborted });
    if (this.dead) throw failure(this.#life.signal.reason, "the connection has ended: ");

    const { reply, errors } = await this.#within(seconds, async (milliseconds) => {
      await this.#send(text, milliseconds);
      const reply = read ? await this.#receive(milliseconds) : "";
      if (typeof reply === "string" && readErrorEntry(reply)) throw misfit(reply, "an answer to this query");
      return { reply, errors: await this.#drainErrors(milliseconds) };
    }).catch((cause) => {
      throw failure(cause);
    });
    if (errors.length > 0) {
      const list = errors.slice(0, 3).map(({ code, text }) => `${code} "${text}"`);
      const retry = !isPermanent(errors[0].code);
      throw new InstrumentError(`the instrument reports ${list.join(", ")}`, { command, retry });
    }
    try {
      return read?.(reply) as T;
    } catch (cause) {
      throw failure(cause);
    }
  }

  async #drainErrors(milliseconds: number) {
    const errors: { code: number; text: string }[] = [];
    while (errors.length < MOST_QUEUED_ERRORS) {
      await this.#send("SYST:ERR?", milliseconds);
      const reply = await this.#receive(milliseconds);
      const entry = typeof reply === "string" ? readErrorEntry(reply) : undefined;
      if (!entry) throw new Error("the replies are out of step with the queries: one was a stale answer");
      if (entry.code === 0) return errors;
      errors.push(entry);
    }
    throw new Error(`the error queue does not empty: ${errors[0].code} "${errors[0].text}"`);
  }

  #send(text: string, milliseconds: number): Promise<void> {
    this.#context.trace("send", text);
    return this.#transport.send(Buffer.from(`${text}\n`, "latin1"), milliseconds);
  }

  async #receive(milliseconds: number): Promise<Reply> {
    const bytes = await this.#transport.receive(milliseconds);
    if (startsBlock(bytes)) {
      const payload = blockPayload(bytes);
      this.#context.trace("receive", bytes.subarray(0, payload.byteOffset - bytes.byteOffset + payload.length));
      return payload;
    }
    const text = bytes.toString("latin1").trim();
    this.#context.trace("receive", text);
    return text;
  }

  /** Any failure of `work` ends the connection, and the first cause is the one reported. */
  async #within<T>(seconds: number, work: (milliseconds: number) => Promise<T>): Promise<T> {
    const milliseconds = millisecondsOf(seconds);
    let ticks = Math.ceil(milliseconds / TICK_MS);
    const timer = setInterval(() => {
      if (--ticks <= 0) this.kill(new Error(`timed out after ${Number(seconds.toPrecision(3))} s`));
    }, TICK_MS);
    try {
      return await work(milliseconds);
    } catch (error) {
      this.kill(error instanceof Error ? error : new Error(String(error)));
      throw this.#life.signal.reason;
    } finally {
      clearInterval(timer);
    }
  }
}
