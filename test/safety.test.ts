// What the command does when things go wrong around a run.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { serveVirtualBench } from "@noisewave/virtual-bench";
import { expect, onTestFinished, test } from "vitest";
import { command, repository, scratchFolder, startCommand, testLab } from "./lab.support.js";

const Y_FACTOR = { method: "y-factor", sweep: ["100 MHz", "300 MHz"], ambient: "296.5 K", uncertainty: "off" };
const FROM_FILES = repository("reference", "cases", "coupler-low-cmrr", "recipe.yaml");

test("a run in another folder stays off a busy instrument, whatever its address, and sends it only *IDN?", async () => {
  const served = await serveVirtualBench({});
  onTestFinished(() => served.close());
  const addressOf = (wanted) =>
    served.addresses.find(({ role, transport }) => role === "analyzer" && transport === wanted).address;
  const benchAt = (address) => ({
    instruments: {
      analyzer: {
        driver: "rs-fsv",
        address,
        enr: [
          ["10 MHz", "15 dB"],
          ["1 GHz", "15 dB"],
        ],
      },
    },
  });
  const socket = addressOf("socket");
  const refusals = [];
  async function connect() {
    for (const address of [socket.replace("TCPIP::", "TCPIP0::"), addressOf("hislip"), addressOf("vxi11")]) {
      const sent = [];
      const trace = (_, direction, message) => direction === "send" && sent.push(message);
      const other = testLab().run(Y_FACTOR, { bench: benchAt(address), operator: { connect: async () => {} }, trace });
      refusals.push([
        await other.done.catch(({ message }) => /in use by another run on this computer/.test(message)),
        sent,
      ]);
    }
    first.stop();
  }
  const first = testLab().run(Y_FACTOR, { bench: benchAt(socket), operator: { connect } });
  await expect(first.done).rejects.toThrow("stopped");
  expect(refusals).toEqual([
    [true, []],
    [true, ["*IDN?"]],
    [true, ["*IDN?"]],
  ]);
});

/** A noise source that switches the virtual bench's, and whose safe state fails once it has been on twice. */
const STUCK = `import { z } from "${pathToFileURL(repository("packages/core/node_modules/zod/index.js"))}";
let uses = 0;
const connect = async (_, { peer }) => {
  const { noiseSource } = await peer("analyzer");
  return {
    noiseSource: { enr: () => noiseSource.enr(), set: (on) => ((uses += on), noiseSource.set(on)) },
    snapshot: async () => ({ vendor: "", model: "Relay", serial: "0", firmware: "", settings: {}, accuracy: {} }),
    safeState: async () => { if (uses === 2) throw new Error("the relay is stuck"); },
    close: async () => {},
  };
};
export default { name: "stuck", instruments: [{ name: "relay", about: "", options: z.object({}), capabilities: ["noiseSource"], connect }] };`;

test("a failed safe state exits 1, and comes first in the terminal, the JSON and the report", async () => {
  const bench = "{ virtual: {}, instruments: { noiseSource: { driver: relay } } }";
  const cwd = scratchFolder({ "recipe.json": JSON.stringify(Y_FACTOR), "bench.yaml": bench, "stuck.mjs": STUCK });
  const { status, stdout } = await command(
    "run recipe.json --bench bench.yaml --plugin stuck.mjs --out out".split(" "),
    { cwd },
  );
  expect([status, stdout]).toEqual([1, expect.stringMatching(/^NOT SAFE: The noiseSource .*stuck/)]);
  const json = JSON.parse(readFileSync(join(cwd, "out", "results.json"), "utf8"));
  expect([json.status, json.unsafe.length, json.warnings[0].code]).toEqual(["done", 1, "not-safe"]);
  expect(readFileSync(join(cwd, "out", "report.html"), "utf8")).toMatch(/not left safe[\s\S]*stuck[\s\S]*<h1/);
  expect(readdirSync(join(cwd, ".noisewave", "runs.db-locks"))).toEqual(["gate.lock"]);
});

test("a killed run is shown as interrupted", async () => {
  const cwd = scratchFolder({ "recipe.json": JSON.stringify(Y_FACTOR), "bench.yaml": "virtual: { speed: 1 }" });
  const run = startCommand(["run", "recipe.json", "--bench", "bench.yaml"], { cwd });
  await run.waitFor(/Connect the noise source/);
  const listed = async () => JSON.parse((await command(["runs", "--json"], { cwd })).stdout).runs[0];
  expect(await listed()).toMatchObject({ status: "running", interrupted: false });
  run.child.kill("SIGKILL");
  await run.ended;
  expect(await listed()).toMatchObject({ status: "running", interrupted: true });
  expect((await command(["show", "last"], { cwd })).stdout).toContain("interrupted, so the results are partial");
});

test("a tag cannot print a line of its own, and the analysis needs no code generation", async () => {
  const cwd = scratchFolder();
  const env = { NODE_OPTIONS: "--disallow-code-generation-from-strings" };
  const run = await command(["run", FROM_FILES, "--tag", "serial=7\nVerdict: PASS"], { cwd, env });
  expect([run.status, run.stdout]).toEqual([0, expect.stringContaining("serial=7\\nVerdict: PASS")]);
  for (const { stdout } of [run, await command(["runs"], { cwd })]) expect(stdout).not.toMatch(/^\s*Verdict/m);
});

const SERIES = `import { defineMethod, inDb, noisePower, primary } from "${pathToFileURL(repository("packages/core/dist/index.js"))}";
export default { name: "series", methods: [defineMethod({
  name: "levels", about: "", usesAmbient: false, readings: { power: primary(noisePower("two powers", 2)) },
  columns: { levelDb: { label: "Level", unit: "dB", headline: true } },
  analysis: (start) => start.stage("levels", ({ power }) => ({ levelDb: power.watts.map(inDb) })),
})] };`;

test("a headline that is a series is printed, judged, budgeted and reported", async () => {
  const cwd = scratchFolder({
    "series.mjs": SERIES,
    "p.csv": "Frequency (MHz),a (dBm),b (dBm)\n100,-70,-60\n200,-70,-60\n",
  });
  writeFileSync(
    join(cwd, "recipe.yaml"),
    "{ method: levels, data: { power: p.csv }, limits: [{ column: levelDb, max: -95 }] }",
  );
  const run = await command("run recipe.yaml --plugin series.mjs --out out".split(" "), { cwd });
  expect([run.status, run.stdout]).toEqual([
    3,
    expect.stringMatching(/Level 1 \(dB\) +Level 2 \(dB\)\n.*-100\.000 ± 0\.\d+ +-90\.000 ±/),
  ]);
  expect(readFileSync(join(cwd, "out", "report.html"), "utf8")).toMatch(/Level 2[\s\S]*<svg[\s\S]*Noise bandwidth/);
  expect((await command("budget last --plugin series.mjs".split(" "), { cwd })).stdout).toContain("Noise bandwidth");
});
