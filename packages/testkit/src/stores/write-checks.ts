import assert from "node:assert/strict";
import type { PowerReading, StoredReading } from "@noisewave/core";
import { AWKWARD_TEXTS, bareBundle, sampleBundle, sampleReading, sampleResult, sampleRun } from "./samples.js";
import { assertHolds, listedIds, type StoreCheck } from "./store-check.js";

export const writeChecks: Record<string, StoreCheck> = {
  async "starts empty, and says where it is"(store) {
    assert.deepEqual(await store.listRuns(), []);
    assert.equal(await store.getRun("absent"), undefined);
    assert.match(store.location, /\S/);
  },

  async "returns a run whole, apart from other runs"(store) {
    await store.addRun(sampleBundle("full"));
    await store.addRun(bareBundle("bare"));
    await assertHolds(store, sampleBundle("full"));
    await assertHolds(store, bareBundle("bare"));
    assert.equal(await store.getRun("ful"), undefined);
  },

  async "keeps every bit of every number"(store) {
    const edges = Float64Array.of(7, NaN, -0, Infinity, -Infinity, Number.MIN_VALUE, Number.MAX_VALUE, 1 / 3, 7);
    const long = Float64Array.from({ length: 100_001 }, (_, point) => 1e-15 * Math.sqrt(point));
    const readings = [sampleReading("view", 0, edges.subarray(1, -1)), sampleReading("long", 0, long)];
    await store.addRun({ run: sampleRun("run"), readings });
    await assertHolds(store, { run: sampleRun("run"), readings });
  },

  async "keeps any text, and tells similar texts apart"(store) {
    const bundles = AWKWARD_TEXTS.map((text) => ({
      run: sampleRun(text, { method: text, error: text, tags: { [text]: text, lot: text } }),
      readings: AWKWARD_TEXTS.map((name) => sampleReading(name)),
      result: { ...sampleResult(), files: { [text]: text } },
    }));
    for (const bundle of bundles) await store.addRun(bundle);
    for (const bundle of bundles) {
      const text = bundle.run.id;
      await assertHolds(store, bundle);
      for (const filter of [{ method: text }, { tags: { lot: text } }, { tags: { [text]: text } }]) {
        assert.deepEqual(await listedIds(store, filter), [text]);
      }
    }
  },

  async "keeps keys that it does not know"(store) {
    const later = { fromALaterRelease: { list: [1, null, "two"] } };
    const bundle = {
      run: { ...sampleRun("run", { extra: later }), ...later },
      readings: [{ ...sampleReading("dut"), ...later }],
      result: { ...sampleResult(), ...later },
    };
    await store.addRun(bundle);
    await assertHolds(store, bundle);
  },

  async "shares no memory with its caller"(store) {
    const bundle = sampleBundle("run");
    await store.addRun(bundle);
    (bundle.readings[0].reading as PowerReading).watts[0].fill(0);
    (await store.getRun("run"))?.run.frequencyHz.fill(0);
    await assertHolds(store, sampleBundle("run"));
  },

  async "changes nothing when addRun is repeated"(store) {
    await store.addRun(sampleBundle("run"));
    await store.addRun(sampleBundle("run"));
    await assertHolds(store, sampleBundle("run"));
    const run = sampleRun("run", { status: "done" });
    await store.updateRun(run);
    await store.addRun(sampleBundle("run"));
    await assertHolds(store, { ...sampleBundle("run"), run });
    assert.deepEqual(await listedIds(store), ["run"]);
  },

  async "refuses another run with the same id"(store) {
    await store.addRun(sampleBundle("run-7"));
    await assert.rejects(store.addRun(bareBundle("run-7", { createdAt: "2025-04-01T00:00:00.000Z" })), /run-7/);
    await assertHolds(store, sampleBundle("run-7"));
  },

  async "adds all of a run or none of it"(store) {
    const unwritable: StoredReading = {
      ...sampleReading("last"),
      get reading(): never {
        throw new Error("This reading cannot be written.");
      },
    };
    await assert.rejects(store.addRun({ run: sampleRun("run"), readings: [sampleReading("first"), unwritable] }));
    assert.equal(await store.getRun("run"), undefined);
    await store.addRun(sampleBundle("run"));
    await assertHolds(store, sampleBundle("run"));
  },

  async "replaces the record and the result, and keeps the readings"(store) {
    await store.addRun({ ...sampleBundle("run"), run: sampleRun("run", { status: "failed", error: "No answer." }) });
    await store.addRun(sampleBundle("other"));
    const run = sampleRun("run", { status: "done", benchSeconds: 12 });
    await store.putResult("run", { ...sampleResult(4), bias: "Left out of the next result." });
    await store.putResult("run", sampleResult(5));
    await store.updateRun(run);
    await assertHolds(store, { ...sampleBundle("run"), run, result: sampleResult(5) });
    await assertHolds(store, sampleBundle("other"));
  },

  async "refuses to write to a run that it does not have"(store) {
    await assert.rejects(store.updateRun(sampleRun("absent")));
    await assert.rejects(store.addReading("absent", sampleReading("dut")));
    await assert.rejects(store.putResult("absent", sampleResult()));
    assert.deepEqual(await store.listRuns(), []);
  },

  async "never overwrites a reading"(store) {
    await store.addRun(bareBundle("run"));
    await store.addReading("run", sampleReading("dut"));
    await store.addReading("run", sampleReading("dut", 0, Float64Array.of(9, 9)));
    await assertHolds(store, { run: sampleRun("run"), readings: [sampleReading("dut")] });
  },

  async "returns readings in the order that they were added"(store) {
    const readings = [sampleReading("z"), sampleReading("m", 10), sampleReading("a"), sampleReading("m", 2)];
    await store.addRun({ run: sampleRun("run"), readings: readings.slice(0, 2) });
    for (const reading of [...readings.slice(2), readings[0]]) await store.addReading("run", reading);
    await assertHolds(store, { run: sampleRun("run"), readings });
  },

  async "has each write in the store once it resolves"(store, open) {
    const other = await open();
    await store.addRun(bareBundle("run"));
    await assertHolds(other, bareBundle("run"));
    const run = sampleRun("run", { status: "done" });
    const readings = [sampleReading("dut")];
    await store.addReading("run", readings[0]);
    await assertHolds(other, { run: sampleRun("run"), readings });
    await store.updateRun(run);
    await assertHolds(other, { run, readings });
    await store.putResult("run", sampleResult());
    await assertHolds(other, { run, readings, result: sampleResult() });
  },

  async "keeps its runs after it is closed"(store, open) {
    await store.addRun(sampleBundle("run"));
    await store.close();
    await assertHolds(await open(), sampleBundle("run"));
  },

  async "loses none of many writes at once"(store, open) {
    const handles = [store, await open(), await open()];
    await Promise.all(handles.map((handle) => handle.addRun(bareBundle("run"))));
    const readings = Array.from({ length: 30 }, (_, part) => sampleReading("dut", part));
    await Promise.all(readings.map((reading, part) => handles[part % 3].addReading("run", reading)));
    const found = (await store.getRun("run"))?.readings.toSorted((a, b) => a.part - b.part);
    assert.deepEqual(found, readings);
  },
};
