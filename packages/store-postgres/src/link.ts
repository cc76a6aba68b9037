import { InputError, messageOf } from "@noisewave/core";
import pg from "pg";
import type { Address } from "./address.js";

/** The connection is gone, or the server asks for another try: the work can be repeated on a new one. */
export class Interruption extends Error {
  constructor(
    message: string,
    /** False when no server said so, as with a refused connection. */
    readonly fromServer: boolean,
  ) {
    super(message);
  }
}

/** SQLSTATEs: connection failures, shutdown and start-up, idle time-outs, too many clients, and deadlock. */
const PASSING = /^(08...|57P0[1235]|25P03|53300|40001|40P01)$/;

const REMEDIES: Record<string, string> = {
  "28000": "Check the user name, and the server's pg_hba.conf.",
  "28P01": "Check the user name and the password.",
  "3D000": "Check the database's name, or create it with createdb.",
  "42501": "Ask for the right to create the schema noisewave, or to use it and its tables.",
};

/** The driver's error is never kept as a `cause`, since its fields may hold the password. */
function translate(error: unknown, { location, redact }: Address): Error {
  const code = String((error as { code?: unknown }).code ?? "");
  const message = redact(messageOf(error) || code);
  if (!(error instanceof pg.DatabaseError)) return new Interruption(message, false);
  if (PASSING.test(code)) return new Interruption(message, true);
  if (REMEDIES[code]) return new InputError(`Cannot use the store ${location}: ${message}. ${REMEDIES[code]}`);
  if (code === "53100") {
    return new Error(
      `Cannot write to the store ${location}: the server's disk is full. What was stored before is kept.`,
    );
  }
  return new Error(`The store ${location} failed: ${message} (SQLSTATE ${code}).`);
}

/** One connection, which is never used again once it has failed. */
export class Link {
  alive = true;
  readonly #client: pg.Client;

  constructor(readonly address: Address) {
    try {
      this.#client = new pg.Client({
        connectionString: address.connectionString,
        connectionTimeoutMillis: 10_000,
        query_timeout: 60_000,
        keepAlive: true,
        keepAliveInitialDelayMillis: 10_000,
      });
    } catch (error) {
      const cause = address.redact(messageOf(error));
      throw new InputError(`Cannot use the store ${address.location}: ${cause}. Check the URL's options.`);
    }
    this.#client.on("error", () => {
      this.alive = false;
    });
  }

  async connect(): Promise<void> {
    await this.#translated(this.#client.connect());
  }

  /** The first column of each row. Without values, `sql` may be several statements, and the last one counts. */
  async column<T = string>(sql: string, ...values: unknown[]): Promise<T[]> {
    const results = await this.#translated(this.#client.query<[T]>({ text: sql, values, rowMode: "array" }));
    return [results]
      .flat()
      .slice(-1)[0]
      .rows.map((row) => row[0]);
  }

  async transaction<T>(mode: "read" | "write", work: () => Promise<T>): Promise<T> {
    await this.column(`BEGIN ISOLATION LEVEL ${mode === "read" ? "REPEATABLE READ READ ONLY" : "READ COMMITTED"}`);
    try {
      const value = await work();
      await this.column("COMMIT");
      return value;
    } catch (error) {
      if (this.alive) await this.column("ROLLBACK").catch(() => this.end());
      throw error;
    }
  }

  async end(): Promise<void> {
    this.alive = false;
    // A server that has gone silent never answers the goodbye.
    const timer = setTimeout(() => this.#client.connection.stream.destroy(), 1000);
    await this.#client.end().catch(() => {});
    clearTimeout(timer);
  }

  async #translated<T>(pending: Promise<T>): Promise<T> {
    try {
      return await pending;
    } catch (error) {
      const translated = translate(error, this.address);
      if (translated instanceof Interruption) this.alive = false;
      throw translated;
    }
  }
}
