import { randomBytes } from "node:crypto";
import { InputError } from "@noisewave/rf";
import type { RunBundle, Store } from "../contracts/store.js";

import { sortTakes } from "./takes.js";

/** Sorts by time, and is a valid file name: `20260131-142501-9f3c2a`. */
export function newRunId(): string {
  const stamp = new Date().toISOString().replace(/[-:]/g, "").replace("T", "-").slice(0, 15);
  return `${stamp}-${randomBytes(3).toString("hex")}`;
}

/** `reference` is `last`, an ID, or the start of just one ID. */
export async function findStoredRun(store: Store, reference: string): Promise<RunBundle> {
  const exact = reference === "last" ? undefined : await store.getRun(reference);
  if (exact) return exact;
  const found = await store.listRuns(reference === "last" ? { limit: 1 } : { idPrefix: reference, limit: 2 });
  if (found.length > 1)
    throw new InputError(
      `Several runs start with "${reference}", such as ${found[0].id} and ${found[1].id}. Give more of the ID.`,
    );
  const bundle = found[0] && (await store.getRun(found[0].id));
  if (bundle) return bundle;
  const which = reference === "last" ? "no runs yet" : `no run "${reference}"`;
  throw new InputError(
    `${store.location} has ${which}. \`noisewave runs\` lists them, and \`--store\` names another store.`,
  );
}

/** As `findStoredRun`, with the readings that second tries have replaced set apart. */
export const findRun = (store: Store, reference: string): Promise<RunBundle> =>
  findStoredRun(store, reference).then(sortTakes);
