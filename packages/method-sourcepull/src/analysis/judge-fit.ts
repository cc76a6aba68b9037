import { inDb, type StageContext } from "@noisewave/core";
import { allocate, distanceFromCircle, type Gamma, type NoiseForm, pointwise, range } from "@noisewave/rf";
import { degeneracyOf } from "../degeneracy.js";
import { availableShare, type PulledState } from "./state.js";
import { type Judged, nameBadStates, statedShare, tellOfScatter } from "./survey-warnings.js";
import { precisionIn, UNCHECKED } from "./weighing.js";

/** Below this distance from one circle, errors grow about ten times more than with a good constellation. */
const NEAR_CIRCLE = 0.03;
/** A fit is poor when the residuals exceed both: this many standard deviations, and this share of the noise factor. */
const POOR = { deviations: 3, share: 0.023 };
/** Scatter between channels excuses residuals only if there are this many, and it is under this share of a reading. */
const TRUE_SCATTER = { channels: 16, most: 0.03 };

const usedAtEach = ({ states, fit: { used } }: Judged): Gamma[][] =>
  range(0, used[0].length).map((p) =>
    states.filter((_, i) => used[i][p]).map(({ gammaRe, gammaIm }): Gamma => [gammaRe[p], gammaIm[p]]),
  );

/** Warns of states that are poorly spread, and gives their distance from one circle. */
export function judgeSpread(judged: Judged, { warn }: StageContext): Float64Array {
  const { states, fit, unknowns } = judged;
  const usedAt = usedAtEach(judged);
  const distance = pointwise(usedAt.length, (p) => distanceFromCircle(usedAt[p]));
  warn(
    "ill-conditioned",
    "The states lie nearly on one circle, so small errors weigh heavily. Spread them wider, and over more than one |Γ|.",
    (p) => distance[p] < NEAR_CIRCLE,
  );
  warn(
    "unchecked-state",
    `The fit has only ${unknowns === 4 ? "four" : "five"} states, so it passes through them whatever they read. Add states to have them checked.`,
    (p) => usedAt[p].length === unknowns,
  );
  for (const [i, { name }] of states.entries()) {
    warn(
      "unchecked-state",
      unknowns === 4
        ? `The other states lie nearly on one circle, so an error in ${name} would not show. Add another state off that circle.`
        : `No other state checks ${name}, so an error in it would not show. Another source like it, or at a third temperature, would check it.`,
      (p) => usedAt[p].length > unknowns && fit.leverage[i][p] > UNCHECKED,
    );
  }
  return distance;
}

export function refuseDegenerate(usedAt: readonly Gamma[][], { refuse }: StageContext): void {
  const faults = usedAt.map(degeneracyOf);
  for (const fault of new Map(faults.map((each) => [each?.code, each])).values()) {
    if (fault) refuse(fault.code, fault.message, (p) => faults[p]?.code === fault.code);
  }
}

/** own + back·|Γ|² + re·Re Γ + im·Im Γ, which is (F − 1)·(1 − |Γ|²). */
export function formAt({ own, back, re, im }: NoiseForm, gamma: Pick<PulledState, "gammaRe" | "gammaIm">) {
  return pointwise(
    own.length,
    (p) => own[p] + back[p] * (1 - availableShare(gamma, p)) + re[p] * gamma.gammaRe[p] + im[p] * gamma.gammaIm[p],
  );
}

/** Refuses a singular fit, names the states that it left out, and warns when the rest disagree. */
export function judgeFit(judged: Judged, context: StageContext) {
  const { states, fit, weighing, whose, unknowns } = judged;
  const { points, warn } = context;
  const usedAt = usedAtEach(judged);
  refuseDegenerate(usedAt, context);
  const [squaredDb, squaredShare, squaredDeviations] = [0, 1, 2].map(() => allocate(points));
  const stateResidualDb = states.map((state, i) => {
    const fitted = formAt(fit, state);
    const residual = pointwise(points, (p) => state.value[p] - fitted[p]);
    const share = pointwise(points, (p) => residual[p] / (fitted[p] + availableShare(state, p)));
    const residualDb = inDb(share.map((x) => 1 + x));
    for (let p = 0; p < points; p++) {
      if (!fit.used[i][p]) continue;
      squaredDb[p] += residualDb[p] ** 2;
      squaredShare[p] += share[p] ** 2;
      squaredDeviations[p] += (residual[p] / precisionIn(state).deviation[p]) ** 2;
    }
    return residualDb;
  });
  nameBadStates(judged, stateResidualDb, context);
  const stated = statedShare(judged);
  tellOfScatter(judged, stated, context);
  const isPoor = (p: number) => {
    const spare = usedAt[p].length - unknowns;
    const believable = points < TRUE_SCATTER.channels ? 1 : Math.max(1, (TRUE_SCATTER.most / stated[p]) ** 2);
    const variance = Math.min(weighing.channelVariance[p], believable);
    return (
      spare > 0 &&
      squaredDeviations[p] > (POOR.deviations ** 2 * spare + 16) * variance &&
      squaredShare[p] > POOR.share ** 2 * spare
    );
  };
  warn(
    "poor-fit",
    `In the fit of ${whose}, the states disagree by far more than their scatter, and the cause is still in the result, which passes no limit. Look at the residuals: singling out a bad state takes \`fit: weighted\` and about seven states.`,
    isPoor,
    { doubtful: true },
  );
  const residualRmsDb = pointwise(points, (p) => Math.sqrt(squaredDb[p] / usedAt[p].length));
  return { stateResidualDb, residualRmsDb };
}
