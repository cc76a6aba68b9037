// How well a set of equations pins down the entries, or anything that is linear in them.
import { constant, fitEquations, fuseReal, quotientOf, range, type StateEquation } from "@noisewave/rf";

/** Σ coefficient·entry, and about how large it can be. */
export interface Quantity {
  coefficients: readonly Float64Array[];
  size: Float64Array;
}

/** The size of a correlation between two noises of these sizes. */
export const geometricMean = fuseReal((a, b) => a.times(b).root());

/** Each unknown by itself. */
export const unknownsOf = (sizes: readonly Float64Array[]): Quantity[] =>
  sizes.map((size, k) => ({
    coefficients: range(0, sizes.length).map((other) => constant(size.length, Number(other === k))),
    size,
  }));

/** The equation quantity = value, with a standard deviation of `share` times the quantity's size. */
export const guess = ({ coefficients, size }: Quantity, value: Float64Array, share: number): StateEquation => ({
  coefficients,
  value,
  weight: quotientOf(1 / share, size),
});

/** A guess this loose moves no fit, but still keeps it from being singular. */
export const LOOSE = 1e4;
const LOOSER = 1e8;

/**
 * Each quantity's standard deviation over its size. An equation of the weight w has the leverage w²·σ², where σ is the
 * standard deviation of what the fit gives for it. So each quantity joins the fit as an equation too light to move it.
 */
export function deviationsOf(equations: readonly StateEquation[], quantities: readonly Quantity[]): Float64Array[] {
  const probes = quantities.map((quantity) => guess(quantity, constant(quantity.size.length, 0), LOOSER));
  const { leverage } = fitEquations([...equations, ...probes]);
  return leverage.slice(equations.length).map((shares) => shares.map((share) => LOOSER * Math.sqrt(share)));
}

/** As `deviationsOf` the unknowns, for equations that may be singular. */
export function freeDeviations(equations: readonly StateEquation[], unknowns: readonly Quantity[]): Float64Array[] {
  const loose = unknowns.map((unknown) => guess(unknown, constant(unknown.size.length, 0), LOOSE));
  return deviationsOf([...equations, ...loose], unknowns);
}
