// The time that intervals take, as ratios: beside NumPy, on two threads beside one, for ten times the points, and beside
// a release. All readings are simulated. Each analysis has a fresh process, and is timed from readings in memory to the
// complete result. The sides of a ratio take turns, and the median of each counts.
// usage, after a build: node benchmarks/monte-carlo.mjs [numpy|threads|points]... [--rounds 5] [--release BUILT_CLONE]
// PYTHON names the interpreter that has NumPy.
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { procedures } from "../packages/core/dist/index.js";
import { writeResampledCase } from "./resampled-case.mjs";
import { withLab } from "./scratch-lab.mjs";

const TRIALS = 1000;
const STATES = 15;
const COLUMNS = ["nfMinDb", "rnOhm", "gammaOptRe", "gammaOptIm"];

const recipeOf = (method, points) => ({
  method,
  sweep: { start: "2 GHz", stop: "3 GHz", points },
  ambient: "296.5 K",
  ifBandwidth: "5 MHz",
  uncertainty: "off",
  ...(method === "sourcepull" && { strategy: "swept", states: STATES, maxGamma: 0.8, outputMismatch: "coupled" }),
});

const TYPICAL_SIZES = Object.fromEntries(
  procedures.influences.flatMap(({ sizes }) => Object.entries(sizes).map(([name, { typical }]) => [name, typical])),
);

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: "string", default: "5" }, release: { type: "string" } },
});

const here = (name) => fileURLToPath(new URL(name, import.meta.url));

