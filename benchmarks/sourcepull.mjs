// `swept` and `sources: switch` against the thesis's procedure, on the virtual bench with s-band. All get the same seeds and
// calibration, and both tuners the same choice of positions and order of moves:
// node benchmarks/sourcepull.mjs [--seeds 30] [--time-seeds 1] [--errors none|typical|realistic]
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { accuracyOf, runSeeds } from "./simulated-runs.mjs";

const COLUMNS = ["nfMinDb", "rnOhm", "gammaOptRe", "gammaOptIm"];
const PROCEDURES = {
  thesis: { strategy: "per-frequency", maxGamma: 0.35, cascade: "measured", fit: "lane" },
  swept: { strategy: "swept", maxGamma: 0.8 },
  switch: { sources: "switch" },
};

const recipeOf = (procedure, points) => ({
  method: "sourcepull",
  sweep: { start: "2 GHz", stop: "3 GHz", points },
  ambient: "296.5 K",
  ifBandwidth: "5 MHz",
  detectorTime: "50 ms",
  states: 15,
  uncertainty: "off",
  ...PROCEDURES[procedure],
});

const mean = (values) => values.reduce((sum, x) => sum + x, 0) / values.length;

/** Seconds of instrument time. `measuring` is every move and sweep but the characterisation's, calibrations included. */
export async function timeOf(lab, procedure, points, seeds) {
  const time = { measuring: 0, reconnections: 0, characterisation: 0, total: 0 };
  for (let seed = 1; seed <= seeds; seed++) {
    const { run } = await lab.run(recipeOf(procedure, points), { bench: { virtual: { dut: "s-band", seed } } }).done;
    for (const { name, origin } of (await lab.show(run.id)).readings) {
      time[name.startsWith("tunerCharacterisation") ? "characterisation" : "measuring"] +=
        (origin.seconds ?? 0) / seeds;
      time.reconnections += (origin.wiringSeconds ?? 0) / seeds;
    }
    time.total += run.benchSeconds / seeds;
  }
  return time;
}

/** The variance over the seeds at each frequency, averaged over the frequencies. */
function pooledVariance(all, points) {
  const variances = Array.from({ length: points }, (_, p) => {
    const errors = all.filter(({ error }, i) => i % points === p && Number.isFinite(error)).map(({ error }) => error);
    const centre = mean(errors);
    return (mean(errors.map((error) => (error - centre) ** 2)) * errors.length) / (errors.length - 1);
  });
  return mean(variances);
}

/** Standard deviations, that of Γopt as a distance in the plane, and mean errors against ngspice. */
export async function scatterOf(lab, procedure, points, seeds, errors = "none") {
  const setup = { dut: "s-band", columns: COLUMNS, recipe: recipeOf(procedure, points) };
  const runs = await runSeeds(lab, setup, { seeds, errors });
  if (runs.failures.length > 0) throw new Error(runs.failures.join("\n"));
  const [nfMin, rn, re, im] = COLUMNS.map((column) => pooledVariance(runs.points[column], points));
  return {
    scatter: { nfMinDb: Math.sqrt(nfMin), rnOhm: Math.sqrt(rn), gammaOpt: Math.sqrt(re + im) },
    bias: Object.fromEntries(COLUMNS.map((column) => [column, accuracyOf(runs.points[column]).meanError])),
    empty: accuracyOf(runs.points.nfMinDb).empty,
  };
}

const NAMES = Object.keys(PROCEDURES);
const figure = (value) => String(Number(value.toPrecision(3))).padStart(8);

/** `figures` has an object for each procedure. With `ratios`, each is also given as a share of the thesis's. */
function report(title, figures, ratios = true) {
  console.log(`\n${title}`);
  for (const [key, ofThesis] of Object.entries(figures.thesis)) {
    const cells = NAMES.map((name) => {
      const value = figures[name][key];
      const share = ratios && name !== "thesis" && value > 0 ? ` (1/${(ofThesis / value).toFixed(1)})` : "";
      return `${name} ${figure(value)}${share}`.padEnd(name === "thesis" ? 16 : 27);
    });
    console.log(`  ${key.padEnd(17)} ${cells.join(" ")}`.trimEnd());
  }
}

function judge(what, ratio, least) {
  console.log(`  ${what}: 1/${ratio.toFixed(2)}, target 1/${least}: ${ratio >= least ? "met" : "MISSED"}`);
  if (ratio < least) process.exitCode = 1;
}

async function main() {
  const text = (value) => ({ type: "string", default: value });
  const { values } = parseArgs({ options: { seeds: text("30"), "time-seeds": text("1"), errors: text("none") } });
  const [seeds, timeSeeds] = [Number(values.seeds), Number(values["time-seeds"])];
  if (!(Number.isInteger(seeds) && seeds > 1 && Number.isInteger(timeSeeds) && timeSeeds >= 0)) {
    console.error("--seeds is a whole number from 2, and --time-seeds one from 0, which skips the 201 frequencies.");
    process.exit(2);
  }
  const { withLab } = await import("./scratch-lab.mjs");
  await withLab(async (lab) => {
    async function each(measure) {
      const figures = {};
      for (const name of NAMES) figures[name] = await measure(name);
      return figures;
    }
    const runs = await each((name) => scatterOf(lab, name, 6, seeds, values.errors));
    const scatter = await each((name) => runs[name].scatter);
    const empty = NAMES.map((name) => runs[name].empty).join(", ");
    report(`Scatter at 6 frequencies: ${seeds} seeds, errors: ${values.errors}, points empty: ${empty}`, scatter);
    for (const key of ["rnOhm", "gammaOpt"])
      judge(`${key} of swept over the thesis's`, scatter.thesis[key] / scatter.swept[key], 3);
    judge("rnOhm of switch over swept's", scatter.swept.rnOhm / scatter.switch.rnOhm, 1);
    report("Mean error against truth.csv", await each((name) => runs[name].bias), false);
    report("Bench time at 6 frequencies, in seconds", await each((name) => timeOf(lab, name, 6, 1)));
    if (timeSeeds === 0) return;
    const times = await each((name) => timeOf(lab, name, 201, timeSeeds));
    report(`Bench time at 201 frequencies, in seconds: the mean of ${timeSeeds} run(s)`, times);
    judge("Measuring time of swept over the thesis's", times.thesis.measuring / times.swept.measuring, 100);
    judge("Whole bench time of switch over the thesis's", times.thesis.total / times.switch.total, 120);
  });
}

if (process.argv[1] && import.meta.url === pathToFileURL(process.argv[1]).href) await main();
