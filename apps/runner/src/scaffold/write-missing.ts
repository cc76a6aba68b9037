import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { InputError, messageOf } from "@noisewave/core";
import type { Files } from "./template.js";

async function create(path: string, text: string): Promise<boolean> {
  await mkdir(dirname(path), { recursive: true });
  try {
    await writeFile(path, text, { flag: "wx" });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw error;
  }
}

/** Writes the files that are not there, and leaves the others as they are. */
export async function writeMissing(folder: string, files: Files): Promise<{ written: string[]; kept: string[] }> {
  const [written, kept]: string[][] = [[], []];
  for (const [name, text] of Object.entries(files)) {
    const path = join(folder, name);
    const created = await create(path, text).catch((error) => {
      throw new InputError(`Cannot write ${path}: ${messageOf(error)}. Choose another folder.`);
    });
    (created ? written : kept).push(name);
  }
  return { written, kept };
}
