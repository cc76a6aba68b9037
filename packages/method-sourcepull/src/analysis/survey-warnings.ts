// What the survey found, in words.
import type { StageContext } from "@noisewave/core";
import { type EquationFit, median, type NoiseForm } from "@noisewave/rf";
import type { Pulled } from "./state.js";
import { precisionIn, type Weighing } from "./weighing.js";

/** A fit, with all that it came from. */
export interface Judged extends Pick<Pulled, "states" | "tuned"> {
  fit: NoiseForm & Omit<EquationFit, "solution">;
  weighing: Weighing;
  /** A noun phrase. */
  whose: string;
  unknowns: number;
}

export function nameBadStates(
  { states, tuned, fit, weighing, whose }: Judged,
  residualsDb: Float64Array[],
  { warn }: StageContext,
) {
  for (const pair of weighing.swapped) {
    const leftOut = pair.every((i) => weighing.leftOut.includes(i));
    warn(
      "swapped-files",
      `In the fit of ${whose}, ${states[pair[0]].name} and ${states[pair[1]].name} look swapped: each fits the other's source. ${leftOut ? "Both are left out" : "Both are still in the result"}. Check which reading is which, and exchange them.`,
      undefined,
      { doubtful: !leftOut },
    );
  }
  const suspects = `Suspect ${tuned ? "a stuck probe" : "a loose connector"}, interference or a wrong file.`;
  for (const [i, { name, value }] of states.entries()) {
    const overBand = weighing.leftOut.includes(i);
    const message = (p: number) => {
      const db = overBand ? median(residualsDb[i].map(Math.abs)) : residualsDb[i][p];
      const by = Number.isFinite(db) ? `by ${overBand ? "typically " : ""}${db.toFixed(2)} dB` : "widely";
      return `In the fit of ${whose}, ${name} differs from the others ${by}, and is left out${overBand ? " at every frequency" : ""}. ${suspects}`;
    };
    warn("bad-state", message, (p) => !fit.used[i][p] && Number.isFinite(value[p]));
  }
}

/** The standard deviation that the weights stand for at each point, as a share of a typical state's reading. */
export function statedShare({ states, fit }: Judged): Float64Array {
  const precisions = states.map(precisionIn);
  return fit.own.map((_, p) => median(precisions.map(({ deviation, sensitivity }) => deviation[p] / sensitivity[p])));
}

export function tellOfScatter(judged: Judged, stated: Float64Array, { warn }: StageContext): void {
  const { channelVariance, residualVariance } = judged.weighing;
  const percent = (share: number) => `${(100 * share).toFixed(2)} %`;
  const typical = (variance: (p: number) => number, where: (p: number) => boolean) =>
    percent(median(stated.map((share, p) => (where(p) ? share * Math.sqrt(variance(p)) : Number.NaN))));
  const scatters = (p: number) => channelVariance[p] > 1;
  const radiometer = () => percent(median(precisionIn(judged.states[0]).scatter));
  warn(
    "scatter-found",
    () =>
      `In the fit of ${judged.whose}, the readings scatter by ${typical((p) => channelVariance[p], scatters)} between frequencies, where ${radiometer()} was expected. The intervals use what was found, unless \`uncertainty.radiometer\` is larger.`,
    scatters,
  );
  const lasts = (p: number) => residualVariance[p] > channelVariance[p];
  warn(
    "misfit-found",
    () =>
      `In the fit of ${judged.whose}, the states disagree by ${typical((p) => residualVariance[p] - channelVariance[p], lasts)} of their readings beyond their scatter. The intervals include that.`,
    lasts,
  );
}
