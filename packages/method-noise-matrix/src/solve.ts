import { noteCoherence, type PowerBlock, type StageContext } from "@noisewave/core";
import { entriesOf, fitEquations, hermitianOf, type Matrix, type StateEquation, solveEquations } from "@noisewave/rf";
import { entrySizes, guesses } from "./assumptions.js";
import { entryName } from "./columns.js";
import { deviationsOf, unknownsOf } from "./deviations.js";
import { emptiedWhereHidden, type Sight, warnOfSight } from "./hidden.js";
import type { Observations } from "./observations.js";
import { judgeResiduals } from "./residuals.js";
import { allReadings, equationsInUse, type Survey } from "./survey.js";

export interface Solved {
  /** With guesses where the readings hide an entry. */
  c: Matrix;
  /** All that the fit rests on. */
  equations: readonly StateEquation[];
  /** By port, as `Scales` has it. */
  portK: readonly Float64Array[];
}

/** Of an entry's size. */
const ENTRY_SIGHT: Sight = { weak: 0.05, hidden: 0.25 };

/** Each trial draws the guesses anew, so that an interval holds what its value owes them. They count as radiometer noise. */
function guessErrors({ errors }: StageContext) {
  if (!errors || errors.accuracy.radiometer === 0) return undefined;
  return (entry: number) => ({ perTrial: errors.own(`guess of entry ${entry}`) });
}

/** The stage that gives the matrix by weighted least squares, and its entries where the readings show them. */
export function solveMatrix(
  { observations, survey }: { observations: Observations; survey: Survey },
  context: StageContext,
): { solved: Solved } {
  const { scales, used, guessed } = survey;
  const readings = allReadings(observations);
  const equations = [...equationsInUse(readings, used), ...guesses(scales, guessed, guessErrors(context))];
  const fit = context.trial ? undefined : fitEquations(equations, { diagnose: false });
  const { solution } = fit ?? solveEquations(equations);
  const solved = { c: hermitianOf(solution), equations, portK: scales.portK };
  for (const { block, seen } of observations.states)
    if (block.traces.length === 2) noteCoherence(block as PowerBlock, seen, solved.c, context);

  const entries = entriesOf(solved.c.rows);
  const columnsOf = (values: Float64Array[]) =>
    Object.fromEntries(entries.map((entry, k) => [entryName(entry), values[k]]));
  if (!fit) return { solved, ...columnsOf(solution) };
  const deviations = deviationsOf(equations, unknownsOf(entrySizes(scales.portK)));
  warnOfSight(columnsOf(deviations), ENTRY_SIGHT, observations, context);
  return {
    solved,
    ...columnsOf(solution.map((values, k) => emptiedWhereHidden(values, deviations[k], ENTRY_SIGHT))),
    ...judgeResiduals(observations, used, fit, context),
  };
}
