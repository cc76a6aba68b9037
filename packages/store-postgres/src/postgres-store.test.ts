import { inspect } from "node:util";
import { isInputError } from "@noisewave/core";
import { register, storeSuite } from "@noisewave/testkit";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { bulkyReading, bulkyReadings, processSuite } from "../../testkit/src/stores/processes.support.js";
import { AWKWARD_TEXTS, bareBundle, sampleBundle } from "../../testkit/src/stores/samples.js";
import { type Cluster, postgresMissing, query, startCluster } from "./cluster.support.js";
import plugin, { postgresStore } from "./index.js";
import { startRelay } from "./relay.support.js";

const entry = new URL("../dist/index.js", import.meta.url);

async function open(url: string) {
  const store = await postgresStore.open(url);
  onTestFinished(() => store.close());
  return store;
}

const eventually = <T>(attempt: () => Promise<T>) => vi.waitFor(attempt, 30_000);

describe.skipIf(postgresMissing("the PostgreSQL store's tests"))("against PostgreSQL", () => {
  let cluster: Cluster;
  const fresh = () => cluster.createDatabase();
  beforeAll(async () => {
    cluster = await startCluster();
  });
  afterAll(() => cluster?.destroy());

  /** A run with a lock, behind a relay, and another bench that reaches the server directly. */
  async function relayedRun(options = "") {
    const url = await fresh();
    const relay = await startRelay(url);
    onTestFinished(() => relay.close());
    const store = await open(relay.url + options);
    const lock = await store.lock(["vna", "tuner"], "bench 1");
    await store.addRun(bareBundle("run"));
    return { relay, store, lock, other: await open(url) };
  }

  describe("the store suite", () => register(test, storeSuite(postgresStore, { location: fresh })));
  describe("several processes", () => register(test, processSuite(postgresStore, entry, fresh)));
  describe("several processes and a crash of the server", () =>
    register(test, processSuite(postgresStore, entry, fresh, () => cluster.restart("immediate")).slice(0, 1)));

  describe("opening", () => {
    test("takes postgresql://, and the password in the query", async () => {
      const url = new URL((await fresh()).replace("postgres:", "postgresql:"));
      url.password = "";
      const provider = plugin.stores?.find(({ name }) => name === "postgresql");
      const store = await provider?.open(`${url}?password=${cluster.password}`);
      expect(store?.location).toBe(url.href);
      await store?.close();
    });

    test("a database in Latin-1 keeps any text", async () => {
      const store = await open(await cluster.createDatabase("ENCODING 'LATIN1' TEMPLATE template0"));
      const text = AWKWARD_TEXTS.join();
      await store.addRun(bareBundle(text, { tags: { lot: text } }));
      expect(await store.listRuns({ tags: { lot: text } })).toEqual([bareBundle(text, { tags: { lot: text } }).run]);
    });

    test("refuses a newer format untouched, also once open", async () => {
      const url = await fresh();
      const store = await open(url);
      await query(url, "UPDATE noisewave.format SET version = 2");
      const contents = () =>
        query(url, "SELECT xmin::text, version, (SELECT count(*) FROM noisewave.runs) FROM noisewave.format");
      const before = await contents();
      await expect(open(url)).rejects.toSatisfy((error) => isInputError(error) && /format 2/.test(error.message));
      await expect(store.addRun(sampleBundle("run"))).rejects.toThrow(/format 2/);
      expect(await contents()).toEqual(before);
    });

    test("refuses a schema with other tables in it", async () => {
      const url = await fresh();
      await query(url, "CREATE SCHEMA noisewave CREATE TABLE notes (body text)");
      await expect(open(url)).rejects.toThrow(/not a noisewave store/);
      expect(await query(url, "SELECT tablename FROM pg_tables WHERE schemaname = 'noisewave'")).toHaveLength(1);
    });

    test("needs no more than an empty schema of the user's own", async () => {
      const url = await fresh();
      await query(url, `CREATE ROLE guest LOGIN PASSWORD '${cluster.password}'`);
      const asGuest = url.replace("bench:", "guest:");
      await expect(open(asGuest)).rejects.toThrow(/permission denied.*Ask for the right/);
      await query(url, "CREATE SCHEMA noisewave AUTHORIZATION guest");
      expect(await (await open(asGuest)).listRuns()).toEqual([]);
    });

    test("a further user needs only the documented rights", async () => {
      const url = await fresh();
      await open(url);
      await query(
        url,
        `CREATE ROLE bench2 LOGIN PASSWORD '${cluster.password}';
         GRANT USAGE ON SCHEMA noisewave TO bench2;
         GRANT SELECT, INSERT, UPDATE ON ALL TABLES IN SCHEMA noisewave TO bench2`,
      );
      const store = await open(url.replace("bench:", "bench2:"));
      await store.lock(["vna"], "bench 2");
      await store.addRun(sampleBundle("run"));
      await store.updateRun(sampleBundle("run").run);
      expect(await store.getRun("run")).toEqual(sampleBundle("run"));
    });
  });

  test("the password is in no error and no table", async () => {
    const url = await fresh();
    const relay = await startRelay(url);
    onTestFinished(() => relay.close());
    relay.down = true;
    const cases: [string, RegExp][] = [
      [url.replace(cluster.password, `${cluster.password}x`), /authentication failed.*Check the user name/],
      [`${url}x`, /does not exist.*createdb/],
      [`${url}?options=--${cluster.password}=1`, /unrecognized configuration parameter/],
      [`${url}?sslrootcert=${cluster.password}`, /no such file.*\*\*\*/],
      [relay.url, /Cannot connect/],
    ];
    for (const [wrong, message] of cases) {
      const error = await open(wrong).catch((error) => error);
      expect(error.message).toMatch(message);
      expect(inspect(error, { depth: null, showHidden: true })).not.toContain(cluster.password);
    }
    const store = await open(url);
    await store.lock(["vna"], "bench 1");
    await store.addRun(sampleBundle("run"));
    const dump = inspect(await query(url, "SELECT schema_to_xml('noisewave', true, false, '')"), {
      maxStringLength: null,
    });
    expect(dump).toContain("bench 1");
    expect(dump + inspect(store, { depth: null })).not.toContain(cluster.password);
  });

  describe("interruptions", () => {
    test.each(["fast", "immediate"] as const)("a restart (%s) in mid-run loses no write and no lock", async (mode) => {
      const { store, other } = await relayedRun();
      await store.addReading("run", bulkyReading(0));
      await cluster.stop(mode);
      const writes = [1, 2].map((part) => store.addReading("run", bulkyReading(part)));
      await cluster.start();
      await Promise.all(writes);
      expect((await other.getRun("run"))?.readings).toEqual(bulkyReadings(3));
      await expect(other.lock(["vna"], "bench 2")).rejects.toThrow("vna is in use by bench 1");
    });

    test("an idle run takes its locks again by itself", async () => {
      const url = await fresh();
      await (await open(url)).lock(["vna"], "bench 1");
      await cluster.restart();
      const held = "SELECT 1 FROM pg_locks WHERE locktype = 'advisory' AND objsubid = 1";
      await eventually(async () => expect(await query(url, held)).toHaveLength(1));
    });

    test("a commit that is never answered is repeated, and stored once", async () => {
      const { relay, store, other } = await relayedRun("?query_timeout=2000");
      relay.loseAnswerTo = "COMMIT";
      await store.addRun(sampleBundle("second"));
      expect(relay.loseAnswerTo).toBe("");
      expect(await other.getRun("second")).toEqual(sampleBundle("second"));
    });

    test("a run is not locked out by its own broken connection", async () => {
      const { relay, store, other } = await relayedRun();
      relay.cut("near");
      await store.addReading("run", bulkyReading(0));
      await expect(other.lock(["tuner"], "bench 2")).rejects.toThrow("bench 1");
    });

    test.each(["still has", "has given back"])("writes fail if another holder %s a key", async (state) => {
      const { relay, store, lock, other } = await relayedRun();
      relay.down = true;
      relay.cut("both");
      const taken = await eventually(() => other.lock(["vna"], "bench 2"));
      if (state === "has given back") await taken.release();
      relay.down = false;
      for (const part of [0, 1]) {
        await expect(store.addReading("run", bulkyReading(part))).rejects.toThrow("vna was taken by bench 2");
      }
      expect((await store.getRun("run"))?.readings).toEqual([]);
      await expect(other.lock(["tuner"], "bench 2")).rejects.toThrow("bench 1");
      await lock.release();
      await other.lock(["tuner"], "bench 2");
      await store.updateRun(bareBundle("run", { status: "failed" }).run);
    });

    test("gives up after retry_seconds, and works again when the server is back", async () => {
      const { relay, store, lock } = await relayedRun("?retry_seconds=0.2");
      relay.down = true;
      relay.cut("both");
      await expect(store.addReading("run", bulkyReading(0))).rejects.toThrow(/out of reach for 0.2 s/);
      await lock.release();
      relay.down = false;
      await store.addReading("run", bulkyReading(0));
      expect((await store.getRun("run"))?.readings).toEqual(bulkyReadings(1));
    });
  });
});
