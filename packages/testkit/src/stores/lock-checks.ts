import assert from "node:assert/strict";
import { AWKWARD_TEXTS, sampleBundle } from "./samples.js";
import { assertHolds, type StoreCheck } from "./store-check.js";

const naming = (key: string, holder: string) => (error: unknown) => {
  const { message } = error as Error;
  assert.ok(message.includes(key) && message.includes(holder), `"${message}" must name ${key} and ${holder}`);
  return true;
};

export const lockChecks: Record<string, StoreCheck> = {
  async "refuses a key that is locked, and names it and its holder"(store, open) {
    await store.lock(["vna-1", "tuner-1"], "run 41");
    for (const handle of [await open(), store]) {
      await assert.rejects(handle.lock(["tuner-1"], "run 42"), naming("tuner-1", "run 41"));
      await assert.rejects(handle.lock(["vna-1"], "run 41"), naming("vna-1", "run 41"));
    }
  },

  async "locks all the keys or none"(store, open) {
    await store.lock(["m"], "first");
    await assert.rejects((await open()).lock(["a", "m", "z"], "second"));
    await store.lock(["a", "z"], "third");
  },

  async "locks any text, a repeated key and no keys"(store, open) {
    await store.lock([], "nobody");
    for (const text of AWKWARD_TEXTS) await store.lock([text, text], `holder ${text}`);
    const other = await open();
    for (const text of AWKWARD_TEXTS) await assert.rejects(other.lock([text], "late"), naming(text, `holder ${text}`));
  },

  async "releases only its own keys, however often it is released"(store, open) {
    const other = await open();
    const first = await store.lock(["vna"], "first");
    await store.lock(["tuner"], "bystander");
    await first.release();
    await (await other.lock(["vna"], "second")).release();
    await store.lock(["vna"], "third");
    await first.release();
    await assert.rejects(other.lock(["vna"], "fourth"), naming("vna", "third"));
    await assert.rejects(other.lock(["tuner"], "fourth"), naming("tuner", "bystander"));
  },

  async "releases its locks when it is closed"(store, open) {
    const other = await open();
    await store.lock(["vna"], "first");
    await (await open()).close();
    await assert.rejects(other.lock(["vna"], "second"));
    await store.close();
    await other.lock(["vna"], "second");
  },

  async "gives keys to one of many that ask at once"(store, open) {
    const handles = [store, store, await open(), await open()];
    const outcomes = await Promise.allSettled(handles.map((handle, n) => handle.lock(["vna", "tuner"], `run ${n}`)));
    assert.equal(outcomes.filter(({ status }) => status === "fulfilled").length, 1);
  },

  async "lets others read and write while a lock is held"(store, open) {
    await store.lock(["vna"], "first");
    await (await open()).addRun(sampleBundle("run"));
    await assertHolds(store, sampleBundle("run"));
  },
};
