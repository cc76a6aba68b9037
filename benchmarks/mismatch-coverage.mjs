// How well the intervals fit exact readings at random phases, from files with a stated `match`:
// node benchmarks/mismatch-coverage.mjs [--points 400] [--verbose]
import { parseArgs } from "node:util";
import { fitOf, recipeFor, SETUPS, writeMismatchedReadings } from "./mismatched-readings.mjs";
import { withLab } from "./scratch-lab.mjs";

const TARGET = { share: 0.9, excess: 1.5 };

const { values } = parseArgs({ options: { points: { type: "string", default: "400" }, verbose: { type: "boolean" } } });
const points = Number(values.points);
if (!(Number.isInteger(points) && points >= 20)) {
  console.error("--points is a whole number from 20.");
  process.exit(2);
}

const BENCH = { source: 0.07, sourceChange: 0.04, receiver: 0.25, loads: 0.04 };
const REFLECTIONS = [
  { input: 0.1, output: 0.1 },
  { input: 0.5, output: 0.3 },
  { input: 0.3, output: 0.8 },
  { input: 0.8, output: 0.6 },
];
const amplifiers = [8, 15, 25].flatMap((gainDb) =>
  [0.5, 3, 8].flatMap((nfDb) => REFLECTIONS.map((device) => ({ gainDb, nfDb, match: { ...BENCH, ...device } }))),
);

const span = (numbers, digits) => `${Math.min(...numbers).toFixed(digits)} to ${Math.max(...numbers).toFixed(digits)}`;
const meets = ({ share, excess }) => share >= TARGET.share && excess <= TARGET.excess;

await withLab(async (lab, folder) => {
  const fits = Object.fromEntries(Object.keys(SETUPS).map((name) => [name, []]));
  for (const [index, amplifier] of amplifiers.entries()) {
    writeMismatchedReadings(folder, amplifier, { points, seed: index + 1 });
    for (const [name, setup] of Object.entries(SETUPS)) {
      const { result } = await lab.run(recipeFor(setup, amplifier)).done;
      const fit = fitOf(result.columns.nfDb, amplifier.nfDb);
      fits[name].push(fit);
      const { gainDb, nfDb, match } = amplifier;
      if (values.verbose || !meets(fit))
        console.log(
          `  ${name}, gain ${gainDb} dB, NF ${nfDb} dB, |S11| ${match.input}, |S22| ${match.output}: ` +
            `${(100 * fit.share).toFixed(1)} %, ${fit.excess.toFixed(2)} times${meets(fit) ? "" : " (MISSED)"}`,
        );
    }
  }
  for (const [name, all] of Object.entries(fits)) {
    const percents = all.map(({ share }) => 100 * share);
    const excesses = all.map(({ excess }) => excess);
    console.log(
      `${name}: ${all.length} amplifiers covered at ${span(percents, 1)} %, by ${span(excesses, 2)} times the needed width`,
    );
    if (!all.every(meets)) process.exitCode = 1;
  }
});
