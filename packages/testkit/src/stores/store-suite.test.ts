import { decodeStored, encodeStored, type Lock, type RunBundle, type Store, type StoreProvider } from "@noisewave/core";
import { sqliteStore } from "@noisewave/store-sqlite";
import { expect, test } from "vitest";
import { register, runSuite, storeSuite } from "../index.js";

/** The real store, with some of its methods replaced. */
const broken = (fault: (real: Store) => Partial<Store>): StoreProvider => ({
  name: "broken",
  async open(location) {
    const real = await sqliteStore.open(location);
    return { ...real, ...fault(real) };
  },
});

const onRead = (change: (bundle: RunBundle) => RunBundle) =>
  broken((real) => ({ getRun: (id) => real.getRun(id).then((bundle) => bundle && change(bundle)) }));

const faults: [fault: string, caughtBy: string, StoreProvider][] = [
  [
    "keeps single precision",
    "keeps every bit",
    onRead((bundle) => {
      for (const { reading } of bundle.readings) reading.frequencyHz?.set(reading.frequencyHz.map(Math.fround));
      return bundle;
    }),
  ],
  ["drops NUL", "keeps any text", onRead((bundle) => decodeStored(encodeStored(bundle).replaceAll("a\\u0000", "a")))],
  ["drops unknown keys", "keeps keys", onRead(({ run: { extra, ...run }, ...rest }) => ({ run, ...rest }))],
  [
    "sorts readings by name",
    "in the order",
    onRead((bundle) => ({ ...bundle, readings: bundle.readings.toSorted((a, b) => a.name.localeCompare(b.name)) })),
  ],
  [
    "overwrites readings",
    "never overwrites",
    broken((real) => ({
      async addReading(id, reading) {
        const bundle = (await real.getRun(id)) as RunBundle;
        await real.addReading(id, reading);
        this.getRun = async () => ({ ...bundle, readings: [reading] });
      },
    })),
  ],
  [
    "adds a run piece by piece",
    "all of a run or none",
    broken((real) => ({
      async addRun({ run, readings, result }) {
        await real.addRun({ run, readings: [], result });
        for (const reading of readings) await real.addReading(run.id, reading);
      },
    })),
  ],
  [
    "ignores a clash of ids",
    "same id",
    broken((real) => ({ addRun: (bundle) => real.addRun(bundle).catch(() => {}) })),
  ],
  [
    "writes readings only when it closes",
    "once it resolves",
    broken((real) => {
      const pending: Parameters<Store["addReading"]>[] = [];
      return {
        addReading: async (...write) => void pending.push(write),
        async close() {
          for (const write of pending) await real.addReading(...write);
          await real.close();
        },
      };
    }),
  ],
  [
    "lists the oldest first",
    "most recently created",
    broken((real) => ({ listRuns: async (filter) => (await real.listRuns(filter)).reverse() })),
  ],
  [
    "matches only the first tag",
    "all the tags",
    broken((real) => ({
      listRuns: (filter) =>
        real.listRuns({ ...filter, tags: Object.fromEntries(Object.entries(filter?.tags ?? {}).slice(0, 1)) }),
    })),
  ],
  [
    "locks within one handle only",
    "refuses a key",
    broken((real) => {
      const handle = Math.random();
      return {
        lock: (keys, holder) =>
          real.lock(
            keys.map((key) => `${key} ${handle}`),
            holder,
          ),
      };
    }),
  ],
  [
    "keeps some keys of a refused lock",
    "all the keys or none",
    broken((real) => ({
      async lock(keys, holder) {
        const locks: Lock[] = [];
        for (const key of keys) locks.push(await real.lock([key], holder));
        return { release: async () => void (await Promise.all(locks.map((lock) => lock.release()))) };
      },
    })),
  ],
  [
    "never releases",
    "releases only",
    broken((real) => ({ lock: (...wanted) => real.lock(...wanted).then(() => ({ release: async () => {} })) })),
  ],
];

const checksFor = (provider: StoreProvider, part: string) =>
  storeSuite(provider).filter(({ name }) => name.includes(part));

test.each(faults)("the store suite catches a store that %s", async (_, caughtBy, provider) => {
  expect(
    await runSuite(
      checksFor(
        broken(() => ({})),
        caughtBy,
      ),
    ),
  ).toEqual([]);
  expect(await runSuite(checksFor(provider, caughtBy))).toHaveLength(1);
});

test("register hands each check, and its failure, to the test runner", async () => {
  const tests = new Map<string, () => Promise<void>>();
  const suite = storeSuite({ name: "absent", open: () => Promise.reject(new Error("No store here.")) });
  register((name, run) => tests.set(name, run), suite);
  expect(tests.size).toBe(suite.length);
  for (const run of tests.values()) await expect(run()).rejects.toThrow("No store here.");
});
