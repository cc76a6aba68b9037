import { InputError, isInputError, messageOf } from "@noisewave/core";
import { BUSY_SECONDS } from "./connection.js";

const KEPT = "What was stored before is kept.";

export const codeOf = (error: unknown): string => String((error as { code?: unknown } | undefined)?.code ?? "");

/** Turns an error of SQLite or the file system into one that names the store, the cause and the remedy. */
export function explain(error: unknown, path: string): unknown {
  if (isInputError(error)) return error;
  const options = { cause: error };
  const code = codeOf(error);
  if (/^(SQLITE_FULL|ENOSPC|EDQUOT)/.test(code)) {
    return new Error(`Cannot write to the store ${path}: the disk is full. ${KEPT} Free some space.`, options);
  }
  if (/^(SQLITE_IOERR_(WRITE|FSYNC)|EFBIG)/.test(code)) {
    const cause = "the disk is full, a quota or file size limit is reached, or the disk has failed";
    return new Error(`Cannot write to the store ${path}: ${cause}. ${KEPT} Free some space.`, options);
  }
  if (code.startsWith("SQLITE_BUSY")) {
    return new Error(`Another program has kept the store ${path} busy for ${BUSY_SECONDS} s. Close it.`, options);
  }
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(code) || error instanceof SyntaxError) {
    return new InputError(`The store ${path} is damaged (${messageOf(error)}). Restore it from a backup.`, options);
  }
  if (/^(EISDIR|ENOTDIR|EEXIST)/.test(code)) {
    return new InputError(`${path} is a folder, or lies below a file. Give --store the name of a file.`, options);
  }
  if (/^(SQLITE_(READONLY|CANTOPEN|PERM)|EACCES|EPERM|EROFS|ENOENT)/.test(code)) {
    const remedy = "Check that you may write to the file and its folder and that the disk has room";
    return new InputError(`Cannot use the store ${path} (${messageOf(error)}). ${remedy}.`, options);
  }
  return code ? new Error(`The store ${path} failed: ${messageOf(error)} (${code}).`, options) : error;
}
