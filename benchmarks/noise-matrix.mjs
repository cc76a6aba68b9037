// noise-matrix on the virtual bench against ngspice's matrix of uhf-noisy-tail, at 5 MHz and 50 ms. After a build:
// node benchmarks/noise-matrix.mjs [--seeds 5] [--sources switch]       errors without systematics, and the round trip
// node benchmarks/noise-matrix.mjs --coverage [--seeds 200]             how often the intervals hold, with `errors: realistic`
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { withLab } from "./scratch-lab.mjs";
import { accuracyOf, coverageOf, runSeeds } from "./simulated-runs.mjs";

const DUT = "uhf-noisy-tail";
const TARGETS = { entryK: 5, figureDb: 0.02, coverage: [0.93, 0.98] };

const { values } = parseArgs({
  options: {
    seeds: { type: "string" },
    sources: { type: "string", default: "terminations" },
    coverage: { type: "boolean", default: false },
  },
});
const seeds = Number(values.seeds ?? (values.coverage ? 200 : 5));

const entriesOf = (places) =>
  places.flatMap((place) => (place[0] === place[1] ? [`c${place}K`] : [`c${place}ReK`, `c${place}ImK`]));
const INPUT_ENTRIES = entriesOf(["11", "12", "13", "14", "22", "23", "24"]);
const OUTPUT_ENTRIES = entriesOf(["33", "34", "44"]);
const FIGURES = ["nfDb", "nfMinDb", "rnOhm", "gammaOptRe", "gammaOptIm"];
const columns = [...INPUT_ENTRIES, ...OUTPUT_ENTRIES, ...FIGURES];

const settings = (points) => ({
  sweep: { start: "100 MHz", stop: "500 MHz", points },
  ambient: "296.5 K",
  ifBandwidth: "5 MHz",
  detectorTime: "50 ms",
  uncertainty: "off",
});
const matrixRecipe = (points) => ({ method: "noise-matrix", sources: values.sources, ...settings(points) });

function report(text, met = true) {
  console.log(`${text}${met ? "" : "  (MISSES ITS TARGET)"}`);
  if (!met) process.exitCode = 1;
}

async function pointsOf(lab, recipe, errors) {
  const { points, failures } = await runSeeds(lab, { dut: DUT, columns, recipe }, { seeds, errors });
  if (failures.length > 0) throw new Error(failures[0]);
  return points;
}

async function accuracy(lab) {
  const points = await pointsOf(lab, matrixRecipe(41), "none");
  for (const column of columns) {
    const { rms, empty } = accuracyOf(points[column]);
    const most = column === "nfDb" ? TARGETS.figureDb : INPUT_ENTRIES.includes(column) ? TARGETS.entryK : undefined;
    report(`${column}: ${rms.toPrecision(2)} rms, ${empty} empty`, most === undefined || (rms <= most && empty === 0));
  }
}

/** The written files as the virtual bench's amplifier, measured with `coupler`. */
async function roundTrip(lab) {
  const { result, run } = await lab.run(matrixRecipe(41), { bench: { virtual: { dut: DUT } } }).done;
  console.log(`bench time: ${(run.benchSeconds / 60).toFixed(1)} min`);
  const folder = mkdtempSync(join(tmpdir(), "noisewave-matrix-"));
  try {
    const [s, noise] = Object.entries(result.files).map(([name, text]) => {
      writeFileSync(join(folder, name), text);
      return join(folder, name);
    });
    const bench = { virtual: { dut: { s, noise }, seed: 2 } };
    const again = (await lab.run({ method: "coupler", ...settings(41) }, { bench }).done).result;
    const errors = Array.from(again.columns.nfDb.values, (db, p) => ({ error: db - result.columns.nfDb.values[p] }));
    const { rms, empty } = accuracyOf(errors);
    report(`coupler on the written files: ${rms.toPrecision(2)} dB rms off`, rms <= TARGETS.figureDb && empty === 0);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function coverage(lab) {
  const points = await pointsOf(lab, { ...matrixRecipe(3), uncertainty: { trials: 400 } }, "realistic");
  const pooled = { "all entries": [...INPUT_ENTRIES, ...OUTPUT_ENTRIES].flatMap((column) => points[column]) };
  for (const [name, all] of Object.entries({ ...points, ...pooled })) {
    const { share, standardError, medianU95, empty } = coverageOf(all);
    report(
      `${name}: ${(100 * share).toFixed(1)} ± ${(100 * standardError).toFixed(1)} %, ${empty} empty, ` +
        `median half-width ${medianU95.toPrecision(2)}, rms error ${accuracyOf(all).rms.toPrecision(2)}`,
      share >= TARGETS.coverage[0] && share <= TARGETS.coverage[1],
    );
  }
}

await withLab(async (lab) => {
  for (const part of values.coverage ? [coverage] : [accuracy, roundTrip]) await part(lab);
});
