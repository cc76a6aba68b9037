import { z } from "zod";
import type { ReadingKind, ReadingSpec, ReadingSpecs } from "../contracts/reading-spec.js";
import type { Path } from "./issues.js";
import { referencedRun } from "./recipe-schema.js";
import type { YamlFile } from "./yaml-file.js";

/** One entry of a recipe's `data`: a reading from a file, or a reading, list or group from an earlier run. */
export type DataSource = { name: string; path: Path } & (
  | { run: string }
  | { importer: NonNullable<ReadingKind<unknown>["file"]>; source: unknown }
);

function walk(file: YamlFile, spec: ReadingSpec, value: unknown, name: string, path: Path): DataSource[] {
  const run = name ? referencedRun(value) : undefined;
  if (run) return [{ name, path, run }];
  if ("members" in spec) {
    const keys = Object.keys(spec.members);
    const given = file.parse(
      z.strictObject(Object.fromEntries(keys.map((key) => [key, z.unknown().optional()]))),
      value,
      path,
    );
    return keys
      .filter((key) => given[key] !== undefined)
      .flatMap((key) => walk(file, spec.members[key], given[key], name ? `${name}.${key}` : key, [...path, key]));
  }
  if ("item" in spec) {
    const items = Array.isArray(value) ? value : [value];
    if (items.length < spec.min || items.length > spec.max) {
      const wanted = spec.min === spec.max ? `${spec.min}` : `${spec.min} to ${spec.max}`;
      throw file.error(path, `has ${items.length} in its list, but needs ${wanted}: ${spec.about}`);
    }
    return items.flatMap((item, i) =>
      walk(file, spec.item, item, `${name}.${i}`, Array.isArray(value) ? [...path, i] : path),
    );
  }
  const importer = spec.leaf.file;
  if (!importer)
    throw file.error(path, "cannot come from a file: leave it to the bench, or name an earlier run, as in run:last");
  return [{ name, path, importer, source: file.parse(importer.schema, value, path) }];
}

export function parseData(file: YamlFile, specs: ReadingSpecs, data: unknown = file.value.data): DataSource[] {
  return walk(file, { about: "", members: specs }, data ?? {}, "", ["data"]);
}
