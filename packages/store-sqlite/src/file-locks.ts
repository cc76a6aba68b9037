import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Database from "libsql";
import { BUSY_SECONDS } from "./connection.js";
import { codeOf } from "./failures.js";

/** Keeps held locks from the garbage collector, which would close them. */
const held = new Set<Database.Database>();

function openFile(path: string, waitSeconds: number): Database.Database {
  try {
    return new Database(path, { timeout: waitSeconds * 1000 });
  } catch (cause) {
    // libsql gives this failure no code.
    throw Object.assign(new Error(`cannot open ${path}`, { cause }), { code: "SQLITE_CANTOPEN" });
  }
}

/**
 * An exclusive transaction on an empty database is the operating system's own file lock (fcntl, or LockFileEx on
 * Windows), which ends with the process. The file is deleted only behind the gate, lest two processes lock two files of one
 * name, and never opened except by SQLite, since closing any descriptor of a file drops the process's fcntl locks.
 */
function lockFile(path: string, waitSeconds: number): () => void {
  const database = openFile(path, waitSeconds);
  try {
    database.exec("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
  } catch (error) {
    database.close();
    throw error;
  }
  held.add(database);
  return () => {
    if (!held.delete(database)) return;
    database.exec("ROLLBACK");
    database.close();
  };
}

function holderOf(base: string): string {
  try {
    return JSON.parse(readFileSync(`${base}.holder`, "utf8"));
  } catch {
    return "another process";
  }
}

/** One taker or giver at a time, so that nobody meets a half-taken set of keys, or opens a file that is being deleted. */
function behindGate<T>(folder: string, work: () => T): T {
  const leave = lockFile(join(folder, "gate.lock"), BUSY_SECONDS);
  try {
    return work();
  } finally {
    leave();
  }
}

function lockKey(folder: string, key: string): { base: string; unlock(): void } {
  const base = join(folder, createHash("sha256").update(key, "utf16le").digest("hex").slice(0, 32));
  try {
    return { base, unlock: lockFile(`${base}.lock`, 0) };
  } catch (error) {
    if (!codeOf(error).startsWith("SQLITE_BUSY")) throw error;
    throw new Error(`${key} is in use by ${holderOf(base)}. Wait for that to end, or stop it.`);
  }
}

/** Takes all the keys or none, and returns the function that releases them and deletes their files. */
export function lockKeys(folder: string, keys: readonly string[], holder: string): () => void {
  mkdirSync(folder, { recursive: true });
  const taken: ReturnType<typeof lockKey>[] = [];
  function giveBack(): void {
    for (const { base, unlock } of taken) {
      unlock();
      for (const ending of ["lock", "holder"]) rmSync(`${base}.${ending}`, { force: true });
    }
  }
  behindGate(folder, () => {
    try {
      for (const key of new Set(keys)) {
        const lock = lockKey(folder, key);
        taken.push(lock);
        writeFileSync(`${lock.base}.holder`, JSON.stringify(holder));
      }
    } catch (error) {
      giveBack();
      throw error;
    }
  });
  return () => {
    try {
      if (taken.length > 0) behindGate(folder, giveBack);
    } catch {
      // The folder is gone or cannot be written. Files that stay do no harm, but the locks must end.
    }
    for (const { unlock } of taken.splice(0)) unlock();
  };
}
