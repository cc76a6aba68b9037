import { spawnSync } from "node:child_process";
import {
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { isInputError } from "@noisewave/core";
import { register, storeSuite } from "@noisewave/testkit";
import fc from "fast-check";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { bulkyReadings, go, processSuite, startChild } from "../../testkit/src/stores/processes.support.js";
import { bareBundle, sampleBundle, sampleReading } from "../../testkit/src/stores/samples.js";
import { Connection } from "./connection.js";
import { explain } from "./failures.js";
import { sqliteStore } from "./index.js";

const entry = new URL("../dist/index.js", import.meta.url);
const root = mkdtempSync(join(tmpdir(), "noisewave-sqlite-"));
const fresh = () => join(mkdtempSync(join(root, "case-")), "runs.db");
afterAll(() => rmSync(root, { recursive: true, force: true }));

function execute(path: string, sql: string) {
  const connection = new Connection(path);
  connection.execute(sql);
  connection.close();
}

async function storeWithOneRun(path = fresh()) {
  const store = await open(path);
  await store.addRun(sampleBundle("run"));
  return store;
}

async function open(location: string) {
  const store = await sqliteStore.open(location);
  onTestFinished(() => store.close());
  return store;
}

function connect(path: string) {
  const connection = new Connection(path);
  onTestFinished(() => connection.close());
  return connection;
}

describe("the store suite", () => register(test, storeSuite(sqliteStore)));
describe("several processes", () => register(test, processSuite(sqliteStore, entry, fresh)));

describe("opening", () => {
  test("creates missing folders, and takes a file: URL", async () => {
    const path = join(dirname(fresh()), "lab 2", "Ω #1?", "runs.db");
    await (await storeWithOneRun(path)).close();
    const store = await open(pathToFileURL(path).href);
    expect([store.location, await store.getRun("run")]).toEqual([path, sampleBundle("run")]);
    expect(readdirSync(dirname(path))).toEqual(["runs.db"]);
  });

  test("and reading leave a store as it was", async () => {
    const { location } = await storeWithOneRun();
    const before = readFileSync(location);
    expect(await (await open(location)).listRuns()).toHaveLength(1);
    expect(readFileSync(location).equals(before)).toBe(true);
  });

  test.each([
    ["text", /not a noisewave store/, (path) => writeFileSync(path, "method: coupler-free\n")],
    ["one byte", /not a noisewave store/, (path) => writeFileSync(path, "S")],
    ["another program's database", /not a noisewave store/, (path) => execute(path, "CREATE TABLE store.runs (id)")],
    [
      "another program's database with a write-ahead log",
      /not a noisewave store/,
      (path) => connect(path).execute("PRAGMA store.journal_mode = WAL; CREATE TABLE store.runs (id)"),
    ],
    [
      "a newer format",
      /format 2, newer than .* format 1.*Update noisewave/,
      (path) => storeWithOneRun(path).then(() => execute(path, "PRAGMA store.user_version = 2")),
    ],
    [
      "half a store",
      /damaged.*backup/,
      (path) => storeWithOneRun(path).then(() => writeFileSync(path, readFileSync(path).subarray(0, 5000))),
    ],
  ])("refuses %s untouched", async (_, message, make) => {
    const path = fresh();
    await make(path);
    const files = () =>
      readdirSync(dirname(path)).map((name) => [name, readFileSync(join(dirname(path), name), "hex")]);
    const before = files();
    const error = await open(path).catch((error) => error);
    expect(isInputError(error)).toBe(true);
    expect(error.message).toMatch(message);
    expect(error.message).toContain(path);
    expect(files()).toEqual(before);
  });

  test("refuses a folder, and a path below a file", async () => {
    const { location } = await storeWithOneRun();
    for (const path of [root, join(location, "runs.db")]) {
      await expect(open(path)).rejects.toThrow(/Give --store the name of a file/);
    }
  });
});

test("a page of zeros inside a reading is reported as damage", async () => {
  const store = await open(fresh());
  await store.addRun({ ...bareBundle("run"), readings: bulkyReadings(1) });
  await store.close();
  const bytes = readFileSync(store.location);
  writeFileSync(store.location, bytes.fill(0, bytes.length - 4096));
  await expect((await open(store.location)).getRun("run")).rejects.toThrow(/damaged.*backup/);
});

test.runIf(process.platform === "linux")("closing leaves no file open", async () => {
  const store = await storeWithOneRun();
  const openFiles = () =>
    readdirSync("/proc/self/fd")
      .map((descriptor) => `/proc/self/fd/${descriptor}`)
      .filter((link) => existsSync(link) && readlinkSync(link).startsWith(store.location));
  await store.lock(["vna"], "first");
  expect(openFiles()).toHaveLength(2);
  await store.close();
  expect(openFiles()).toEqual([]);
});

test("stops writing once a later release has migrated the store", async () => {
  const store = await storeWithOneRun();
  execute(store.location, "PRAGMA store.user_version = 2");
  await expect(store.addReading("run", sampleReading("late"))).rejects.toThrow(/format 2/);
});

test("a copy of a run that has grown since is refused, and one that matches is accepted", async () => {
  const store = await storeWithOneRun();
  const grown = { ...sampleBundle("run"), readings: [...sampleBundle("run").readings, sampleReading("more")] };
  await expect(store.addRun(grown)).rejects.toThrow(/different run/);
  await store.addReading("run", sampleReading("more"));
  await expect(store.addRun(grown)).resolves.toBeUndefined();
});

test("any id is found by each of its prefixes, and by no other", async () => {
  const store = await open(fresh());
  const text = fc.string({ unit: fc.constantFrom(...'a\0\\"u0%é\uffff📡'), maxLength: 4 });
  const ids = [...new Set(fc.sample(text, { seed: 1, numRuns: 60 }))];
  for (const id of ids) await store.addRun(bareBundle(id));
  const property = fc.asyncProperty(text, async (idPrefix) => {
    const found = (await store.listRuns({ idPrefix })).map((run) => run.id);
    expect(found.sort()).toEqual(ids.filter((id) => id.startsWith(idPrefix)).sort());
  });
  await fc.assert(property, { seed: 2 });
});

test("a lock holds against other processes after this one was refused it too", async () => {
  const store = await storeWithOneRun();
  await store.lock(["vna"], "first");
  await expect(store.lock(["vna"], "second")).rejects.toThrow("first");
  const script = `console.log(await store.lock(["vna"], "third").catch((error) => error.message))`;
  const child = startChild({ entry, location: store.location }, script);
  await go(child);
  expect(await child.line()).toMatch("vna is in use by first");
  await store.close();
});

test("a link to the store's folder leads to the same locks", async () => {
  const store = await storeWithOneRun();
  const link = join(root, "link");
  symlinkSync(dirname(store.location), link, "junction");
  await store.lock(["vna"], "first");
  await expect((await open(join(link, "runs.db"))).lock(["vna"], "second")).rejects.toThrow("first");
  await store.close();
});

describe("a full disk", () => {
  test("is named, and leaves the store readable and able to go on", async ({ skip }) => {
    if (spawnSync("sh", ["-c", "ulimit -f 400"]).status !== 0) {
      process.stderr.write("Skipping the file size limit: there is no sh with ulimit.\n");
      skip();
    }
    const location = fresh();
    const script = `
      await store.addRun(bundle("run"));
      let part = 0;
      try {
        for (; part < 1000; part++) await store.addReading("run", reading(part));
      } catch (error) {
        console.log(JSON.stringify([error.message, part, (await store.getRun("run")).readings.length]));
      }`;
    const child = startChild({ entry, location }, script, ["sh", "-c", 'ulimit -f 400 && exec "$@"', "sh"]);
    await go(child);
    const [message, finished, readable] = JSON.parse(await child.line());
    await child.exited;
    expect(message).toContain(`${location}: the disk is full`);
    expect(finished).toBeGreaterThan(0);
    expect(readable).toBe(finished);
    const store = await open(location);
    await store.addReading("run", bulkyReadings(finished + 1)[finished]);
    expect((await store.getRun("run"))?.readings).toEqual(bulkyReadings(finished + 1));
  });

  test("is named when SQLite runs out of pages, and the same statement works once there is room", () => {
    const connection = connect(fresh());
    connection.execute("CREATE TABLE store.t (body); PRAGMA store.max_page_count = 4");
    const write = () =>
      connection.transaction("IMMEDIATE", () => connection.run("INSERT INTO t VALUES (?)", "x".repeat(50_000)));
    expect(() => {
      try {
        write();
      } catch (error) {
        throw explain(error, "runs.db");
      }
    }).toThrow("runs.db: the disk is full.");
    connection.execute("PRAGMA store.max_page_count = 1000");
    expect(write()).toBe(1);
  });
});
