import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { command, repository, scratchFolder } from "./lab.support.js";

const EXAMPLE = repository("examples", "coupler-free.yaml");
const CASE = repository("reference", "cases", "coupler-free-textbook");
const TRUTH = JSON.parse(readFileSync(join(CASE, "expected.json"), "utf8")).results;

function caseFolder(extra = "") {
  const cwd = scratchFolder();
  cpSync(CASE, cwd, { recursive: true });
  writeFileSync(join(cwd, "recipe.yaml"), readFileSync(join(CASE, "recipe.yaml"), "utf8") + extra);
  return cwd;
}

const json = async (args, cwd) => JSON.parse((await command([...args, "--json"], { cwd })).stdout);

test("a live run tells the operator what to connect, shows the time left, and ends in a table and a plot", async () => {
  const cwd = scratchFolder();
  const { status, stdout, stderr } = await command(["run", EXAMPLE, "--bench", "virtual", "--trace", "trace.jsonl"], {
    cwd,
  });
  expect(status).toBe(0);
  expect(stderr).toContain("Connect the amplifier's output − to noise receiver 4's input.");
  expect(stderr).toMatch(/\[3\/9\] \d+ min \d+ s left: Zero the power sensor/);
  expect(stdout).toMatch(/300 MHz +4\.6\d\d ± 0\.1\d\d/);
  expect(stdout).toMatch(/●[\s\S]*simulated instruments[\s\S]*assumes independent noise/);
  const traffic = readFileSync(join(cwd, "trace.jsonl"), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(traffic).toContainEqual(
    expect.objectContaining({ role: "vna", direction: "receive", text: expect.stringContaining("ZVA") }),
  );
  expect(traffic.some(({ role }) => role === "powerSensor")).toBe(true);
});

test("a dry run prints the steps, and neither connects nor stores", async () => {
  // Nothing listens on port 1, so a connection would fail.
  const instruments = {
    vna: { driver: "rs-vna", address: "TCPIP::127.0.0.1::1::SOCKET" },
    powerSensor: { driver: "rs-nrp-via-vna" },
  };
  const cwd = scratchFolder({ "bench.json": JSON.stringify({ instruments }) });
  const { status, stdout } = await command(["run", EXAMPLE, "--dry-run", "--bench", "bench.json"], { cwd });
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /1\. Calibrate the VNA[\s\S]*9\. Measure the amplifier's output noise[\s\S]*7 min 0 s for 7 reconnections/,
  );
  expect(readdirSync(cwd)).toEqual(["bench.json"]);
});

test("bad input is status 2 and one line, and leaves no store", async () => {
  const cwd = caseFolder("ifBandwith: 1 MHz\n");
  const { status, stdout, stderr } = await command(["run", "recipe.yaml", "--json"], { cwd });
  expect([status, stdout, stderr]).toEqual([
    2,
    "",
    'error: recipe.yaml, line 5: ifBandwith is not a known key. Did you mean "ifBandwidth"?\n',
  ]);
  expect(existsSync(join(cwd, ".noisewave"))).toBe(false);
  expect((await command(["run", "recipe.yaml", "--bnech", "virtual"], { cwd })).status).toBe(2);
});

