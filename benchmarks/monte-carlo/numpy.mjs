import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { procedures } from "../../packages/core/dist/index.js";
import {
  against,
  child,
  here,
  inTurns,
  NOISE_PARAMETERS,
  noisewave,
  ratio,
  recipeOf,
  STATES,
  seconds,
  TRIALS,
} from "./timing.mjs";

const LEAST_RATIO = 1.25;
/** The trials a batch to try, by points and style. */
const BATCHES = { 201: { unrolled: [20, 50, 100, 200], linalg: [100] }, 1001: { unrolled: [10, 20, 40] } };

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
    ours: () => noisewave({ cwd, run: run.id, columns: NOISE_PARAMETERS, alone: true }),
    numpy: (style, batch) => ({
      style,
      batch,
      ...child(python, [here("monte_carlo.py"), file, style, `${batch}`], VARIABLES),
    }),
  };
}

/** Each of NumPy's styles takes part with the batch at which it was fastest. */
export async function besideNumpy({ lab, cwd, rounds }) {
  for (const [points, styles] of Object.entries(BATCHES)) {
    const { ours, numpy } = await rivalsOn(lab, cwd, Number(points));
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
