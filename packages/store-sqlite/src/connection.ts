import Database from "libsql";

/** How long to wait while another process writes. */
export const BUSY_SECONDS = 60;

type Value = string | number;

/**
 * One SQLite file, as the schema `store`. It is attached to an empty database because detaching closes it at once:
 * libsql keeps a main file open until its statements are collected, and Windows cannot move or delete an open file.
 * Every call is synchronous, so no transaction stays open between two of them.
 */
export class Connection {
  readonly #database: Database.Database;
  readonly #statements = new Map<string, Database.Statement>();

  constructor(path: string) {
    this.#database = new Database(":memory:", { timeout: BUSY_SECONDS * 1000 });
    this.run("ATTACH ? AS store", path);
  }

  execute(sql: string): void {
    this.#database.exec(sql);
  }

  /** Returns the number of rows that changed. */
  run(sql: string, ...values: Value[]): number {
    return this.#use(sql, (statement) => statement.run(values).changes);
  }

  /** The first column of each row. */
  column<T = string>(sql: string, ...values: Value[]): T[] {
    return this.#use(sql, (statement) => statement.raw(true).all(values) as [T][]).map((row) => row[0]);
  }

  /** `IMMEDIATE` takes the write lock at the start, where SQLite can still wait for it. */
  transaction<T>(mode: "DEFERRED" | "IMMEDIATE", work: () => T): T {
    this.execute(`BEGIN ${mode}`);
    try {
      const value = work();
      this.execute("COMMIT");
      return value;
    } catch (error) {
      // After a full disk SQLite has rolled back already, and a second rollback would hide the cause.
      if (this.#database.inTransaction) this.execute("ROLLBACK");
      throw error;
    }
  }

  close(): void {
    this.execute("DETACH store");
    this.#statements.clear();
    this.#database.close();
  }

  #use<T>(sql: string, work: (statement: Database.Statement) => T): T {
    const statement = this.#statements.get(sql) ?? this.#database.prepare(sql);
    this.#statements.set(sql, statement);
    return work(statement);
  }
}
