import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { serveVirtualBench, startVirtualBench } from "@noisewave/virtual-bench";
import { describe, expect, onTestFinished, test } from "vitest";
import { postgresMissing, startCluster } from "../packages/store-postgres/src/cluster.support.js";
import { command, errorsOf, mean, repository, scratchFolder, startCommand, testLab } from "./lab.support.js";

const RECIPE = {
  method: "coupler-free",
  sweep: { start: "100 MHz", stop: "500 MHz", points: 41 },
  ambient: "296.5 K",
  ifBandwidth: "5 MHz",
  uncertainty: "off",
};
/** ngspice's figure, plus the method's bias on this amplifier. */
const expectRight = (json) => expect(Math.abs(mean(errorsOf(json, "uhf-high-cmrr")) - 0.07)).toBeLessThan(0.02);
const folderWith = (bench) =>
  scratchFolder({
    "recipe.json": JSON.stringify(RECIPE),
    "bench.yaml": typeof bench === "string" ? bench : JSON.stringify(bench),
  });
const RUN = ["run", "recipe.json", "--bench", "bench.yaml", "--json"];
const measuredCount = ({ readings }) => readings.filter(({ origin }) => origin.source === "bench").length;
const onWindows = process.platform === "win32";

async function served(options) {
  const bench = await serveVirtualBench(options);
  onTestFinished(() => bench.close());
  const { address } = bench.addresses.find(({ role, transport }) => role === "vna" && transport === "socket");
  async function ask(query) {
    const socket = connect(Number(address.split("::")[2]), "127.0.0.1");
    socket.write(`${query}\n`);
    for await (const line of createInterface({ input: socket })) return socket.end() && line;
  }
  return { cwd: folderWith(bench.benchFile), ask };
}

