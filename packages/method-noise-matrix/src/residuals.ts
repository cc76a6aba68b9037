import type { StageContext } from "@noisewave/core";
import { pointwise, type SurveyedEquation, toDb } from "@noisewave/rf";
import type { Observations } from "./observations.js";
import { allReadings } from "./survey.js";

/** A fit is poor when its residuals exceed both: this many standard deviations, and this size. */
const POOR = { deviations: 3, db: 0.05 };

/** A reading less the fit's, in kelvin. */
const residualK = ({ coefficients, value }: SurveyedEquation, solution: readonly Float64Array[]) =>
  value.map((kelvin, p) => kelvin - coefficients.reduce((sum, block, k) => sum + block[p] * solution[k][p], 0));

/** Names the readings that the fit left out, and warns when the rest disagree. A state's residual is its worse trace's. */
export function judgeResiduals(
  observations: Observations,
  used: readonly Float64Array[],
  { solution, spare }: { solution: readonly Float64Array[]; spare: Float64Array },
  { points, warn }: StageContext,
) {
  const misfit = new Float64Array(points);
  const squaredDb = new Float64Array(points);
  const count = new Float64Array(points);
  const residualsDb = allReadings(observations).map(({ name, equations }, i) => {
    const worstDb = new Float64Array(points);
    for (const equation of equations) {
      for (const [p, kelvin] of residualK(equation, solution).entries()) {
        const db = -toDb(1 - kelvin / equation.size[p]);
        if (!(Math.abs(db) <= Math.abs(worstDb[p]))) worstDb[p] = db;
        if (!used[i][p]) continue;
        misfit[p] += (kelvin * equation.weight[p]) ** 2;
        squaredDb[p] += db ** 2;
        count[p]++;
      }
    }
    const by = (p: number) => (Number.isFinite(worstDb[p]) ? `by ${worstDb[p].toFixed(2)} dB` : "widely");
    warn(
      "bad-state",
      (p) =>
        `The fit leaves out ${name}, which differs from the others ${by(p)}. Suspect a loose or wrong termination, interference or a wrong file.`,
      (p) => !used[i][p],
    );
    return worstDb;
  });
  warn(
    "poor-fit",
    "The states disagree by far more than their scatter, and the cause is still in the result. No uncertainty includes that. Look at `stateResidualDb`, and check the sources' files and their order (+, −).",
    (p) => spare[p] > 0 && misfit[p] > POOR.deviations ** 2 * spare[p] + 16 && squaredDb[p] > POOR.db ** 2 * spare[p],
    { doubtful: true },
  );
  warn(
    "unchecked-state",
    "The fit has no reading to spare, so it passes through them whatever they read. Add sources to have them checked.",
    (p) => spare[p] === 0,
  );
  const { length } = observations.states;
  return {
    stateResidualDb: residualsDb.slice(0, length),
    stateUsed: used.slice(0, length),
    residualRmsDb: pointwise(points, (p) => Math.sqrt(squaredDb[p] / count[p])),
  };
}
