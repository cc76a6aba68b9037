import assert from "node:assert/strict";
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { encodeStored, type StoreProvider } from "@noisewave/core";
import { vi } from "vitest";
import type { Suite } from "../suite.js";
import { sampleReading, sampleRun } from "./samples.js";

export interface Child {
  process: ChildProcess;
  /** The next line that it prints, or undefined at its end. */
  line(): Promise<string | undefined>;
  exited: Promise<unknown[]>;
}

/** The URL of a store package's built entry, and a location for it to open. */
export interface Target {
  entry: URL;
  location: string;
}

/**
 * Runs `script` in a process of its own, against the build, with `store`, `bundle(id)` and `reading(part)` in scope. It
 * prints `ready`, and opens the store once its standard input ends. `wrapper` is a command to start it through.
 */
export function startChild({ entry, location }: Target, script: string, wrapper: string[] = []): Child {
  const source = `
    import { once } from "node:events";
    import { decodeStored } from "@noisewave/core";
    import plugin from ${JSON.stringify(entry.href)};
    const [location, run, sample] = decodeStored(process.argv[1]);
    const bundle = (id) => ({ run: { ...run, id }, readings: [] });
    const reading = (part) => ({ ...sample, part });
    console.log("ready");
    await once(process.stdin.resume(), "end");
    const store = await plugin.stores[0].open(location);
    ${script};
    await store.close();`;
  const data = encodeStored([location, sampleRun("run"), bulkyReading(0)]);
  const [command, ...args] = [...wrapper, process.execPath, "--input-type=module", "-e", source, data];
  const child = spawn(command, args, { cwd: new URL(".", entry), stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return { process: child, line: async () => (await lines.next()).value, exited: once(child, "exit") };
}

/** Several database pages long, so that a kill can fall inside a write. */
export const bulkyReading = (part: number) => sampleReading("dut", part, new Float64Array(401).fill(4e-15));

export const bulkyReadings = (count: number) => Array.from({ length: count }, (_, part) => bulkyReading(part));

/** Lets the children open the store at the same moment. */
export async function go(...children: Child[]): Promise<void> {
  for (const child of children) assert.equal(await child.line(), "ready");
  for (const child of children) child.process.stdin?.end();
}

/** What only several processes can show. `meanwhile` runs while eight of them are writing. */
export function processSuite(
  provider: StoreProvider,
  entry: URL,
  fresh: () => string | Promise<string>,
  meanwhile?: () => Promise<void>,
): Suite {
  async function eightWriters() {
    const location = await fresh();
    const ids = Array.from({ length: 8 }, (_, n) => `run-${n}`);
    const script = (id: string) => `
      await store.addRun(bundle("shared"));
      console.log(await store.lock(["vna"], "${id}").then(() => "won", (error) => error.message));
      await store.addRun(bundle("${id}"));
      for (let part = 0; part < 20; part++) {
        await store.addReading("${id}", reading(part));
        await store.addReading("shared", { ...reading(part), name: "${id}" });
      }
      while ((await store.listRuns()).length < 9) await new Promise((resolve) => setTimeout(resolve, 50))`;
    const children = ids.map((id) => startChild({ entry, location }, script(id)));
    try {
      await go(...children);
      const answers = await Promise.all(children.map((child) => child.line()));
      const refusal = `vna is in use by ${ids[answers.indexOf("won")]}. Wait for that to end, or stop it.`;
      assert.deepEqual(
        answers.filter((answer) => answer !== refusal),
        ["won"],
      );
      await meanwhile?.();
      for (const child of children) assert.deepEqual(await child.exited, [0, null]);
    } finally {
      for (const child of children) child.process.kill();
    }
    const store = await provider.open(location);
    for (const id of ids) assert.deepEqual((await store.getRun(id))?.readings, bulkyReadings(20));
    assert.equal((await store.getRun("shared"))?.readings.length, 160);
    await store.close();
  }

  async function killed() {
    const location = await fresh();
    for (const writes of [1, 7, 20]) {
      const id = `run-${writes}`;
      const child = startChild(
        { entry, location },
        `await store.lock(["tuner"], "${id}");
         await store.addRun(bundle("${id}"));
         const { writeSync } = await import("node:fs");
         for (let part = 0; ; part++) await store.addReading("${id}", reading(part)).then(() => writeSync(1, "stored\\n"))`,
      );
      let finished = 0;
      try {
        await go(child);
        for (; finished < writes; finished++) assert.equal(await child.line(), "stored");
      } finally {
        child.process.kill("SIGKILL");
      }
      while (await child.line()) finished++;
      await child.exited;
      const store = await provider.open(location);
      // A server needs a moment to see that the connection has closed.
      const lock = await vi.waitFor(() => store.lock(["tuner"], "resumed"), 30_000);
      const readings = (await store.getRun(id))?.readings ?? [];
      assert.ok([finished, finished + 1].includes(readings.length), `${readings.length} of ${finished} readings`);
      assert.deepEqual(readings, bulkyReadings(readings.length));
      await lock.release();
      await store.close();
    }
  }

  return [
    { name: "eight processes create the store together, share it and lose nothing", run: eightWriters },
    { name: "kill -9 loses no finished write, and frees the locks", run: killed },
  ];
}
