// Runs on the virtual bench against ngspice's figures, for the benchmarks and their small versions in test/.
import { readFileSync } from "node:fs";

const UHF = { start: "100 MHz", stop: "500 MHz", points: 3 };
const S_BAND = { start: "2 GHz", stop: "3 GHz", points: 3 };
const NOISE_PARAMETERS = ["nfMinDb", "rnOhm", "gammaOptRe", "gammaOptIm"];
/** Seven states keep a run short. */
const PULL = { strategy: "swept", states: 7 };

function runOf(method, dut, keys = {}) {
  const sweep = dut.startsWith("uhf") ? UHF : S_BAND;
  const columns = method.startsWith("sourcepull") ? NOISE_PARAMETERS : ["nfDb"];
  return { dut, columns, recipe: { method, sweep, ambient: "296.5 K", ...keys } };
}

const CORRELATION = runOf("correlation", "uhf-noisy-tail");
/** An inferred correlation has a bias of its own, which no interval includes. */
const SOURCEPULL = runOf("sourcepull", "s-band", { ...PULL, correlation: "measured" });

/** Recipes that say nothing of the bench's errors, so that the intervals rest on the typical values. */
export const COVERAGE_RUNS = [
  runOf("coupler", "uhf-noisy-tail"),
  runOf("coupler", "s-band"),
  CORRELATION,
  runOf("y-factor", "uhf-two-port"),
  runOf("y-factor", "s-band-two-port"),
  runOf("cold-source", "uhf-two-port"),
  runOf("cold-source", "s-band-two-port"),
  SOURCEPULL,
  runOf("sourcepull-two-port", "s-band-two-port", PULL),
];

const atLength = (run, targetDb) => ({
  ...run,
  targetDb,
  recipe: { ...run.recipe, ifBandwidth: "5 MHz", detectorTime: "50 ms", uncertainty: "off" },
});

/** With the 250,000 samples a reading of the thesis's bench. The target is for the mean error of the first column. */
export const ACCURACY_RUNS = {
  correlation: atLength(CORRELATION, 0.02),
  sourcepull: atLength(SOURCEPULL, 0.03),
};

function tableOf(name) {
  const text = readFileSync(new URL(`../reference/amplifiers/${name}.csv`, import.meta.url), "utf8");
  const [head, ...rows] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return (column, hertz) => Number(rows.find((row) => Math.abs(row[0] - hertz) < 1)[head.indexOf(column)]);
}

/** ngspice's value of a result's column. The table of the noise matrix has c13ReK as c13_re, in units of 290 K. */
export function truthTable(dut) {
  const figures = tableOf(`${dut}.truth`);
  const matrix = tableOf(`${dut}.noise`);
  return (column, hertz) => {
    const [, entry, part] = /^(c\d\d)(Re|Im)?K$/.exec(column) ?? [];
    return entry ? 290 * matrix(part ? `${entry}_${part.toLowerCase()}` : entry, hertz) : figures(column, hertz);
  };
}

/**
 * One run for each seed from `first` on. Each column gets every point's error and 95 % half-width, which are NaN where
 * the point is null or its run failed. `reanalysed` holds the same as the lab `beside` finds it from those readings.
 */
export async function runSeeds(lab, { dut, columns, recipe }, { seeds, first = 1, errors, beside }) {
  const truth = truthTable(dut);
  const noPoints = () => Object.fromEntries(columns.map((column) => [column, []]));
  const found = { points: noPoints(), reanalysed: noPoints(), failures: [] };
  function collect(points, seed, outcome) {
    for (const column of columns) {
      const { values, u95 } = outcome?.result.columns[column] ?? {};
      for (let p = 0; p < recipe.sweep.points; p++) {
        const error = values ? values[p] - truth(column, outcome.result.frequencyHz[p]) : Number.NaN;
        points[column].push({ seed, error, u95: u95?.[p] ?? Number.NaN });
      }
    }
  }
  for (let seed = first; seed < first + seeds; seed++) {
    const outcome = await lab.run(recipe, { bench: { virtual: { dut, seed, errors } } }).done.catch((error) => {
      found.failures.push(`seed ${seed}: ${error.message}`);
    });
    collect(found.points, seed, outcome);
    if (beside) collect(found.reanalysed, seed, outcome && (await beside.reanalyze(outcome.run.id).done));
  }
  return found;
}

const mean = (values) => values.reduce((sum, x) => sum + x, 0) / values.length;

/** The mean over the seeds and its standard error. The points of one seed share errors, so each seed counts once. */
function overSeeds(points, value) {
  const bySeed = new Map();
  for (const point of points) bySeed.set(point.seed, [...(bySeed.get(point.seed) ?? []), value(point)]);
  const means = [...bySeed.values()].map(mean);
  const centre = mean(means);
  return [centre, Math.sqrt(mean(means.map((x) => (x - centre) ** 2)) / (means.length - 1))];
}

/** A point with no value or no interval counts as one that missed the truth. */
export function coverageOf(points) {
  const whole = points.filter(({ error, u95 }) => Number.isFinite(error + u95));
  const [share, standardError] = overSeeds(points, ({ error, u95 }) => Number(Math.abs(error) <= u95));
  const medianU95 = whole.map(({ u95 }) => u95).sort((a, b) => a - b)[whole.length >> 1];
  return { share, standardError, medianU95, empty: points.length - whole.length };
}

export function accuracyOf(points) {
  const whole = points.filter(({ error }) => Number.isFinite(error));
  const [meanError, standardError] = overSeeds(whole, ({ error }) => error);
  return {
    meanError,
    standardError,
    meanAbsolute: mean(whole.map(({ error }) => Math.abs(error))),
    rms: Math.sqrt(mean(whole.map(({ error }) => error ** 2))),
    empty: points.length - whole.length,
  };
}
