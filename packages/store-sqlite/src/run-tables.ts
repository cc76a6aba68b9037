import { createHash } from "node:crypto";
import {
  decodeStored,
  encodeStored,
  InputError,
  type Result,
  type RunBundle,
  type RunFilter,
  type RunRecord,
  type StoredReading,
} from "@noisewave/core";
import type { Connection } from "./connection.js";

/** With JSON's escapes, NUL and lone surrogates survive in a text column. A prefix stays a prefix. */
const escaped = (text: string): string => JSON.stringify(text).slice(1, -1);

const timeOf = (run: RunRecord): number => Date.parse(run.createdAt) || 0;

const digestOf = ({ run, readings, result }: RunBundle): string =>
  [run, result ?? null, ...readings]
    .reduce((hash, item) => hash.update(encodeStored(item)), createHash("sha256"))
    .digest("hex");

/** The store's queries. The caller wraps each call in a transaction. */
export class RunTables {
  constructor(
    private readonly connection: Connection,
    private readonly path: string,
  ) {}

  addRun(bundle: RunBundle): void {
    const { run, readings, result } = bundle;
    const digest = digestOf(bundle);
    const [added] = this.connection.column("SELECT added_digest FROM runs WHERE id = ?", escaped(run.id));
    if (added !== undefined) {
      if (digest === added || digest === digestOf(this.getRun(run.id) as RunBundle)) return;
      throw new InputError(`The store ${this.path} already has a different run ${run.id}. Use another store.`);
    }
    this.connection.run(
      "INSERT INTO runs (id, method, created_ms, added_digest, record) VALUES (?, ?, ?, ?, ?)",
      ...[escaped(run.id), escaped(run.method), timeOf(run), digest, encodeStored(run)],
    );
    this.#putTags(run);
    for (const reading of readings) this.addReading(run.id, reading);
    if (result) this.putResult(run.id, result);
  }

  updateRun(run: RunRecord): void {
    this.connection.run(
      "UPDATE runs SET method = ?, created_ms = ?, record = ? WHERE sequence = ?",
      ...[escaped(run.method), timeOf(run), encodeStored(run), this.#require(run.id)],
    );
    this.#putTags(run);
  }

  addReading(runId: string, reading: StoredReading): void {
    this.connection.run(
      "INSERT INTO readings (run, name, part, body) VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING",
      ...[this.#require(runId), escaped(reading.name), reading.part, encodeStored(reading)],
    );
  }

  putResult(runId: string, result: Result): void {
    this.connection.run("REPLACE INTO results (run, body) VALUES (?, ?)", this.#require(runId), encodeStored(result));
  }

  getRun(runId: string): RunBundle | undefined {
    const sequence = this.#find(runId);
    if (sequence === undefined) return undefined;
    const [run] = this.#decode<RunRecord>("SELECT record FROM runs WHERE sequence = ?", sequence);
    const readings = this.#decode<StoredReading>("SELECT body FROM readings WHERE run = ? ORDER BY sequence", sequence);
    const [result] = this.#decode<Result>("SELECT body FROM results WHERE run = ?", sequence);
    return result ? { run, readings, result } : { run, readings };
  }

  listRuns({ method, tags = {}, idPrefix, limit }: RunFilter): RunRecord[] {
    const conditions = ["TRUE"];
    const values: string[] = [];
    const where = (condition: string, ...texts: string[]) => {
      conditions.push(condition);
      values.push(...texts.map(escaped));
    };
    if (method !== undefined) where("method = ?", method);
    // The byte FF is in no UTF-8 text, so it sorts after every id with the prefix.
    if (idPrefix) where("id >= ? AND id < ? || x'ff'", idPrefix, idPrefix);
    for (const tag of Object.entries(tags)) {
      where("sequence IN (SELECT run FROM tags WHERE name = ? AND value = ?)", ...tag);
    }
    return this.#decode(
      `SELECT record FROM runs WHERE ${conditions.join(" AND ")} ORDER BY created_ms DESC, sequence DESC LIMIT ?`,
      ...values,
      Number.isSafeInteger(limit) ? (limit as number) : -1,
    );
  }

  #putTags(run: RunRecord): void {
    const sequence = this.#require(run.id);
    this.connection.run("DELETE FROM tags WHERE run = ?", sequence);
    for (const tag of Object.entries(run.tags)) {
      this.connection.run("INSERT INTO tags (run, name, value) VALUES (?, ?, ?)", sequence, ...tag.map(escaped));
    }
  }

  #decode<T>(sql: string, ...values: (string | number)[]): T[] {
    return this.connection.column(sql, ...values).map((text) => decodeStored<T>(text));
  }

  #find(runId: string): number | undefined {
    return this.connection.column<number>("SELECT sequence FROM runs WHERE id = ?", escaped(runId))[0];
  }

  #require(runId: string): number {
    const sequence = this.#find(runId);
    if (sequence === undefined) throw new InputError(`The store ${this.path} has no run ${runId}.`);
    return sequence;
  }
}
