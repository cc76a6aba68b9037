// Stored readings, put on the frequencies of a block and arranged as the method declared them.
import { InputError, range } from "@noisewave/rf";
import type { Origin, StoredReading } from "../contracts/reading.js";
import type { BlockContext, ReadingKind } from "../contracts/reading-spec.js";
import { arrange, leafAt, rootOf } from "../readings/tree.js";
import type { Dataset } from "./dataset.js";

/** One reading on the frequencies of a block. */
export interface Input {
  name: string;
  label: string;
  kind: ReadingKind<unknown>;
  origin: Origin;
  block: unknown;
}

type Place = Pick<BlockContext, "frequencyHz" | "ambientK" | "channelsHz">;

function withChannels({ averaged, recipe }: Dataset, place: Place): Place {
  if (!averaged) return place;
  const channel = (i: number) => place.frequencyHz.map((hertz) => averaged.groups.get(hertz)?.[i] ?? hertz);
  return { ...place, channelsHz: range(0, recipe.common.average ?? 1).map(channel) };
}

export function inputOf(
  { recipe }: Dataset,
  { name, reading, origin }: StoredReading,
  place: Place,
): Input | undefined {
  const leaf = leafAt(recipe.method.readings, name);
  if (!leaf || leaf.planOnly) return undefined;
  const key = `data.${name.replace(/\.(\d+)/g, "[$1]")}`;
  const label = origin.files
    ? `${Object.keys(origin.files).join(" and ") || "the recipe's value"} (${key})`
    : `the reading ${name} of run ${origin.run}`;
  if (reading.kind !== leaf.kind.kind)
    throw new InputError(`${label} is a ${reading.kind} reading, but this method needs a ${leaf.kind.kind} one.`);
  // A file has no temperature of its own: it was taken in the room that the analysis assumes.
  const own =
    origin.source === "file" && recipe.common.ambient === "measured" ? { ...origin, ambientK: place.ambientK } : origin;
  return { name, label, kind: leaf.kind, origin, block: leaf.kind.block(reading, { ...place, label, origin: own }) };
}

/**
 * The readings in the order of their names, with each connection named for its first reading. Trials draw by that name, so
 * the same readings give the same intervals, whatever a connection's random ID or a file's path.
 */
function withNamedConnections({ readings }: Dataset): StoredReading[] {
  const firsts = new Map<string, string>();
  return readings.names.toSorted().map((name) => {
    const stored = readings.get(name) as StoredReading;
    const id = stored.origin.connection;
    if (id !== undefined && !firsts.has(id)) firsts.set(id, name);
    return { ...stored, origin: { ...stored.origin, connection: id === undefined ? name : firsts.get(id) } };
  });
}

/** The dataset's readings under these keys of `data`. */
export function inputsOf(dataset: Dataset, keys: readonly string[], place: Place): Input[] {
  const placed = withChannels(dataset, place);
  return withNamedConnections(dataset)
    .filter(({ name }) => keys.includes(rootOf(name)))
    .flatMap((stored) => inputOf(dataset, stored, placed) ?? []);
}

/** What the stages receive under these keys. `present` comes from `withParents`. */
export function valuesOf(
  { recipe }: Dataset,
  keys: readonly string[],
  present: ReadonlySet<string>,
  blocks: ReadonlyMap<string, unknown>,
): Record<string, unknown> {
  const blockOf = (name: string) => blocks.get(name);
  return Object.fromEntries(keys.map((key) => [key, arrange(recipe.method.readings[key], key, present, blockOf)]));
}
