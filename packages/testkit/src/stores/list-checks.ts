import assert from "node:assert/strict";
import type { Store } from "@noisewave/core";
import { bareBundle, sampleRun } from "./samples.js";
import { listedIds, type StoreCheck } from "./store-check.js";

/** Added in an order that is neither that of their ids nor that of their times, as copied runs are. */
async function addRuns(store: Store): Promise<void> {
  const add = (id: string, day: number, method: string, tags: Record<string, string>) =>
    store.addRun(bareBundle(id, { createdAt: `2025-03-0${day}T10:00:00.000Z`, method, tags }));
  await add("ab1", 2, "coupler", { lot: "7", serial: "1" });
  await add("a_2", 4, "coupler-free", { lot: "7", serial: "2" });
  await add("AB3", 1, "coupler", { lot: "70", serial: "7" });
  await add("cab", 3, "coupler-free", {});
}

export const listChecks: Record<string, StoreCheck> = {
  async "lists whole records, the most recently created first"(store) {
    await addRuns(store);
    assert.deepEqual(await listedIds(store), ["a_2", "cab", "ab1", "AB3"]);
    assert.deepEqual((await store.listRuns())[1], (await store.getRun("cab"))?.run);
  },

  async "filters by method and by all the tags given"(store) {
    await addRuns(store);
    assert.deepEqual(await listedIds(store, { method: "coupler" }), ["ab1", "AB3"]);
    assert.deepEqual(await listedIds(store, { tags: { lot: "7" } }), ["a_2", "ab1"]);
    assert.deepEqual(await listedIds(store, { tags: { lot: "7", serial: "1" } }), ["ab1"]);
    assert.deepEqual(await listedIds(store, { tags: { lot: "7" }, method: "coupler-free" }), ["a_2"]);
    assert.deepEqual(await listedIds(store, { tags: { wafer: "7" } }), []);
    assert.equal((await store.listRuns({ tags: {} })).length, 4);
  },

  async "takes an id prefix literally"(store) {
    await addRuns(store);
    const cases = { a: ["a_2", "ab1"], ab: ["ab1"], ab1: ["ab1"], a_: ["a_2"], "%": [], "*": [], ".": [] };
    for (const [idPrefix, ids] of Object.entries(cases)) assert.deepEqual(await listedIds(store, { idPrefix }), ids);
  },

  async "applies the limit after filtering and sorting"(store) {
    await addRuns(store);
    assert.deepEqual(await listedIds(store, { limit: 2 }), ["a_2", "cab"]);
    assert.deepEqual(await listedIds(store, { limit: 1, method: "coupler" }), ["ab1"]);
    assert.deepEqual(await listedIds(store, { limit: 0 }), []);
  },

  async "lists a run by its present tags"(store) {
    await store.addRun(bareBundle("run", { tags: { lot: "7", serial: "1" } }));
    await store.updateRun(sampleRun("run", { tags: { lot: "8" } }));
    assert.deepEqual(await listedIds(store, { tags: { lot: "8" } }), ["run"]);
    assert.deepEqual(await listedIds(store, { tags: { lot: "7" } }), []);
    assert.deepEqual(await listedIds(store, { tags: { serial: "1" } }), []);
  },
};