test("a run can be written out, listed by tag, shown, budgeted, judged, compared and copied", async () => {
  const cwd = caseFolder("tags: { lot: A7 }\n");
  const run = await json(["run", "recipe.yaml", "--out", "out", "--tag", "serial=0042"], cwd);
  expect(JSON.parse(readFileSync(join(cwd, "out", "results.json"), "utf8"))).toEqual(run);
  const [head, first] = readFileSync(join(cwd, "out", "results.csv"), "utf8")
    .split(/\r?\n/)
    .map((line) => line.split(","));
  expect(Number(first[head.indexOf("nfDb")])).toBeCloseTo(TRUTH.nfDb[0], 3);

  const failed = await command(
    ["reanalyze", "last", "--set", "limits=[{column: nfDb, max: 1 dB}]", "--set", "tags.lot=007"],
    { cwd },
  );
  expect(failed.status).toBe(3);
  expect(failed.stdout).toMatch(/Verdict: FAIL[\s\S]*leave out the method's bias/);
  expect((await json(["runs", "--tag", "lot=A7", "--tag", "serial=0042"], cwd)).runs.map((each) => each.run)).toEqual([
    run.run,
  ]);
  expect((await json(["runs", "--tag", "lot=007"], cwd)).runs[0].parent).toBe(run.run);
  expect((await command(["budget", run.run], { cwd })).stdout).toMatch(
    /Influence.*\nNoise bandwidth[\s\S]*What would help most/,
  );
  expect((await command(["compare", run.run, "last"], { cwd })).stdout).toMatch(
    /The runs agree[\s\S]*leaves out its method's bias/,
  );

  await command(["copy", run.run, "--to", "other.db"], { cwd });
  expect(await json(["show", "last", "--store", "other.db"], cwd)).toEqual(run);
});

test("inspect tells a network from traces, and methods describes a method", async () => {
  expect(await json(["inspect", "dut.s4p"], CASE)).toMatchObject({
    ports: 4,
    frequencyHz: TRUTH.frequencyHz,
    referenceOhm: [50, 50, 50, 50],
    warnings: [],
  });
  expect((await command(["inspect", "outputs.csv"], { cwd: CASE })).stdout).toContain(
    "2 trace(s), 21 points from 100 MHz to 500 MHz",
  );
  expect((await command(["methods", "coupler-free"])).stdout).toMatch(
    /outputNoise +yes[\s\S]*receiverCalibration +power-sensor[\s\S]*cmrrDb/,
  );
});

test("text from a recipe cannot steer the terminal, and a store's password is not repeated", async () => {
  const cwd = caseFolder('tags: { lot: "\\e[2Jgone" }\n');
  const { stdout } = await command(["run", "recipe.yaml"], { cwd });
  expect(stdout).toContain("[2Jgone");
  expect(stdout).not.toContain("\u001b");
  for (const store of [
    "postgress://bench:secret@127.0.0.1/lab",
    "bench:secret@127.0.0.1/lab",
    "//bench:secret@127.0.0.1/lab",
  ]) {
    const { status, stderr } = await command(["runs", "--store", store], { cwd });
    expect([status, stderr.includes("secret")]).toEqual([2, false]);
  }
});

test("a mistyped option does not repeat a password", async () => {
  for (const url of ["postgres://bench:secret@127.0.0.1/lab", "postgres://127.0.0.1/lab?password=secret"]) {
    const { status, stderr } = await command(["runs", `--stor=${url}`]);
    expect([status, stderr.includes("secret"), stderr.includes("127.0.0.1/lab")]).toEqual([2, false, true]);
  }
});

test("a method's files stay within --out, and replace none that the run read", async () => {
  const cwd = caseFolder();
  const method = pathToFileURL(repository("packages", "method-coupler-free", "dist", "index.js"));
  const files = `() => ({ "../escaped.txt": "x", "dut.s4p": "x", "note.txt": "kept" })`;
  const plugin = `import base from "${method}"; export default { name: "writer", methods: [{ ...base.methods[0], name: "writer", files: ${files} }] };`;
  writeFileSync(join(cwd, "writer.mjs"), plugin);
  writeFileSync(
    join(cwd, "recipe.yaml"),
    readFileSync(join(CASE, "recipe.yaml"), "utf8").replace("coupler-free", "writer"),
  );
  const { status, stderr } = await command(["run", "recipe.yaml", "--plugin", "writer.mjs", "--out", "."], { cwd });
  expect([status, readFileSync(join(cwd, "note.txt"), "utf8")]).toEqual([0, "kept"]);
  expect(stderr).toMatch(/escaped.txt" is not written[\s\S]*dut.s4p is not written/);
  expect(readFileSync(join(cwd, "dut.s4p"))).toEqual(readFileSync(join(CASE, "dut.s4p")));
});