function child(program, args) {
  const env = {
    ...process.env,
    OMP_NUM_THREADS: "1",
    OPENBLAS_NUM_THREADS: "1",
    OPENBLAS_CORETYPE: undefined,
    OPENBLAS_L2_SIZE: undefined,
  };
  const { status, stdout, stderr } = spawnSync(program, args, { encoding: "utf8", env, maxBuffer: 2 ** 28 });
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

/** See timed-analysis.mjs. `alone` also keeps Node.js from compiling and collecting garbage on other cores. */
const noisewave = ({ alone = false, ...job }) =>
  child(process.execPath, [
    ...(alone ? ["--single-threaded"] : []),
    here("timed-analysis.mjs"),
    JSON.stringify({ root: here(".."), changes: { uncertainty: { trials: TRIALS } }, threads: 1, columns: [], ...job }),
  ]);

const byTime = (a, b) => a.wall - b.wall;

function medians(sides) {
  const rounds = Array.from({ length: Number(flags.rounds) }, () => sides.map((side) => side()));
  return sides.map((_, side) => rounds.map((round) => round[side]).sort(byTime)[rounds.length >> 1]);
}

const seconds = ({ wall, cpu }) => `${wall.toFixed(2)} s (${cpu.toFixed(2)} s of CPU)`;
const ratio = (a, b) => (a.wall / b.wall).toFixed(2);

function requireSame(ours, theirs) {
  for (const [c, name] of COLUMNS.entries()) {
    const gap = Math.max(...ours.values[c].map((value, p) => Math.abs(value - theirs.values[c][p])));
    const factor = ours.u95[c].reduce((sum, width, p) => sum + width / theirs.u95[c][p], 0) / ours.u95[c].length;
    // Two sets of 1,000 trials give half-widths that differ by about 4 %.
    if (!(gap < 1e-6 && Math.abs(factor - 1) < 0.15))
      throw new Error(`${name} differs: values by ${gap}, half-widths by a factor of ${factor}`);
  }
}

const plain = (_, value) => (value instanceof Float64Array ? [...value] : value);

/** Measures a source-pull, and gives the two sides' ways to analyse it. */
async function rivalsOn(lab, cwd, points) {
  const measuring = lab.run(recipeOf("sourcepull", points), { bench: "virtual" });
  const { run, readings } = await lab.show((await measuring.done).run.id);
  const byName = Object.fromEntries(
    readings.map(({ name, reading, origin }) => [
      name,
      { ...reading, connection: origin.connection, atSeconds: origin.benchSeconds - origin.seconds / 2 },
    ]),
  );
  const file = join(cwd, `readings-${points}.json`);
  const given = { ...byName, trials: TRIALS, states: STATES, ambientK: 296.5, accuracy: TYPICAL_SIZES };
  writeFileSync(file, JSON.stringify(given, plain));
  const python = process.env.PYTHON ?? "python3";
  return {
    points,
    ours: () => noisewave({ cwd, run: run.id, columns: COLUMNS, alone: true }),
    numpy: (style, batch) => ({ style, batch, ...child(python, [here("monte_carlo.py"), file, style, `${batch}`]) }),
  };
}

function race({ points, ours, numpy }, rivals) {
  const [own, ...others] = medians([ours, ...rivals.map((rival) => () => numpy(rival.style, rival.batch))]);
  console.log(`sourcepull, ${points} points, one thread: ${seconds(own)}`);
  for (const theirs of others) {
    requireSame(own, theirs);
    const { version, style, batch } = theirs;
    console.log(
      `  NumPy ${version}, ${style}, ${batch} trials a batch: ${seconds(theirs)}, ${ratio(theirs, own)} times as long`,
    );
  }
}

/** NumPy is tried in two styles and several batch sizes. The fastest then takes a longer sweep, with as many trials a batch and with a fifth. */
async function besideNumpy(lab, cwd) {
  const short = await rivalsOn(lab, cwd, 201);
  const rivals = Object.entries({ unrolled: [10, 20, 40, 100], linalg: [100] }).map(
    ([style, batches]) => batches.map((batch) => short.numpy(style, batch)).sort(byTime)[0],
  );
  race(short, rivals);
  const [{ style, batch }] = rivals.sort(byTime);
  race(await rivalsOn(lab, cwd, 1001), [
    { style, batch: batch / 5 },
    { style, batch },
  ]);
}

/** Measures in a process of its own, so that a release can have its own bench. */
const measured = (cwd, method, points, root = here("..")) => ({
  root,
  cwd,
  store: `${method}-${points}-${root === here("..") ? "own" : "release"}.db`,
  recipe: recipeOf(method, points),
  bench: "virtual",
});

function stored(job) {
  const { recipe, ...rest } = job;
  return { ...rest, run: noisewave(job).run };
}

function onTwoThreads(_, cwd) {
  for (const points of [1001, 21]) {
    const job = stored(measured(cwd, "sourcepull", points));
    const [one, two] = medians([1, 2].map((threads) => () => noisewave({ ...job, threads, columns: COLUMNS })));
    if (JSON.stringify(one.u95) !== JSON.stringify(two.u95)) throw new Error("The intervals depend on the threads");
    console.log(
      `sourcepull, ${points} points: ${seconds(one)} on one thread, with the values after ${one.valuesWall.toFixed(2)} s`,
    );
    console.log(`  on two: ${seconds(two)}, ${ratio(one, two)} times as fast`);
  }
}

function fromFiles(cwd, points) {
  const folder = join(cwd, `${points}`);
  mkdirSync(folder);
  writeResampledCase(folder, points, { trials: TRIALS });
  return { cwd: folder, recipe: "recipe.yaml" };
}

/** The memory is the whole process's, reading the files included. */
function forTenTimesThePoints(_, cwd) {
  const [small, large] = [4001, 40_001].map((points) => fromFiles(cwd, points));
  const [few, many, shared] = medians([small, large, { ...large, threads: 2 }].map((job) => () => noisewave(job)));
  console.log(`coupler-free from files, 4001 points, one thread: ${seconds(few)}, ${few.megabytes} MB`);
  console.log(`  40001 points: ${seconds(many)}, ${ratio(many, few)} times as long, ${many.megabytes} MB`);
  console.log(`  on two threads: ${seconds(shared)}, ${ratio(many, shared)} times as fast, ${shared.megabytes} MB`);
}

function besideRelease(_, cwd) {
  for (const method of ["sourcepull", "coupler-free"]) {
    const jobs = [undefined, resolve(flags.release)].map((root) => stored(measured(cwd, method, 201, root)));
    const [ours, theirs] = medians(jobs.map((job) => () => noisewave({ ...job, alone: true })));
    console.log(`${method}, 201 points, one thread: ${seconds(ours)}`);
    console.log(`  the release, with its fewer influences: ${seconds(theirs)}, ${ratio(theirs, ours)} times as long`);
  }
}

const PARTS = { numpy: besideNumpy, threads: onTwoThreads, points: forTenTimesThePoints };
if (flags.release) PARTS.release = besideRelease;
if (!(Number(flags.rounds) >= 1 && positionals.every((name) => Object.hasOwn(PARTS, name)))) {
  console.error(`--rounds is a number from 1, and the parts are ${Object.keys(PARTS).join(", ")}.`);
  process.exit(2);
}
console.log(`${TRIALS} trials. Medians of ${flags.rounds} rounds.`);
for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) await withLab(PARTS[name]);
