import { readdir, readFile } from "node:fs/promises";

/** Text by path, with `/` between folders. */
export type Files = Record<string, string>;

export const asJson = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

/** The files of a folder of `templates`. */
export async function template(name: string): Promise<Files> {
  const folder = new URL(`../../templates/${name}/`, import.meta.url);
  const files: Files = {};
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    if (entry.isFile()) files[entry.name] = await readFile(new URL(entry.name, folder), "utf8");
    else {
      for (const [path, text] of Object.entries(await template(`${name}/${entry.name}`)))
        files[`${entry.name}/${path}`] = text;
    }
  }
  return files;
}
