import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { RunRecord } from "@noisewave/core";

const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** A name that every file system takes, and that leads nowhere else. */
export function plainName(text: string): string {
  const name = text
    .replace(/[^\w.+=-]+/g, "_")
    .replace(/^\.|\.$/g, "_")
    .slice(0, 80);
  return WINDOWS_DEVICE.test(name) ? `_${name}` : name;
}

async function isFreeFor(folder: string, identity: Record<string, string | undefined>): Promise<boolean> {
  if (!existsSync(folder)) return true;
  const tags = await readFile(join(folder, "results.json"), "utf8")
    .then((text) => JSON.parse(text).tags)
    .catch(() => undefined);
  return tags !== undefined && Object.entries(identity).every(([key, tag]) => tags[key] === tag);
}

/**
 * Where `--out` puts a run of a series: a folder named for its unit and its conditions. Two names can come out alike, and
 * two lots can share serial numbers, so a folder that holds anything else is left alone.
 */
export async function unitFolder(out: string, { id, tags: { lot, serial }, series }: RunRecord): Promise<string> {
  const conditions = Object.entries(series?.conditions ?? {});
  const name = plainName(
    [serial ?? [], ...conditions.map(([key, value]) => `${key}=${value.replace(/[\s°]/g, "")}`)].flat().join("_") || id,
  );
  const own = await isFreeFor(join(out, name), { lot, serial, ...series?.conditions });
  return join(out, own ? name : `${name}_${id}`);
}
