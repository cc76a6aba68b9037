import { open } from "node:fs/promises";
import { basename, dirname, resolve, sep } from "node:path";
import { decodeText, FILE_LIMITS, InputError, isInputError } from "@noisewave/rf";
import type { Document } from "../contracts/store.js";
import { messageOf } from "../errors.js";

/** Reads a file by its absolute path. A lab takes another one to confine or to supply files. */
export type FileReader = (path: string) => Promise<Uint8Array>;

export const readFromDisk: FileReader = async (path) => {
  const handle = await open(path);
  try {
    const stats = await handle.stat();
    if (!stats.isFile()) throw new InputError(`${basename(path)} is not a file.`);
    if (stats.size > FILE_LIMITS.bytes) {
      throw new InputError(
        `${basename(path)} has ${stats.size} bytes, past the limit of ${FILE_LIMITS.bytes}. Export fewer points.`,
      );
    }
    return await handle.readFile();
  } finally {
    await handle.close();
  }
};

/** Reads a path as a user typed it: with either kind of slash, and relative to `directory`. */
export async function readRelative(read: FileReader, directory: string, path: string): Promise<Uint8Array> {
  const foreign = sep === "/" && /^([a-z]:[\\/]|\\\\)/i.test(path);
  if (foreign)
    throw new InputError(`${path} is a place on a Windows computer. Copy the file here, and give a relative path.`);
  const full = resolve(directory, path.replaceAll("\\", "/"));
  try {
    return await read(full);
  } catch (error) {
    if (isInputError(error)) throw error;
    const absent = (error as NodeJS.ErrnoException).code === "ENOENT";
    throw new InputError(
      absent
        ? `There is no file ${path} (looked for ${full}). Check its name and folder.`
        : `Cannot read ${path}: ${messageOf(error)}.`,
    );
  }
}

/** A path, a document, or what a document would hold. */
export type DocumentInput = string | Document | Record<string, unknown>;

export async function documentOf(input: DocumentInput, name: string, read: FileReader, cwd: string): Promise<Document> {
  if (typeof input === "string") {
    const text = decodeText(await readRelative(read, cwd, input), { name: input });
    return { name: input, directory: dirname(resolve(cwd, input.replaceAll("\\", "/"))), text };
  }
  if (typeof input.text === "string" && typeof input.directory === "string") return input as Document;
  return { name, directory: cwd, text: JSON.stringify(input, null, 2) };
}
