// Where the readings hide an entry, the fit takes a rough guess for it, so that what hardly depends on it is kept.
import {
  constant,
  entriesOf,
  imaginary,
  magnitudeSquared,
  multiplyAdjoint,
  normSquared,
  pointwise,
  range,
  real,
  type Sides,
  type StateEquation,
} from "@noisewave/rf";
import { freeDeviations, guess, unknownsOf } from "./deviations.js";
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
  entriesOf(portK.length).map(({ row, col }) => portK[row].map((kelvin, p) => Math.sqrt(kelvin * portK[col][p])));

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

/** One equation for each entry that is guessed anywhere. `draw` gives the error of entry k's guess, in standard deviations. */
export function guesses(
  { portK, guessK }: Scales,
  guessed: readonly Float64Array[],
  draw: (entry: number, point: number) => number = () => 0,
): StateEquation[] {
  if (!guessed.some((where) => where.includes(1))) return [];
  return unknownsOf(entrySizes(portK)).flatMap((unknown, k) => {
    if (!guessed[k].includes(1)) return [];
    const value = guessK[k].map((kelvin, p) => kelvin + GUESSED.within * unknown.size[p] * draw(k, p));
    const equation = guess(unknown, value, GUESSED.within);
    return { ...equation, weight: equation.weight.map((weight, p) => weight * guessed[k][p]) };
  });
}
