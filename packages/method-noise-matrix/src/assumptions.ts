// Where the readings hide an entry, the fit takes a rough guess for it, so that what hardly depends on it is kept.
import {
  constant,
  entriesOf,
  fuseReal,
  imaginary,
  magnitudeSquared,
  multiplyAdjoint,
  normSquared,
  type Operand,
  pointwise,
  productOf,
  range,
  real,
  type Sides,
  type StateEquation,
} from "@noisewave/rf";
import { freeDeviations, geometricMean, guess, unknownsOf } from "./deviations.js";
import type { Observed } from "./observations.js";

/** All one block a point, so that Monte Carlo trials can take them from the survey. */
export interface Scales {
  /** By port: the noise on an output behind matched loads, and for an input that noise over the gain. */
  portK: Float64Array[];
  /** By entry: a rough value. */
  guessK: Float64Array[];
}

/** An entry whose standard deviation is over this share of its size is guessed, with that other share as its own. */
const GUESSED = { from: 0.3, within: 0.5 };

/** By entry: √(Cii·Cjj), with each port's `portK`. No correlation is larger. */
export const entrySizes = (portK: readonly Float64Array[]): Float64Array[] =>
  entriesOf(portK.length).map(({ row, col }) => geometricMean(portK[row], portK[col]));

/** From the state nearest to matched loads. The outputs' noise is guessed to be correlated as amplified input noise is. */
export function scalesOf({ seen, equations }: Observed, { s21 }: Sides): Scales {
  const { points, cols: inputs } = s21;
  const referred = (kelvin: Float64Array, output: number) => {
    const gain = magnitudeSquared(seen.transfer, output, inputs + output);
    return pointwise(points, (p) => kelvin[p] / gain[p]);
  };
  const outputK = equations.map(({ reading }, output) => referred(reading, output));
  const ownK = equations.map(({ value }, output) => referred(value, output));
  const gain = normSquared(s21);
  const atInput = (kelvin: Float64Array[]) =>
    pointwise(points, (p) => kelvin.reduce((sum, each) => sum + each[p], 0) / gain[p]);
  const inputK = atInput(outputK);
  const ownAtInputK = atInput(ownK);
  const amplified = multiplyAdjoint(s21, s21);
  const guessK = entriesOf(inputs + outputK.length).map(({ row, col, part }) => {
    if (row < inputs) return part === "diagonal" ? ownAtInputK : constant(points, 0);
    const share = (part === "im" ? imaginary : real)(amplified, row - inputs, col - inputs);
    return pointwise(points, (p) => ownAtInputK[p] * share[p]);
  });
  return { portK: [...range(0, inputs).map(() => inputK), ...outputK], guessK };
}

/** By entry: 1 where these equations leave it to a guess. */
export function whereGuessed(equations: readonly StateEquation[], { portK }: Scales): Float64Array[] {
  return freeDeviations(equations, unknownsOf(entrySizes(portK))).map((deviation) =>
    deviation.map((share) => Number(share > GUESSED.from)),
  );
}

/** An entry, and 1 at each point where the readings in use leave it to a guess. */
export interface Guessed {
  entry: number;
  where: Float64Array;
}

export const guessedAnywhere = (byEntry: readonly Float64Array[]): Guessed[] =>
  byEntry.flatMap((where, entry) => (where.includes(1) ? [{ entry, where }] : []));

const withError = fuseReal((kelvin, size, draw) => kelvin.plus(size.times(draw).scaled(GUESSED.within)));

/** One equation for each. `draw` gives the error of an entry's guess, in standard deviations. */
export function guesses(
  { portK, guessK }: Scales,
  guessed: readonly Guessed[],
  draw: (entry: number) => Operand = () => 0,
): StateEquation[] {
  const unknowns = guessed.length > 0 ? unknownsOf(entrySizes(portK)) : [];
  return guessed.map(({ entry, where }) => {
    const value = withError(guessK[entry], unknowns[entry].size, draw(entry));
    const equation = guess(unknowns[entry], value, GUESSED.within);
    return { ...equation, weight: productOf(equation.weight, where) };
  });
}
