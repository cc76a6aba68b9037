// 1,000 Monte Carlo trials of a simulated source-pull with 15 states and 201 points, beside the same in NumPy.
// Each side is a fresh process with one thread, timed from readings in memory to intervals. NumPy is tried in two styles and
// several batch sizes, and the fastest of each style counts. The two sides' results are compared.
// usage, after a build: node benchmarks/monte-carlo.mjs    (PYTHON names the interpreter that has NumPy)
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { openLab } from "../apps/runner/dist/index.js";
import { DEFAULT_ACCURACY } from "../packages/core/dist/index.js";
import { withLab } from "./scratch-lab.mjs";

const [TRIALS, STATES, ROUNDS] = [1000, 15, 5];
const COLUMNS = ["nfMinDb", "rnOhm", "gammaOptRe", "gammaOptIm"];
const RECIPE = {
  method: "sourcepull",
  sweep: { start: "2 GHz", stop: "3 GHz", points: 201 },
  ambient: "296.5 K",
  ifBandwidth: "5 MHz",
  strategy: "swept",
  states: STATES,
  maxGamma: 0.8,
  outputMismatch: "coupled",
  uncertainty: "off",
};

/** The NumPy side draws the errors of `DEFAULT_ACCURACY`, so the others are stated as zero. */
const CHANGES = {
  match: { source: 0, receiver: 0, loads: 0 },
  uncertainty: { trials: TRIALS, linearity: "0 dB", drift: "0 dB", compression: "0 dB", backNoise: 0 },
};

const plain = (_, value) => (value instanceof Float64Array ? [...value] : value);

/** From the start of the final analysis to its end, which is when a run from stored readings is first written. */
async function analyseOnce(cwd, run) {
  const lab = openLab({ cwd });
  const handle = lab.reanalyze(run, CHANGES);
  const marks = {};
  handle.events.subscribe(({ type }) => {
    const { user, system } = process.cpuUsage();
    marks[type] = { wall: performance.now() / 1e3, cpu: (user + system) / 1e6 };
  });
  const { columns } = (await handle.done).result;
  await lab.close();
  const [wall, cpu] = ["wall", "cpu"].map((clock) => marks.started[clock] - marks.analysing[clock]);
  return {
    wall,
    cpu,
    values: COLUMNS.map((name) => columns[name].values),
    u95: COLUMNS.map((name) => columns[name].u95),
  };
}

function child(program, args) {
  const env = {
    ...process.env,
    OMP_NUM_THREADS: "1",
    OPENBLAS_NUM_THREADS: "1",
    OPENBLAS_CORETYPE: undefined,
    OPENBLAS_L2_SIZE: undefined,
  };
  const { status, stdout, stderr } = spawnSync(program, args, { encoding: "utf8", env });
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

const byTime = (a, b) => a.wall - b.wall;

function requireSame(ours, theirs) {
  for (const [c, name] of COLUMNS.entries()) {
    const gap = Math.max(...ours.values[c].map((value, p) => Math.abs(value - theirs.values[c][p])));
    const ratio = ours.u95[c].reduce((sum, width, p) => sum + width / theirs.u95[c][p], 0) / ours.u95[c].length;
    // Two sets of 1,000 trials give half-widths that differ by about 4 %.
    if (!(gap < 1e-6 && Math.abs(ratio - 1) < 0.15))
      throw new Error(`${name} differs: values by ${gap}, half-widths by a factor of ${ratio}`);
  }
}

async function compare(lab, cwd) {
  const { run, readings } = await lab.show((await lab.run(RECIPE, { bench: "virtual" }).done).run.id);
  const byName = Object.fromEntries(
    readings.map(({ name, reading, origin }) => [name, { ...reading, connection: origin.connection }]),
  );
  const file = join(cwd, "readings.json");
  writeFileSync(
    file,
    JSON.stringify({ ...byName, trials: TRIALS, states: STATES, ambientK: 296.5, accuracy: DEFAULT_ACCURACY }, plain),
  );

  const script = fileURLToPath(new URL("monte_carlo.py", import.meta.url));
  const numpy = (style, batch) => ({
    style,
    batch,
    ...child(process.env.PYTHON ?? "python3", [script, file, style, `${batch}`]),
  });
  const rivals = ["linalg", "unrolled"].map(
    (style) => [25, 100, 1000].map((batch) => numpy(style, batch)).sort(byTime)[0],
  );
  const rounds = Array.from({ length: ROUNDS }, () => [
    child(process.execPath, ["--single-threaded", fileURLToPath(import.meta.url), cwd, run.id]),
    ...rivals.map(({ style, batch }) => numpy(style, batch)),
  ]);
  const [ours, ...others] = rounds[0].map((_, side) => rounds.map((round) => round[side]).sort(byTime)[ROUNDS >> 1]);
  console.log(
    `Median of ${ROUNDS} rounds, taken in turn. noisewave: ${ours.wall.toFixed(2)} s, ${ours.cpu.toFixed(2)} s of CPU`,
  );
  for (const theirs of others) {
    requireSame(ours, theirs);
    const { version, style, batch, wall, cpu } = theirs;
    console.log(
      `NumPy ${version}, ${style}, ${batch} trials a batch: ${wall.toFixed(2)} s, ${cpu.toFixed(2)} s of CPU, ${(wall / ours.wall).toFixed(2)} times as long`,
    );
  }
}

if (process.argv[2]) console.log(JSON.stringify(await analyseOnce(process.argv[2], process.argv[3]), plain));
else await withLab(compare);
