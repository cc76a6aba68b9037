import { type CommandCheck, InstrumentError, isInstrumentError } from "@noisewave/core";
import { readAddress } from "./address.js";
import { decodeFloats } from "./block.js";
import { Connection, type SessionContext } from "./connection.js";
import { type Identity, misfit, readBoolean, readNumber, readNumbers, readStrings } from "./replies.js";
import { planSetting, type SetOptions, type Setting } from "./setting.js";
import { printable } from "./text.js";

/** The slowest link that a block's time-out allows for. */
const BYTES_PER_SECOND = 500_000;
/** One setting can move another, which then needs a further round. */
const MOST_ROUNDS = 3;

/**
 * A conversation with one SCPI instrument. Every call checks the error queue, and fails with an `InstrumentError` that
 * names the command. `seconds` is how long the instrument should need: the time-out is the base time-out plus twice that.
 */
export class ScpiSession {
  readonly #open: () => Promise<Connection>;
  readonly #timeout: number;
  #connection: Connection;
  #identity!: Identity;
  #closed = false;

  private constructor(open: () => Promise<Connection>, connection: Connection, timeout: number) {
    this.#open = open;
    this.#connection = connection;
    this.#timeout = timeout;
  }

  /** Connects, asks who is there, and once that instrument is claimed, clears it. `timeout` is the base time-out in seconds. */
  static async open(options: { address: string; timeout: number }, context: SessionContext): Promise<ScpiSession> {
    const address = readAddress(options.address);
    if (typeof address === "string") throw new InstrumentError(address, { retry: false });
    const open = () => Connection.open(address, options.timeout, context);
    const session = new ScpiSession(open, await open(), options.timeout);
    try {
      session.#identity = await session.#connection.identify(options.timeout);
      await context.claim?.(session.#identity);
      await session.#connection.clear(options.timeout);
      return session;
    } catch (error) {
      await session.close();
      throw error;
    }
  }

  get identity(): Identity {
    return this.#identity;
  }

  /** False after a time-out, a stale answer, a broken transport, an abort or `close`: every call then fails. */
  get alive(): boolean {
    return !this.#connection.dead;
  }

  /** Sends commands that have no reply. Pass outside text through `quote`. */
  write(command: string, seconds = 0): Promise<void> {
    return this.#connection.exchange(command, this.#timeout + 2 * seconds);
  }

  query(command: string, seconds = 0): Promise<string> {
    return this.#ask(command, seconds, (reply) => reply);
  }

  /** Refuses anything but one number, and SCPI's markers for a missing or infinite value. */
  queryNumber(command: string, seconds = 0): Promise<number> {
    return this.#ask(command, seconds, readNumber);
  }

  /** Comma-separated numbers: exactly `count`, if that is given. */
  queryNumbers(command: string, count?: number): Promise<number[]> {
    return this.#ask(command, 0, (reply) => readNumbers(reply, count));
  }

  queryBoolean(command: string): Promise<boolean> {
    return this.#ask(command, 0, readBoolean);
  }

  /** Comma-separated quoted strings, without their quotes. */
  queryStrings(command: string): Promise<string[]> {
    return this.#ask(command, 0, readStrings);
  }

  /** Fills `into` from a block of exactly that many little-endian floats, each times `scale`. */
  queryFloats(command: string, into: Float64Array, { bits = 64 as 32 | 64, scale = 1 } = {}): Promise<Float64Array> {
    return this.#connection.exchange(command, this.#timeout + into.byteLength / BYTES_PER_SECOND, (reply) => {
      if (typeof reply === "string") throw misfit(reply, "a block");
      decodeFloats(reply, bits, into, scale);
      return into;
    });
  }

  /** Writes a setting and reads it back. Give a keyword in its short form. Fails if the instrument took another value. */
  async set(header: string, value: Setting[1], options: SetOptions = {}): Promise<void> {
    const { command, query, read, fits } = planSetting([header, value, options]);
    await this.write(command).catch((cause) => {
      if (!options.remedy || cause.retry || !this.alive) throw cause;
      const reason = cause.message.replace(` (command: ${command})`, "");
      throw new InstrumentError(`${reason}: ${options.remedy}`, { command, retry: false, cause });
    });
    const taken = await this.#ask(query, 0, read);
    if (fits(taken)) return;
    const message = `the setting reads back as ${printable(String(taken))}, not ${value}`;
    // Only an answer that stays the same is the instrument's last word.
    const retry = taken !== (await this.#ask(query, 0, read));
    throw new InstrumentError(options.remedy ? `${message}: ${options.remedy}` : message, { command, retry });
  }

  /**
   * Reads many settings in one message, and sets those that differ, in order, until all hold at once. It is quick when
   * little changes, and never writes what an instrument might refuse, such as "off" to a correction that it lacks.
   */
  async ensure(...settings: Setting[]): Promise<void> {
    const plans = settings.map(planSetting);
    const findWrong = (reply: string) => {
      const answers = reply.split(";");
      if (answers.length !== plans.length) throw misfit(reply, `${plans.length} settings`);
      return settings.filter((_, i) => !plans[i].fits(plans[i].read(answers[i].trim())));
    };
    for (let round = 0; ; round++) {
      const wrong = await this.#ask(plans.map(({ query }) => query).join(";:"), 0, findWrong).catch(async (error) => {
        // Asking one by one names the query that the instrument does not know.
        if (this.alive && !error.retry) for (const { query } of plans) await this.query(query);
        throw error;
      });
      if (wrong.length === 0) return;
      if (round === MOST_ROUNDS)
        throw new InstrumentError("another setting undoes this one", { command: planSetting(wrong[0]).command });
      for (const setting of wrong) await this.set(...setting);
    }
  }

  /** Starts an operation, such as a sweep, and waits until it is complete. */
  async complete(command: string, seconds: number): Promise<void> {
    await this.write(command, seconds);
    try {
      await this.#ask("*OPC?", seconds, (reply) => {
        if (readNumber(reply) !== 1) throw misfit(reply, "1");
      });
    } catch (cause) {
      if (!isInstrumentError(cause)) throw cause;
      const reason = cause.message.replace(" (command: *OPC?)", "");
      throw new InstrumentError(reason, { command: `${command};*OPC?`, retry: cause.retry, cause });
    }
  }

  /**
   * Tries a command for `diagnose`: by sending it, or through `attempt`, whose text becomes the detail. An instrument
   * never answers a query that it does not know, so this alone replaces a dead connection.
   */
  async check(command: string, attempt?: () => Promise<unknown>): Promise<CommandCheck> {
    const send = async () => (/^\S*\?/.test(command) ? this.query(command) : this.write(command));
    try {
      const detail = await (attempt ?? send)();
      return { command, status: "accepted", ...(typeof detail === "string" && { detail: printable(detail) }) };
    } catch (error) {
      if (!isInstrumentError(error) || this.#closed) throw error;
      if (!this.alive) {
        this.#connection = await this.#open();
        await this.#connection.clear(this.#timeout);
      }
      return { command, status: "rejected", detail: error.message };
    }
  }

  /** Never fails, and may be called twice. */
  close(): Promise<void> {
    this.#closed = true;
    return this.#connection.close(this.#timeout);
  }

  #ask<T>(command: string, seconds: number, read: (reply: string) => T): Promise<T> {
    return this.#connection.exchange(command, this.#timeout + 2 * seconds, (reply) => {
      if (typeof reply !== "string") throw new Error("the reply is a block, not text: it may be a stale answer");
      return read(reply);
    });
  }
}
