import assert from "node:assert/strict";
import type { RunBundle, RunFilter, Store } from "@noisewave/core";

/** Gets a new, empty store. `open` gives another handle on it. The suite closes all of them. */
export type StoreCheck = (store: Store, open: () => Promise<Store>) => Promise<void>;

/** An absent result may be `undefined` or left out. */
export async function assertHolds(store: Store, expected: RunBundle): Promise<void> {
  const found = await store.getRun(expected.run.id);
  assert.ok(found, `run ${JSON.stringify(expected.run.id)} is missing`);
  assert.deepEqual({ result: undefined, ...found }, { result: undefined, ...expected });
}

export const listedIds = async (store: Store, filter?: RunFilter): Promise<string[]> =>
  (await store.listRuns(filter)).map((run) => run.id);
