import { existsSync, mkdirSync, realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError, messageOf, type Store } from "@noisewave/core";
import { Connection } from "./connection.js";
import { explain } from "./failures.js";
import { lockKeys } from "./file-locks.js";
import { checkFormat, checkHeader, migrate } from "./format.js";
import { RunTables } from "./run-tables.js";

function pathOf(location: string): string {
  if (!/^file:/i.test(location)) return resolve(location);
  try {
    // A URL parser would put `file:runs.db` in the root folder.
    return /^file:\//i.test(location) ? fileURLToPath(location) : resolve(decodeURIComponent(location.slice(5)));
  } catch (error) {
    throw new InputError(`${location} names no file (${messageOf(error)}). Give --store a plain path.`);
  }
}

/**
 * The rollback journal, unlike a write-ahead log, leaves one file that can be copied, and that can be read from a full
 * or read-only disk. `EXTRA` also syncs the folder once the journal is deleted, which is the moment of commit.
 */
function connect(path: string): Connection {
  if (existsSync(path)) checkHeader(path);
  else mkdirSync(dirname(path), { recursive: true });
  const connection = new Connection(path);
  try {
    connection.execute("PRAGMA store.synchronous = EXTRA; PRAGMA fullfsync = ON");
    migrate(connection, path);
    return connection;
  } catch (error) {
    connection.close();
    throw error;
  }
}

export function openStore(location: string): Store {
  const path = pathOf(location);
  const releases = new Set<() => void>();
  let closed = false;

  function attempt<T>(work: () => T): T {
    if (closed) throw new Error(`The store ${path} is closed.`);
    try {
      return work();
    } catch (error) {
      throw explain(error, path);
    }
  }

  const connection = attempt(() => connect(path));
  const tables = new RunTables(connection, path);

  const transaction = async <T>(mode: "DEFERRED" | "IMMEDIATE", work: () => T) =>
    attempt(() =>
      connection.transaction(mode, () => {
        checkFormat(connection, path);
        return work();
      }),
    );

  return {
    location: path,
    addRun: (bundle) => transaction("IMMEDIATE", () => tables.addRun(bundle)),
    updateRun: (run) => transaction("IMMEDIATE", () => tables.updateRun(run)),
    addReading: (runId, reading) => transaction("IMMEDIATE", () => tables.addReading(runId, reading)),
    putResult: (runId, result) => transaction("IMMEDIATE", () => tables.putResult(runId, result)),
    getRun: (runId) => transaction("DEFERRED", () => tables.getRun(runId)),
    listRuns: (filter = {}) => transaction("DEFERRED", () => tables.listRuns(filter)),
    async lock(keys, holder) {
      // The real path, so that a link to the store leads to the same locks.
      const release = attempt(() => lockKeys(`${realpathSync.native(path)}-locks`, keys, holder));
      releases.add(release);
      return {
        async release() {
          releases.delete(release);
          release();
        },
      };
    },
    async close() {
      if (closed) return;
      closed = true;
      for (const release of releases) release();
      connection.close();
    },
  };
}
