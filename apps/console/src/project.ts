import { randomUUID } from "node:crypto";
import { lstat, realpath, rename, rm, writeFile } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { type FileReader, InputError, messageOf, readFromDisk } from "@noisewave/core";
import { decodeText } from "@noisewave/rf";
import { isMap, parseDocument } from "yaml";
import { DroppedFiles } from "./dropped-files.js";
import { DROPPED } from "./protocol.js";

export const DOCUMENT_NAME = /\.(ya?ml|json)$/i;

/** The top keys of a YAML or JSON text, even of one with a mistake in it. */
export function keysOf(text: string): string[] {
  const { contents } = parseDocument(text);
  return isMap(contents) ? contents.items.map(({ key }) => String(key)) : [];
}

/** A results.json names its method too. */
export const isRecipe = (keys: readonly string[]): boolean => keys.includes("method") && !keys.includes("results");

/** The project's folder but for hidden files, and the dropped files: all that the console may read. */
export class Project {
  readonly dropped = new DroppedFiles();

  /** `folder` is a real path. */
  constructor(readonly folder: string) {}

  readonly read: FileReader = async (path) =>
    basename(dirname(path)) === DROPPED ? this.dropped.read(basename(path)) : readFromDisk(await this.#real(path));

  /** The absolute form of a path that is within the folder as written. */
  resolve(path: string): string {
    const full = resolve(this.folder, path);
    if (!this.#holds(full)) throw this.#outside(path);
    return full;
  }

  async readDocument(path: string): Promise<string> {
    if (!DOCUMENT_NAME.test(path)) throw new InputError(`${path} is not a .yaml or .json file.`);
    const bytes = await this.read(this.resolve(path)).catch((error) => {
      throw error.code === "ENOENT" ? new InputError(`There is no file ${path}.`) : error;
    });
    return decodeText(bytes, { name: path });
  }

  /** Replaces only a recipe that still reads as `was`, and writes nothing but recipes. */
  async saveRecipe(path: string, text: string, was: string | undefined): Promise<void> {
    const full = this.resolve(path);
    if (this.#hides(full) || relative(this.folder, full).includes(":"))
      throw new InputError(`${path} is hidden, or among the dropped files. Save it elsewhere in the project's folder.`);
    if (!isRecipe(keysOf(text))) throw new InputError("A recipe needs a `method` before it can be saved.");
    const exists = await lstat(full).then(Boolean, () => false);
    if (exists) {
      const present = await this.readDocument(path);
      if (present !== was || !isRecipe(keysOf(present)))
        throw new InputError(`${path} exists, and is not as this page opened it. Save under another name.`);
    } else if (!/\.ya?ml$/i.test(path)) throw new InputError(`${path}: give the recipe a name that ends in .yaml.`);
    try {
      const target = exists ? await this.#real(full) : join(await this.#real(dirname(full)), basename(full));
      const partial = `${target}.${randomUUID()}.part`;
      await writeFile(partial, text, { flag: "wx" })
        .then(() => rename(partial, target))
        .finally(() => rm(partial, { force: true }));
    } catch (error) {
      throw new InputError(`Cannot save ${path}: ${messageOf(error)}`);
    }
  }

  /** The path is judged as written first, so that an answer never tells what exists outside. */
  async #real(path: string): Promise<string> {
    const full = this.resolve(path);
    const name = relative(this.folder, full);
    const hidden = () =>
      new InputError(
        `${name} is hidden or in node_modules, where the console does not go. Move it, or drop it on the page.`,
      );
    if (this.#hides(full)) throw hidden();
    const real = await realpath(full);
    if (!this.#holds(real)) throw this.#outside(name);
    if (this.#hides(real)) throw hidden();
    return real;
  }

  /** Hidden files and folders hold stores, keys and passwords, and never recipes or data. */
  #hides(path: string): boolean {
    return relative(this.folder, path)
      .split(sep)
      .some((part) => /^\.|^node_modules$/i.test(part));
  }

  #holds(path: string): boolean {
    const inside = relative(this.folder, path);
    return inside.split(sep)[0] !== ".." && !isAbsolute(inside);
  }

  #outside(path: string): InputError {
    return new InputError(
      `${path} leads outside the project's folder, where the console does not go. Copy it into ${this.folder}, or drop it on the page.`,
    );
  }
}