describe.skipIf(onWindows)("a signal while the source is on", () => {
  test.each(["SIGINT", "SIGTERM"])(
    "%s switches it off, keeps the partial results, and can be resumed",
    async (signal) => {
      const { cwd, ask } = await served({
        speed: 200,
        faults: [{ kind: "time-out", instrument: "powerSensor", at: 5 }],
        timeout: "60 s",
      });
      const run = startCommand([...RUN, "--trace"], { cwd });
      await run.waitFor(/(FETC[\s\S]*?){5}/);
      expect(await ask("OUTP?")).toBe("1");
      run.child.kill(signal);
      const { status, stderr } = await run.ended;
      expect([status, await ask("OUTP?")]).toEqual([1, "0"]);
      expect(stderr).toMatch(/The run was stopped.\n.*noisewave resume \d{8}/);

      const partial = JSON.parse((await command(["show", "last", "--json"], { cwd })).stdout);
      expect(partial).toMatchObject({ status: "stopped", complete: false });
      expect(Object.keys(partial.results)).toContain("sdd21Db");
      const resumed = await command(["resume", "--json"], { cwd });
      expect(resumed.stderr).toMatch(/7 steps[\s\S]*Connect the VNA's port 1 to the power sensor/);
      expectRight(JSON.parse(resumed.stdout));
    },
  );
});

test("two runs never share an instrument, with one store or two", async () => {
  const { cwd } = await served({ speed: 1 });
  const first = startCommand(RUN, { cwd });
  const [, id] = await first.waitFor(/Run (\S+): 9 steps/);
  const others = await Promise.all(
    [RUN, [...RUN, "--store", "other.db"], ["resume"]].map((args) => command(args, { cwd })),
  );
  expect(others.map(({ status }) => status)).toEqual([1, 1, 1]);
  expect(others[0].stderr).toContain(`is in use by run ${id}`);
  expect(others[1].stderr).toContain("is in use by another run on this computer");
  expect(others[2].stderr).toContain(`Run ${id} is in use by process ${first.child.pid}`);
});

test("a lasting fault stops the run with the instrument and the command, and a mended bench finishes it", async () => {
  const cwd = folderWith({
    virtual: { faults: [{ kind: "missing-value", instrument: "powerSensor", repeat: "always" }] },
  });
  const failed = await command(RUN, { cwd });
  expect([failed.status, failed.stdout]).toEqual([1, ""]);
  expect(failed.stderr).toMatch(/error: powerSensor \(NRP.*FETC.*failed 4 times/);
  writeFileSync(join(cwd, "other.yaml"), "virtual: { vna: znb }");
  expect((await command(["resume", "--bench", "other.yaml"], { cwd })).stderr).toMatch(
    /the vna was ZVA.*Put that back to resume/,
  );
  expectRight(JSON.parse((await command(["resume", "--bench", "virtual", "--json"], { cwd })).stdout));
});

test("on a real bench nothing is measured until the operator confirms", async () => {
  const bench = await startVirtualBench();
  onTestFinished(() => bench.close());
  const cwd = folderWith({ instruments: bench.instruments });
  const { status, stderr } = await command(RUN, { cwd, input: "" });
  expect([status, bench.state().rfOn]).toEqual([1, false]);
  expect(stderr).toMatch(/Press Enter[\s\S]*Nobody can confirm the wiring/);
  expect((await testLab({ cwd }).show("last")).readings).toEqual([]);
});

test("an unstated noise bandwidth is never guessed in silence", async () => {
  const bench = await startVirtualBench();
  onTestFinished(() => bench.close());
  const { noiseBandwidth: _, ...vna } = bench.instruments.vna;
  const operator = { connect: ({ wiring }, signal) => bench.rewire(wiring, signal) };
  const { result } = await testLab().run(RECIPE, { bench: { instruments: { ...bench.instruments, vna } }, operator })
    .done;
  expect(result.warnings.map(({ code }) => code)).toContain("noise-bandwidth-guessed");
});

test.skipIf(onWindows)("a store that cannot grow stops the run, which resumes once it can", async () => {
  const cwd = folderWith("virtual: {}");
  const bin = repository("apps", "runner", "bin", "noisewave.js");
  const limited = spawnSync(
    "bash",
    ["-c", 'trap "" XFSZ; ulimit -f 72; exec "$@"', "-", process.execPath, bin, ...RUN],
    { cwd, encoding: "utf8" },
  );
  expect(limited.status).toBe(1);
  expect(limited.stderr).toMatch(/error: .*(disk|space)[\s\S]*noisewave resume/);
  const kept = measuredCount(await testLab({ cwd }).show("last"));
  const resumed = await command(["resume", "--json"], { cwd });
  expect([kept > 0, resumed.stderr]).toEqual([true, expect.stringContaining(`${9 - kept} steps`)]);
  expectRight(JSON.parse(resumed.stdout));
});

test.skipIf(postgresMissing("eight runners on PostgreSQL"))(
  "eight runners share PostgreSQL through a restart, and lose nothing",
  { timeout: 300_000 },
  async () => {
    const cluster = await startCluster();
    onTestFinished(() => cluster.destroy());
    const [store, cwd] = [await cluster.createDatabase(), folderWith("virtual: { speed: 60 }")];
    const runs = Array.from({ length: 8 }, () => startCommand([...RUN, "--store", store], { cwd }));
    await Promise.all(runs.map((run) => run.waitFor(/\[1\/9\]/)));
    await cluster.restart();
    for (const { status, stdout, stderr } of await Promise.all(runs.map((run) => run.ended))) {
      expect(status, stderr).toBe(0);
      expectRight(JSON.parse(stdout));
      await command(["copy", JSON.parse(stdout).run, "--store", store, "--to", "copies.db"], { cwd });
      expect(stdout + stderr).not.toContain(new URL(store).password);
    }
    const copies = testLab({ cwd, store: "copies.db" });
    const readings = await Promise.all(
      (await copies.runs()).map(async ({ id }) => measuredCount(await copies.show(id))),
    );
    expect(readings).toEqual(Array(8).fill(9));
    expect(readFileSync(join(cwd, "copies.db"), "latin1")).not.toContain(new URL(store).password);
  },
);
