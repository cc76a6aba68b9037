import type { Method } from "../contracts/method.js";
import type { Column, Limit } from "../contracts/result.js";
import type { Path } from "./issues.js";
import { quantity } from "./quantities.js";
import type { CommonKeys } from "./recipe-schema.js";
import { suggest } from "./suggest.js";
import type { YamlFile } from "./yaml-file.js";

const SPELLINGS: Record<string, string[]> = { Ω: ["ohm", "ohms"], "°": ["deg"] };

/** A bound is in its column's unit, which may be written out. */
function boundOf(file: YamlFile, bound: number | string | undefined, { unit }: Column, path: Path): number | undefined {
  if (typeof bound !== "string") return bound;
  if (unit === "") throw file.error(path, "must be a number");
  const units = Object.fromEntries([unit, ...(SPELLINGS[unit] ?? [])].map((name) => [name, 1]));
  return file.parse(quantity("this column", `5 ${unit}`, units), bound, path);
}

export function parseLimits(
  file: YamlFile,
  given: CommonKeys["limits"],
  { columns }: Method,
  uncertain: boolean,
): Limit[] {
  const known = new Map(Object.entries(columns));
  for (const [name, column] of Object.entries(columns))
    if (uncertain && !column.diagnostic) known.set(`${name}U95`, column);
  return given.map(({ column: name, min, max, from, to }, i) => {
    const column = known.get(name) ?? known.get(name.replace(/\d+(?=(U95)?$)/, ""));
    if (!column)
      throw file.error(["limits", i, "column"], `there is no column "${name}". ${suggest(name, [...known.keys()])}`);
    const low = boundOf(file, min, column, ["limits", i, "min"]);
    const high = boundOf(file, max, column, ["limits", i, "max"]);
    if (low === undefined && high === undefined) throw file.error(["limits", i], "needs a `min` or a `max`");
    if (low !== undefined && high !== undefined && low > high)
      throw file.error(["limits", i], "has its `min` above its `max`");
    return { column: name, min: low, max: high, fromHz: from, toHz: to };
  });
}
