// How the time of `noise-fit` at one frequency grows with its states, of which every twentieth is bad.
// usage, after a build: node benchmarks/many-states.mjs
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { withLab } from "./scratch-lab.mjs";

const COUNTS = [93, 372];
const ROUNDS = 7;
const MOST_RATIO = 6;
const isBad = (state) => state % 20 === 7;

/** States on a sunflower's spiral, for NFmin = 1.2 dB, Rn = 18 Ω and Γopt = 0.3, with 0.03 dB of scatter that is not stated. */
function tableOf(count) {
  const rows = Array.from({ length: count }, (_, state) => {
    const size = 0.8 * Math.sqrt((state + 0.5) / count);
    const [re, im] = [Math.cos, Math.sin].map((f) => size * f(2.39996 * state));
    const factor = 10 ** 0.12 + (4 * 18 * ((re - 0.3) ** 2 + im ** 2)) / (50 * 1.3 ** 2 * (1 - size ** 2));
    return [2, re, im, 10 * Math.log10(factor) + 0.042 * Math.sin(state * state) + (isBad(state) ? 1 : 0)].join();
  });
  return ["Frequency (GHz),Re,Im,NF (dB)", ...rows].join("\n");
}

async function secondsOf(lab, count, uncertainty) {
  const start = process.cpuUsage();
  const { result } = await lab.run({ method: "noise-fit", uncertainty, data: { table: `${count}.csv` } }).done;
  const { user, system } = process.cpuUsage(start);
  for (let state = 0; state < count; state++) {
    if (result.columns[`stateUsed${state + 1}`].values[0] !== Number(!isBad(state)))
      throw new Error(`State ${state + 1} of ${count} was judged wrongly`);
  }
  return (user + system) / 1e6;
}

await withLab(async (lab, folder) => {
  for (const count of COUNTS) writeFileSync(join(folder, `${count}.csv`), tableOf(count));
  for (const [title, uncertainty] of [
    ["With 1,000 trials", {}],
    ["Without trials", "off"],
  ]) {
    const least = COUNTS.map(() => Number.POSITIVE_INFINITY);
    for (let round = 0; round < ROUNDS; round++) {
      for (const [k, count] of COUNTS.entries())
        least[k] = Math.min(least[k], await secondsOf(lab, count, uncertainty));
    }
    const ratio = least[1] / least[0];
    const times = COUNTS.map((count, k) => `${count} states ${least[k].toFixed(3)} s`).join(", ");
    console.log(
      `${title}: ${times} of CPU, ${ratio.toFixed(1)} times; at most ${MOST_RATIO}: ${ratio <= MOST_RATIO ? "met" : "MISSED"}`,
    );
    if (ratio > MOST_RATIO) process.exitCode = 1;
  }
});
