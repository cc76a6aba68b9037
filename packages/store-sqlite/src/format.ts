import { Buffer } from "node:buffer";
import { closeSync, openSync, readSync } from "node:fs";
import { InputError } from "@noisewave/core";
import type { Connection } from "./connection.js";

/** "NWAV", in the header field that SQLite keeps for the file's owner. */
const APPLICATION_ID = 0x4e574156;

/** Entry n takes a store from format n to n + 1. Append only: released entries never change. */
const MIGRATIONS = [
  `CREATE TABLE store.runs (
     sequence INTEGER PRIMARY KEY,
     id TEXT NOT NULL UNIQUE,
     method TEXT NOT NULL,
     created_ms INTEGER NOT NULL,
     added_digest TEXT NOT NULL,
     record TEXT NOT NULL
   );
   CREATE INDEX store.runs_by_time ON runs (created_ms);
   CREATE INDEX store.runs_by_method ON runs (method, created_ms);
   CREATE TABLE store.tags (
     run INTEGER NOT NULL REFERENCES runs,
     name TEXT NOT NULL,
     value TEXT NOT NULL,
     PRIMARY KEY (run, name)
   ) WITHOUT ROWID;
   CREATE INDEX store.tags_by_value ON tags (name, value);
   CREATE TABLE store.readings (
     sequence INTEGER PRIMARY KEY,
     run INTEGER NOT NULL REFERENCES runs,
     name TEXT NOT NULL,
     part INTEGER NOT NULL,
     body TEXT NOT NULL,
     UNIQUE (run, name, part)
   );
   CREATE TABLE store.results (run INTEGER PRIMARY KEY REFERENCES runs, body TEXT NOT NULL);`,
];

const FORMAT = MIGRATIONS.length;

const foreign = (path: string) =>
  new InputError(`${path} is not a noisewave store, and was left untouched. Give --store another file name.`);

function refuseNewer(path: string, format: number): void {
  if (format <= FORMAT) return;
  throw new InputError(
    `${path} is a store of format ${format}, newer than this noisewave's format ${FORMAT}, and was left untouched. ` +
      "Update noisewave, or give --store another file name.",
  );
}

/**
 * Refuses a file from its header alone, because SQLite may replay a journal
 * into any file that it opens.
 */
export function checkHeader(path: string): void {
  const header = Buffer.alloc(100);
  const file = openSync(path, "r");
  try {
    if (readSync(file, header) === 0) return;
  } finally {
    closeSync(file);
  }
  if (header.toString("latin1", 0, 16) !== "SQLite format 3\0" || header.readUInt32BE(68) !== APPLICATION_ID) {
    throw foreign(path);
  }
  refuseNewer(path, header.readUInt32BE(60));
}

/** Also for every transaction: a later release may migrate the store while this one has it open. */
export function checkFormat(connection: Connection, path: string): number {
  const [format] = connection.column<number>("PRAGMA store.user_version");
  refuseNewer(path, format);
  return format;
}

/** Creates or upgrades the tables, in one transaction. A store that is up to date is only read. */
export function migrate(connection: Connection, path: string): void {
  if (checkFormat(connection, path) === FORMAT) return;
  connection.transaction("IMMEDIATE", () => {
    // Another process may have been first.
    for (const step of MIGRATIONS.slice(checkFormat(connection, path))) connection.execute(step);
    connection.execute(`PRAGMA store.application_id = ${APPLICATION_ID}; PRAGMA store.user_version = ${FORMAT}`);
  });
}
