import type { Reading, RecordReading } from "../contracts/reading.js";
import type { Blocks, ReadingKind, ReadingSpec, ReadingSpecs } from "../contracts/reading-spec.js";

/** A reading of a kind of one's own. */
export function readingOf<Block, Stored extends Reading, Source>(
  about: string,
  kind: ReadingKind<Block, Stored, Source>,
): ReadingSpec<Block> {
  return { about, leaf: kind as ReadingKind<unknown> };
}

/** Its items are named `name.0`, `name.1` and so on. */
export function list<Block>(
  item: ReadingSpec<Block>,
  length: number | { min: number } = { min: 1 },
): ReadingSpec<Block[]> {
  const [min, max] = typeof length === "number" ? [length, length] : [length.min, 10_000];
  return { about: item.about, item, min, max };
}

export const group = <Specs extends ReadingSpecs>(about: string, members: Specs): ReadingSpec<Blocks<Specs>> => ({
  about,
  members,
});

export const optional = <Block>(spec: ReadingSpec<Block>): ReadingSpec<Block | undefined> => ({
  ...spec,
  optional: true,
});

/** Marks a reading that describes the bench and not the device, so that a recipe's `reuse` takes it. */
export const calibration = <Block>(spec: ReadingSpec<Block>): ReadingSpec<Block> => ({ ...spec, calibration: true });

/** Marks the device's noise: the results are on its frequencies. */
export const primary = <Block>(spec: ReadingSpec<Block>): ReadingSpec<Block> => ({ ...spec, setsFrequencies: true });

/** Marks an optional reading that the plan reads and the analysis does not. */
export const planOnly = (spec: ReadingSpec): ReadingSpec<undefined> =>
  ({ ...spec, optional: true, planOnly: true }) as ReadingSpec<undefined>;

/** A fact or a decision, kept as JSON. */
export function record<Value>(about: string): ReadingSpec<Value> {
  return readingOf<Value, RecordReading<Value>, never>(about, { kind: "record", block: (reading) => reading.value });
}
