import { InputError } from "@noisewave/rf";
import type { Origin, StoredReading } from "../contracts/reading.js";
import type { ReadingKind } from "../contracts/reading-spec.js";
import { arrange, leafAt, rootOf } from "../readings/tree.js";
import type { Job } from "./job.js";

/** One reading on the frequencies of a block. */
export interface Input {
  name: string;
  label: string;
  kind: ReadingKind<unknown>;
  origin: Origin;
  block: unknown;
}

export function inputOf(
  { recipe }: Job,
  { name, reading, origin }: StoredReading,
  frequencyHz: Float64Array,
): Input | undefined {
  const leaf = leafAt(recipe.method.readings, name);
  if (!leaf || leaf.planOnly) return undefined;
  const key = `data.${name.replace(/\.(\d+)/g, "[$1]")}`;
  const label = origin.files
    ? `${Object.keys(origin.files).join(" and ")} (${key})`
    : `the reading ${name} of run ${origin.run}`;
  if (reading.kind !== leaf.kind.kind)
    throw new InputError(`${label} is a ${reading.kind} reading, but this method needs a ${leaf.kind.kind} one.`);
  const block = leaf.kind.block(reading, { label, frequencyHz, origin, ambientK: recipe.ambientK });
  return { name, label, kind: leaf.kind, origin, block };
}

/** The job's readings, except those within the `waiting` roots. */
export function inputsOf(job: Job, frequencyHz: Float64Array, waiting: ReadonlySet<string> = new Set()): Input[] {
  return job.readings.names
    .filter((name) => !waiting.has(rootOf(name)))
    .sort()
    .flatMap((name) => inputOf(job, job.readings.get(name) as StoredReading, frequencyHz) ?? []);
}

/** What the first stage receives. */
export function valuesOf(
  { recipe }: Job,
  present: ReadonlySet<string>,
  blocks: ReadonlyMap<string, unknown>,
  waiting?: ReadonlySet<string>,
): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  for (const [root, spec] of Object.entries(recipe.method.readings)) {
    if (!waiting?.has(root)) values[root] = arrange(spec, root, present, (name) => blocks.get(name));
  }
  return values;
}
