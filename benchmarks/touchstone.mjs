// Reads a simulated four-port file of 60,001 points and converts it to mixed mode, beside scikit-rf.
// Each run is a fresh process, timed from opening the file to the mixed-mode matrix, without imports.
// usage, after a build: node benchmarks/touchstone.mjs    (PYTHON names the interpreter that has scikit-rf)
import { spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { imaginary, readNetwork, real, toMixedMode } from "../packages/rf/dist/index.js";

const POINTS = 60_001;
const ROUNDS = 5;
const self = fileURLToPath(import.meta.url);

function readOnce(path) {
  const [start, cpuStart] = [performance.now(), process.cpuUsage()];
  const { network } = readNetwork(readFileSync(path), { name: path });
  const read = (performance.now() - start) / 1e3;
  const mixed = toMixedMode(network.s);
  const [wall, { user, system }] = [(performance.now() - start) / 1e3, process.cpuUsage(cpuStart)];
  const megabytes = (process.resourceUsage().maxRSS * 1024) / 1e6;
  const sdd21 = [real, imaginary].map((part) => part(mixed, 2, 0).reduce((sum, value) => sum + value));
  return { wall, cpu: (user + system) / 1e6, read, megabytes, sdd21 };
}

/** Ten digits a value and one matrix row a line, as analyzers write it. */
function writeFile(path, points) {
  let text = "! Simulated\n# Hz S RI R 50\n";
  for (let point = 0; point < points; point++) {
    text += 1e7 + point * 1e4;
    for (let index = 0; index < 32; index++) {
      text += ` ${(0.4 * Math.sin(index * index + point * 1e-4 * (index + 1))).toExponential(9)}`;
      if (index % 8 === 7) text += "\n";
    }
    if (text.length > 1e6 || point === points - 1) {
      appendFileSync(path, text);
      text = "";
    }
  }
  return path;
}

function run(command, ...args) {
  const done = spawnSync(command, args, { encoding: "utf8" });
  if (done.status !== 0) throw new Error(`${command}: ${done.error?.message ?? done.stderr.trim().split("\n").at(-1)}`);
  return JSON.parse(done.stdout.trim().split("\n").at(-1));
}

function summary(runs) {
  const median = (key) => runs.map((one) => one[key]).sort((a, b) => a - b)[runs.length >> 1];
  return { ...runs[0], ...Object.fromEntries(["wall", "cpu", "read", "megabytes"].map((key) => [key, median(key)])) };
}

function show(label, { wall, cpu, read, megabytes }) {
  const times = `${wall.toFixed(3)} s (reading ${read.toFixed(3)} s), CPU ${cpu.toFixed(3)} s`;
  console.log(`${label.padEnd(34)} ${times}, peak ${megabytes?.toFixed(0) ?? "?"} MB`);
}

function target(label, value, holds) {
  console.log(`${holds ? "ok  " : "MISS"} ${label}: ${value}`);
  if (!holds) process.exitCode = 1;
}

function compare(folder) {
  const small = writeFile(join(folder, "small.s4p"), POINTS);
  const large = writeFile(join(folder, "large.s4p"), 10 * POINTS);
  const runs = { small: [], large: [], peer: [] };
  let noPeer;
  for (let round = 0; round < ROUNDS; round++) {
    runs.small.push(run(process.execPath, self, small));
    runs.large.push(run(process.execPath, self, large));
    try {
      if (!noPeer) runs.peer.push(run(process.env.PYTHON ?? "python3", self.replace(/mjs$/, "py"), small));
    } catch (error) {
      noPeer = error.message;
    }
  }
  const size = (path) => `${(statSync(path).size / 1e6).toFixed(0)} MB`;
  const [ours, tenfold] = [summary(runs.small), summary(runs.large)];
  const ratio = (a, b) => `${(a.wall / b.wall).toFixed(1)} (CPU ${(a.cpu / b.cpu).toFixed(1)})`;
  console.log(`${cpus()[0].model}, Node ${process.version}, median of ${ROUNDS}`);
  show(`noisewave, ${size(small)}`, ours);
  show(`noisewave, ${size(large)}`, tenfold);
  if (noPeer) console.log(`scikit-rf was not compared: ${noPeer}`);
  else {
    const peer = summary(runs.peer);
    show(`scikit-rf ${peer.version}, ${size(small)}`, peer);
    const difference = Math.hypot(...ours.sdd21.map((value, part) => value - peer.sdd21[part]));
    target("the sum of Sdd21 is scikit-rf's, to 1e-6", difference.toExponential(1), difference < 1e-6);
    target("at least 4 times as fast as scikit-rf", ratio(peer, ours), peer.wall >= 4 * ours.wall);
  }
  target("under 250 MB", ours.megabytes.toFixed(0), ours.megabytes < 250);
  target("ten times the points, at most 12 times the time", ratio(tenfold, ours), tenfold.wall <= 12 * ours.wall);
}

if (process.argv[2]) console.log(JSON.stringify(readOnce(process.argv[2])));
else {
  const folder = mkdtempSync(join(tmpdir(), "noisewave-touchstone-"));
  try {
    compare(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
