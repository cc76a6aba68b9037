import { inDb, type StageContext } from "@noisewave/core";
import {
  allocate,
  distanceFromCircle,
  type Gamma,
  type NoiseFit,
  noiseFactorAt,
  pointwise,
  range,
  type SourceState,
} from "@noisewave/rf";
import { degeneracyOf } from "../degeneracy.js";

export interface NamedState extends SourceState {
  /** As in "state 3 (s03.csv)". */
  name: string;
}

/** Below this distance from one circle, errors grow about ten times more than with a good constellation. */
const NEAR_CIRCLE = 0.03;
/** A fit is poor when the residuals exceed both: this many standard deviations, and this share of the noise factor. */
const POOR = { deviations: 3, share: 0.023 };

/** Beyond this leverage, under 1 % of a state's error is left in its residual. */
const UNCHECKED = 0.99;

const gammaAt = ({ gammaRe, gammaIm }: SourceState, p: number): Gamma => [gammaRe[p], gammaIm[p]];

const usedAtEach = (states: readonly SourceState[], { used }: NoiseFit): Gamma[][] =>
  range(0, used[0].length).map((p) => states.filter((_, i) => used[i][p]).map((state) => gammaAt(state, p)));

/** Warns of states that are poorly spread, and gives their distance from one circle. */
export function judgeSpread(states: readonly NamedState[], fit: NoiseFit, { warn }: StageContext): Float64Array {
  const usedAt = usedAtEach(states, fit);
  const distance = pointwise(usedAt.length, (p) => distanceFromCircle(usedAt[p]));
  warn(
    "ill-conditioned",
    "The states lie nearly on one circle, so small errors weigh heavily. Spread them wider, and over more than one |Γ|.",
    (p) => distance[p] < NEAR_CIRCLE,
  );
  warn(
    "unchecked-state",
    "The fit has only four states, so it passes through them whatever they read. Add states to have them checked.",
    (p) => usedAt[p].length === 4,
  );
  for (const [i, { name }] of states.entries()) {
    warn(
      "unchecked-state",
      `The other states lie nearly on one circle, so an error in ${name} would not show. Add another state off that circle.`,
      (p) => usedAt[p].length > 4 && fit.leverage[i][p] > UNCHECKED,
    );
  }
  return distance;
}

/** Refuses a singular fit, names the states that it left out, and warns when the rest disagree. `whose` is a noun phrase. */
export function judgeFit(states: readonly NamedState[], fit: NoiseFit, whose: string, context: StageContext) {
  const { points, refuse, warn } = context;
  const usedAt = usedAtEach(states, fit);
  const faults = usedAt.map(degeneracyOf);
  for (const fault of new Map(faults.map((each) => [each?.code, each])).values()) {
    if (fault) refuse(fault.code, fault.message, (p) => faults[p]?.code === fault.code);
  }
  const [squaredDb, squaredShare, squaredDeviations] = [allocate(points), allocate(points), allocate(points)];
  const stateResidualDb = states.map((state, i) => {
    const fitted = noiseFactorAt(fit, state.gammaRe, state.gammaIm);
    const residualDb = inDb(pointwise(points, (p) => state.factor[p] / fitted[p]));
    for (let p = 0; p < points; p++) {
      if (!fit.used[i][p]) continue;
      squaredDb[p] += residualDb[p] ** 2;
      squaredShare[p] += (state.factor[p] / fitted[p] - 1) ** 2;
      squaredDeviations[p] += ((state.factor[p] - fitted[p]) / state.deviation[p]) ** 2;
    }
    const by = (p: number) => (Number.isFinite(residualDb[p]) ? `by ${residualDb[p].toFixed(2)} dB` : "widely");
    warn(
      "bad-state",
      (p) =>
        `In the fit of ${whose}, ${state.name} differs from the others ${by(p)}, and is left out. Suspect a stuck probe, interference or a wrong file.`,
      (p) => !fit.used[i][p] && Number.isFinite(state.gammaRe[p]),
    );
    return residualDb;
  });
  const spare = (p: number) => usedAt[p].length - 4;
  warn(
    "poor-fit",
    `In the fit of ${whose}, the states disagree by far more than their scatter, and the cause is still in the result. No uncertainty includes that. Look at the residuals: singling out a bad state takes \`fit: weighted\` and about seven states.`,
    (p) =>
      spare(p) > 0 &&
      squaredDeviations[p] > (POOR.deviations ** 2 + 16 / spare(p)) * spare(p) &&
      squaredShare[p] > POOR.share ** 2 * spare(p),
  );
  const residualRmsDb = pointwise(points, (p) => Math.sqrt(squaredDb[p] / usedAt[p].length));
  return { stateResidualDb, residualRmsDb };
}
