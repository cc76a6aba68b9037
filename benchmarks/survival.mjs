// Kills a source-pull on the virtual bench at random moments, the bench with it, and runs one under each injected fault.
// Every run must end within the scatter of an undisturbed one, with no finished reading lost or measured twice.
// usage, after a build: node benchmarks/survival.mjs [--kills 50] [--seed 1]
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { runJson } from "../apps/runner/dist/index.js";
import { withLab } from "./scratch-lab.mjs";

const BIN = fileURLToPath(new URL("../apps/runner/bin/noisewave.js", import.meta.url));
const COLUMNS = ["nfMinDb", "rnOhm", "gammaOptRe", "gammaOptIm"];
const RECIPE = {
  method: "sourcepull",
  sweep: { start: "2 GHz", stop: "3 GHz", points: 6 },
  ambient: "296.5 K",
  ifBandwidth: "5 MHz",
  strategy: "swept",
  states: 15,
  maxGamma: 0.8,
  // Only what differs from run to run, so that the half-widths are the scatter.
  uncertainty: {
    sourcePower: "0 dB",
    receiverPower: "0 dB",
    noiseBandwidth: "0 %",
    reflection: 0,
    traceNoise: 0,
    transmission: "0 dB",
    transmissionPhase: "0 deg",
    ambient: "0 K",
    connectors: "0 dB",
    linearity: "0 dB",
    drift: "0 dB",
    compression: "0 dB",
  },
  match: { loads: 0 },
};
/** Two runs differ by √2 standard deviations, and a half-width is 1.96: this is five standard deviations of the difference. */
const WITHIN = (5 * Math.SQRT2) / 1.96;

const ON_THE_WIRE = [
  "time-out",
  "dropped-connection",
  "split-reply",
  "delayed-reply",
  "stale-answer",
  "instrument-error",
];
export const FAULTS = [
  ...[...ON_THE_WIRE, "overload", "missing-value"].map((kind) => ({ kind, instrument: "vna", at: 66 })),
  ...ON_THE_WIRE.map((kind) => ({ kind, instrument: "tuner", at: 50 })),
  ...[...ON_THE_WIRE, "missing-value"].map((kind) => ({ kind, instrument: "powerSensor", at: 3 })),
];

/** A run with these faults: its JSON, its readings' names, and how many steps were repeated. */
export const runUnder = (faults = []) =>
  withLab(async (lab) => {
    const handle = lab.run(RECIPE, { bench: { virtual: { faults, ...(faults.length > 0 && { timeout: "3 s" }) } } });
    const events = [];
    handle.events.subscribe((event) => events.push(event));
    const json = runJson(await handle.done);
    const of = (type) => events.filter((event) => event.type === type);
    return { json, names: of("reading").map(({ name }) => name), retries: of("retry").length };
  });

/** The largest difference from the undisturbed run, in half-widths of its scatter. */
export function distanceFrom(undisturbed, { json: { results }, names }) {
  assert.deepEqual(names, undisturbed.names, "each reading once, in order");
  const calm = undisturbed.json.results;
  const distance = Math.max(
    ...COLUMNS.flatMap((name) =>
      calm[name].map((value, p) => Math.abs((results[name][p] ?? Number.NaN) - value) / calm[`${name}U95`][p]),
    ),
  );
  assert.ok(distance < WITHIN, `${distance} half-widths from the undisturbed run`);
  return distance;
}

/** Starts the command, and kills it some milliseconds after its `steps`th step has begun. It gives the steps that began. */
function liveUntil(args, cwd, steps, milliseconds) {
  const child = spawn(process.execPath, [BIN, ...args, "--json"], {
    cwd,
    stdio: ["ignore", "ignore", "pipe"],
    env: { ...process.env, NOISEWAVE_STORE: "" },
  });
  let [log, timer] = ["", undefined];
  const begun = () => log.match(/^ {2}\[\d+\/\d+\]/gm)?.length ?? 0;
  child.stderr.setEncoding("utf8").on("data", (text) => {
    log += text;
    if (begun() >= steps) timer ??= setTimeout(() => child.kill("SIGKILL"), milliseconds);
  });
  return new Promise((resolve) =>
    child.on("close", (status) => resolve({ killed: child.killed && status !== 0, status, log, begun: begun() })),
  ).finally(() => clearTimeout(timer));
}

/** One run that is killed up to `most` times and resumed until done. `random` gives numbers from 0 to 1. */
export const runKilled = (most, longestLife, random) =>
  withLab(async (lab, cwd) => {
    writeFileSync(join(cwd, "recipe.json"), JSON.stringify(RECIPE));
    let [kills, stored] = [0, []];
    for (let args = ["run", "recipe.json", "--bench", "virtual"]; ; args = ["resume"]) {
      const steps = kills < most ? 1 + Math.floor(random() * longestLife) : Number.POSITIVE_INFINITY;
      const life = await liveUntil(args, cwd, steps, random() * 40);
      assert.ok(life.killed || life.status === 0, life.log);
      const bundle = await lab.show("last");
      const measured = bundle.readings.filter(({ origin }) => origin.source === "bench");
      assert.deepEqual(measured.slice(0, stored.length), stored, "earlier readings are kept as they were");
      // A step that was followed by another had finished, and one that began without adding a reading was a repeat.
      const added = measured.length - stored.length;
      assert.ok(
        added === life.begun || (life.killed && added === life.begun - 1),
        `${life.begun} steps began, and ${added} readings were added`,
      );
      stored = measured;
      if (life.killed) kills++;
      if (bundle.run.status === "done") return { json: runJson(bundle), names: stored.map(({ name }) => name), kills };
    }
  });

/** Park and Miller's generator. */
export function seeded(seed) {
  let state = 48_271 * seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { values } = parseArgs({
    options: { kills: { type: "string", default: "50" }, seed: { type: "string", default: "1" } },
  });
  const [undisturbed, random] = [await runUnder(), seeded(Number(values.seed))];
  const report = (what, run) =>
    console.log(
      `${what}: ${run.names.length} readings, ${distanceFrom(undisturbed, run).toFixed(2)} half-widths of scatter from the undisturbed run`,
    );
  for (let left = Number(values.kills); left > 0; ) {
    const run = await runKilled(left, 15, random);
    report(`killed ${run.kills} times`, run);
    left -= run.kills;
  }
  for (const fault of FAULTS) {
    const run = await runUnder([fault]);
    // A split or a late reply is still the right one. Any other fault must have struck, and been noticed.
    assert.ok(run.retries > 0 || /^(split|delayed)/.test(fault.kind), `${fault.kind} went unnoticed`);
    report(`${fault.kind} of the ${fault.instrument}, ${run.retries} step(s) repeated`, run);
  }
}
