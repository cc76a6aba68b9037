import { InputError } from "@noisewave/rf";
import type { Dataset } from "../analysis/dataset.js";
import type { StoredReading } from "../contracts/reading.js";
import type { RunRecord } from "../contracts/store.js";
import type { Scope } from "../plugins/scope.js";
import { ReadingSet } from "../readings/reading-set.js";
import { within, withParents } from "../readings/tree.js";
import { suggest } from "../recipes/suggest.js";
import { Schedule } from "./schedule.js";

/** `states[2]`, as messages write it, is `states.2`. */
const pathOf = (written: string): string => written.replace(/^data\./, "").replace(/\[(\d+)\]/g, ".$1");

function named(all: readonly StoredReading[], written: string): StoredReading[] {
  const found = all.filter(({ name }) => within(name, pathOf(written)));
  const measured = found.filter(({ origin }) => origin.source !== "file");
  if (measured.length > 0) return measured;
  if (found.length > 0)
    throw new InputError(`The reading ${written} is from a file. Change the recipe's \`data\`, and start a new run.`);
  const known = withParents(all.filter(({ origin }) => origin.source !== "file").map(({ name }) => name));
  throw new InputError(`The run has not measured a reading "${written}". ${suggest(written, [...known])}`);
}

/** The named readings, and all that were taken with their help. */
function withDependents(all: readonly StoredReading[], names: readonly string[]): StoredReading[] {
  const chosen = new Set(names.flatMap((name) => named(all, name)));
  for (let before = 0; chosen.size > before; ) {
    before = chosen.size;
    const gone = withParents([...chosen].map(({ name }) => name));
    for (const other of all) if (other.origin.uses?.some((root) => gone.has(root))) chosen.add(other);
  }
  return all.filter((reading) => chosen.has(reading));
}

/**
 * What a second try of these readings replaces, as the run's record lists it. It changes nothing, and refuses unless the
 * plan would take each named reading again.
 */
export async function toReplace(
  dataset: Dataset,
  names: readonly string[],
  scope: Scope,
  nowMs: number,
): Promise<NonNullable<RunRecord["replaced"]>> {
  const { all } = dataset.readings;
  const gone = withDependents(all, names);
  const readings = new ReadingSet(all);
  readings.withdraw(gone);
  const { left } = await Schedule.of({ ...dataset, readings }, scope);
  const unplanned = names.find((name) => !left.some((step) => within(step.reading, pathOf(name))));
  if (unplanned) throw new InputError(`No step of this run's plan would measure ${unplanned} again. Start a new run.`);
  const at = new Date(nowMs).toISOString();
  return gone.map(({ name, part }) => ({ name, part, at }));
}
