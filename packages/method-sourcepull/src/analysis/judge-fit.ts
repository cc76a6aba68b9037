import { inDb, type StageContext } from "@noisewave/core";
import { allocate, distanceFromCircle, fuse, type Gamma, pointwise, quotientOf, range, sumOf } from "@noisewave/rf";
import { degeneracyOf } from "../degeneracy.js";
import { type Judged, nameBadStates, statedShare, tellOfScatter } from "./survey-warnings.js";
import { precisionIn, UNCHECKED } from "./weighing.js";

/** Below this distance from one circle, errors grow about ten times more than with a good constellation. */
const NEAR_CIRCLE = 0.03;
/** A fit is poor when the residuals exceed both: this many standard deviations, and this share of the noise factor. */
const POOR = { deviations: 3, share: 0.023 };
/** Scatter between channels excuses residuals only if there are this many, and it is under this share of a reading. */
const TRUE_SCATTER = { channels: 16, most: 0.03 };

function usedAtPoint({ states, fit: { used } }: Judged, p: number): Gamma[] {
  const gammas: Gamma[] = [];
  for (let i = 0; i < states.length; i++) if (used[i][p]) gammas.push([states[i].gammaRe[p], states[i].gammaIm[p]]);
  return gammas;
}

/** Warns of states that are poorly spread, and gives their distance from one circle. */
export function judgeSpread(judged: Judged, { points, warn }: StageContext): Float64Array {
  const { states, fit, unknowns } = judged;
  const distance = pointwise(points, (p) => distanceFromCircle(usedAtPoint(judged, p)));
  warn(
    "ill-conditioned",
    "The states lie nearly on one circle, so small errors weigh heavily. Spread them wider, and over more than one |Γ|.",
    (p) => distance[p] < NEAR_CIRCLE,
  );
  warn(
    "unchecked-state",
    `The fit has only ${unknowns === 4 ? "four" : "five"} states, so it passes through them whatever they read. Add states to have them checked.`,
    (p) => fit.spare[p] === 0,
  );
  for (const [i, { name }] of states.entries()) {
    warn(
      "unchecked-state",
      unknowns === 4
        ? `The other states lie nearly on one circle, so an error in ${name} would not show. Add another state off that circle.`
        : `No other state checks ${name}, so an error in it would not show. Another source like it, or at a third temperature, would check it.`,
      (p) => fit.spare[p] > 0 && fit.leverage[i][p] > UNCHECKED,
    );
  }
  return distance;
}

export function refuseDegenerate(usedAt: (point: number) => Gamma[], { points, refuse }: StageContext): void {
  const faults = range(0, points).map((p) => degeneracyOf(usedAt(p)));
  for (const fault of new Map(faults.map((each) => [each?.code, each])).values()) {
    if (fault) refuse(fault.code, fault.message, (p) => faults[p]?.code === fault.code);
  }
}

/** A state's value less the fit's, and that as a share of the fit's F·(1 − |Γ|²). */
const residualOf = fuse((value, gammaRe, gammaIm, own, back, re, im) => {
  const size = gammaRe.squared().plus(gammaIm.squared());
  const fitted = own.plus(back.times(size)).plus(re.times(gammaRe)).plus(im.times(gammaIm));
  return [value.minus(fitted).real(), value.minus(fitted).over(fitted.plus(size.fromIdentity())).real()];
});

function addSquares(sum: Float64Array, values: Float64Array, used: Float64Array): void {
  for (let p = 0; p < sum.length; p++) if (used[p]) sum[p] += values[p] * values[p];
}

/** Refuses a singular fit, names the states that it left out, and warns when the rest disagree. */
export function judgeFit(judged: Judged, context: StageContext) {
  const { states, fit, weighing, whose, unknowns } = judged;
  const { points, warn } = context;
  refuseDegenerate((p) => usedAtPoint(judged, p), context);
  const [squaredDb, squaredShare, squaredDeviations] = [0, 1, 2].map(() => allocate(points));
  const stateResidualDb = states.map((state, i) => {
    const [residual, share] = residualOf(state.value, state.gammaRe, state.gammaIm, fit.own, fit.back, fit.re, fit.im);
    const residualDb = inDb(sumOf(1, share));
    addSquares(squaredDb, residualDb, fit.used[i]);
    addSquares(squaredShare, share, fit.used[i]);
    addSquares(squaredDeviations, quotientOf(residual, precisionIn(state).deviation), fit.used[i]);
    return residualDb;
  });
  nameBadStates(judged, stateResidualDb, context);
  const stated = statedShare(judged);
  tellOfScatter(judged, stated, context);
  const isPoor = (p: number) => {
    const spare = fit.spare[p];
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
  const residualRmsDb = pointwise(points, (p) => Math.sqrt(squaredDb[p] / (fit.spare[p] + unknowns)));
  return { stateResidualDb, residualRmsDb };
}
