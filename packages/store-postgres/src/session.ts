import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "@noisewave/core";
import type { Address } from "./address.js";
import { Interruption, Link } from "./link.js";

/**
 * The server drops a silent client, and so its locks, after about a minute, and confirms a commit only once it is on
 * disk. A server that lacks a setting goes without it.
 */
const SETTINGS = `
  SELECT set_config(name, value, false) FROM pg_settings JOIN (VALUES
    ('application_name', $1), ('tcp_keepalives_idle', '30'), ('tcp_keepalives_interval', '10'),
    ('tcp_keepalives_count', '3'), ('tcp_user_timeout', '60000'), ('idle_session_timeout', '0'),
    ('synchronous_commit', 'on')
  ) AS wanted (name, value) USING (name) WHERE name <> 'synchronous_commit' OR setting = 'off'`;

/** After a network fault the server may still keep this session's earlier connection, with its locks. */
const END_EARLIER = `
  SELECT pg_terminate_backend(pid) FROM pg_stat_activity
  WHERE application_name = $1 AND usename = session_user AND pid <> pg_backend_pid()`;

/**
 * Runs work in order on one connection at a time, and repeats it on a new one after an interruption. Locks and writes
 * share that connection, so a write cannot commit after the locks have gone.
 */
export class Session {
  readonly #name = `noisewave ${randomUUID()}`;
  #link: Link | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  #reached = false;
  #closing: Promise<void> | undefined;

  constructor(
    private readonly address: Address,
    /** Runs first on each new connection. */
    private readonly restore: (link: Link) => Promise<void>,
  ) {}

  get connected(): boolean {
    return this.#link?.alive ?? false;
  }

  run<T>(work: (link: Link) => Promise<T>, retrySeconds = this.address.retrySeconds): Promise<T> {
    if (this.#closing) return Promise.reject(new Error(`The store ${this.address.location} is closed.`));
    return this.#enqueue(() => this.#repeat(work, retrySeconds));
  }

  /** For giving something up, which ending the connection achieves too. It never fails and never reconnects. */
  tidy(work: (link: Link | undefined) => Promise<void>): Promise<void> {
    return this.#enqueue(() => work(this.connected ? this.#link : undefined).catch(() => this.#disconnect()));
  }

  /** Lets the work that is under way finish. */
  close(): Promise<void> {
    this.#closing ??= this.#enqueue(() => this.#disconnect());
    return this.#closing;
  }

  #enqueue<T>(work: () => Promise<T>): Promise<T> {
    const outcome = this.#queue.then(work);
    this.#queue = outcome.catch(() => {});
    return outcome;
  }

  async #repeat<T>(work: (link: Link) => Promise<T>, retrySeconds: number): Promise<T> {
    const { location } = this.address;
    let deadline: number | undefined;
    for (let pauseMs = 25; ; pauseMs = Math.min(2 * pauseMs, 1000)) {
      // A connection that died while idle shows it only when used, which does not count as a try.
      const reused = this.connected;
      try {
        return await work(reused ? (this.#link as Link) : await this.#connect());
      } catch (error) {
        if (!(error instanceof Interruption)) throw error;
        await this.#disconnect();
        if (!this.#reached && !error.fromServer) {
          const remedy = "Check the host, the port and the password, and that the server is running.";
          throw new InputError(`Cannot connect to the store ${location}: ${error.message}. ${remedy}`);
        }
        deadline ??= performance.now() + retrySeconds * 1000;
        if (!reused && performance.now() >= deadline) {
          throw new Error(
            `The store ${location} has been out of reach for ${retrySeconds} s: ${error.message}. ` +
              "What was stored before is kept. Go on when the server is back.",
          );
        }
      }
      await sleep(pauseMs);
    }
  }

  async #connect(): Promise<Link> {
    await this.#disconnect();
    const link = new Link(this.address);
    try {
      await link.connect();
      await link.column(SETTINGS, this.#name);
      for (let tries = 0; this.#reached && (await link.column(END_EARLIER, this.#name)).length > 0; tries++) {
        if (tries === 100) throw new Interruption("the server still keeps the earlier connection", true);
        await sleep(20);
      }
      this.#reached = true;
      await this.restore(link);
    } catch (error) {
      await link.end();
      throw error;
    }
    this.#link = link;
    return link;
  }

  async #disconnect(): Promise<void> {
    const link = this.#link;
    this.#link = undefined;
    await link?.end();
  }
}
