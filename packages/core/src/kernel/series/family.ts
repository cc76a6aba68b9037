import { InputError } from "@noisewave/rf";
import type { Result } from "../contracts/result.js";
import type { RunRecord, Store } from "../contracts/store.js";
import { runsThatCount } from "./lot.js";
import type { Conditions } from "./variations.js";

/** One unit's results over a sweep of conditions. */
export interface Family {
  /** The conditions that vary, the slowest first. */
  names: string[];
  /** The finished runs, in the order in which their conditions were first measured. */
  members: { run: RunRecord; conditions: Conditions; result: Result }[];
}

export async function familyOf(store: Store, { id, series, tags }: RunRecord): Promise<Family> {
  const names = Object.keys(series?.conditions ?? {});
  if (!series || names.length === 0)
    throw new InputError(
      `Run ${id} is of no sweep of conditions. A recipe makes one by listing several values of a condition.`,
    );
  const sameUnit: Record<string, string> =
    tags.family === series.id ? { family: series.id } : { lot: tags.lot, serial: tags.serial };
  const runs = (await store.listRuns({ tags: sameUnit })).filter((run) => run.series?.setup === series.setup);
  const members: Family["members"] = [];
  for (const run of runsThatCount(runs.reverse()).filter(({ status }) => status === "done")) {
    const result = (await store.getRun(run.id))?.result;
    if (result) members.push({ run, conditions: run.series?.conditions ?? {}, result });
  }
  return { names, members };
}
