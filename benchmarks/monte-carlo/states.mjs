// How the time of `noise-fit` at one frequency grows with its states, of which every twentieth is bad.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { against, inTurns, noisewave, ratio, seconds, TRIALS } from "./timing.mjs";

const COUNTS = [93, 372];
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

function fitted(cwd, count) {
  const recipe = { method: "noise-fit", uncertainty: { trials: TRIALS }, data: { table: `${count}.csv` } };
  const columns = Array.from({ length: count }, (_, state) => `stateUsed${state + 1}`);
  const timed = noisewave({ cwd, recipe, columns });
  const wrong = timed.values.findIndex(([used], state) => used !== Number(!isBad(state)));
  if (wrong >= 0) throw new Error(`State ${wrong + 1} of ${count} was judged wrongly`);
  return timed;
}

export function forFourTimesTheStates({ cwd, rounds }) {
  for (const count of COUNTS) writeFileSync(join(cwd, `${count}.csv`), tableOf(count));
  const [few, many] = inTurns(
    rounds,
    COUNTS.map((count) => () => fitted(cwd, count)),
  );
  const longer = against(ratio(many, few), { most: MOST_RATIO });
  console.log(
    `noise-fit, one frequency: ${COUNTS[0]} states ${seconds(few)}, ${COUNTS[1]} states ${seconds(many)}; ratio ${longer}`,
  );
}
