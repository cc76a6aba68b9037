import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { openLab } from "../../apps/runner/dist/index.js";
import { procedures } from "../../packages/core/dist/index.js";
import { AMBIENT_K, measured, STATES } from "./jobs.mjs";
import { against, child, here, inTurns, noisewave, ratio, seconds, TRIALS } from "./timing.mjs";

const NOISE_PARAMETERS = ["nfMinDb", "rnOhm", "gammaOptRe", "gammaOptIm"];
const LEAST_RATIO = 1.25;
/** The trials a batch to try, by points and style. */
const BATCHES = {
  201: { unrolled: [20, 50, 100, 200], linalg: [100] },
  1001: { unrolled: [10, 20, 40] },
  4001: { unrolled: [5, 10] },
};

/** One thread, and a C library that keeps freed memory for the next array. */
const VARIABLES = {
  OMP_NUM_THREADS: "1",
  OPENBLAS_NUM_THREADS: "1",
  OPENBLAS_CORETYPE: undefined,
  OPENBLAS_L2_SIZE: undefined,
  MALLOC_TRIM_THRESHOLD_: `${2 ** 30}`,
  MALLOC_MMAP_THRESHOLD_: `${2 ** 25}`,
};

const TYPICAL_SIZES = Object.fromEntries(
  procedures.influences.flatMap(({ sizes }) => Object.entries(sizes).map(([name, { typical }]) => [name, typical])),
);

function requireSame(ours, theirs) {
  for (const [c, name] of NOISE_PARAMETERS.entries()) {
    const gap = Math.max(...ours.values[c].map((value, p) => Math.abs(value - theirs.values[c][p])));
    const factor = ours.u95[c].reduce((sum, width, p) => sum + width / theirs.u95[c][p], 0) / ours.u95[c].length;
    // Two sets of 1,000 trials give half-widths that differ by about 4 %.
    if (!(gap < 1e-6 && Math.abs(factor - 1) < 0.15))
      throw new Error(`${name} differs: values by ${gap}, half-widths by a factor of ${factor}`);
  }
}

const plain = (_, value) => (value instanceof Float64Array ? [...value] : value);

/** The two sides' ways to analyse one source-pull. */
async function rivalsOn(cwd, points) {
  const job = measured(cwd, "sourcepull", points);
  const lab = openLab({ cwd, store: job.store });
  const { readings } = await lab.show(job.run).finally(() => lab.close());
  const byName = Object.fromEntries(
    readings.map(({ name, reading, origin }) => [
      name,
      { ...reading, connection: origin.connection, atSeconds: origin.benchSeconds - origin.seconds / 2 },
    ]),
  );
  const file = join(cwd, `readings-${points}.json`);
  const given = { ...byName, trials: TRIALS, states: STATES, ambientK: AMBIENT_K, accuracy: TYPICAL_SIZES };
  writeFileSync(file, JSON.stringify(given, plain));
  const python = process.env.PYTHON ?? "python3";
  return {
    ours: () => noisewave({ ...job, columns: NOISE_PARAMETERS, alone: true }),
    numpy: (style, batch) => ({
      style,
      batch,
      ...child(python, [here("monte_carlo.py"), file, style, `${batch}`], VARIABLES),
    }),
  };
}

/** Each of NumPy's styles takes part with the batch at which it was fastest. */
export async function besideNumpy({ cwd, rounds }) {
  for (const [points, styles] of Object.entries(BATCHES)) {
    const { ours, numpy } = await rivalsOn(cwd, Number(points));
    const rivals = Object.entries(styles).map(([style, batches]) => {
      const [{ batch }] = batches.map((each) => numpy(style, each)).sort((a, b) => a.wall - b.wall);
      return () => numpy(style, batch);
    });
    const [own, ...others] = inTurns(rounds, [ours, ...rivals]);
    console.log(
      `sourcepull, ${points} points, one thread: ${seconds(own)}, with the values after ${seconds(own, "valuesWall")}`,
    );
    for (const theirs of others) {
      requireSame(own[0], theirs[0]);
      const [{ version, style, batch }] = theirs;
      const slower = against(ratio(theirs, own), { least: LEAST_RATIO });
      console.log(
        `  NumPy ${version}, ${style}, ${batch} trials a batch: ${seconds(theirs)}; its time over ours ${slower}`,
      );
    }
  }
}
