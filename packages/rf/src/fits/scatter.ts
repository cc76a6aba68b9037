// How far readings really scatter, as multiples of their stated variance.
import { range } from "../math/range.js";
import type { EquationFit, StateEquation } from "./equations.js";

/** A sum of squares at each point, which is χ² with `freedom` degrees if the stated variances hold. */
interface Squares {
  sum: ArrayLike<number>;
  freedom: ArrayLike<number>;
}

/** The band is judged in stretches of about this many degrees of freedom, which give a standard deviation to 5 %. */
const STRETCH_FREEDOM = 400;
/** A variance counts as larger than another when it is so by four of its own standard deviations, and by this factor. */
const LEAST_EXCESS = 1.2 ** 2;
/** A median scatters by this much more than a mean. */
const MEDIAN_SCATTER = 1.3;

export function median(values: Iterable<number>): number {
  const sorted = Float64Array.from(values).filter(Number.isFinite).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Wilson and Hilferty's approximation. */
const medianOfChiSquared = (freedom: number): number => freedom * (1 - 2 / (9 * freedom)) ** 3;

/** The variance at each point where it clearly exceeds `floor`, and `floor` elsewhere. A spur does not move a median. */
function varianceAbove(floor: Float64Array, { sum, freedom }: Squares): Float64Array {
  const points = range(0, floor.length);
  const freedomOf = (some: number[]) => some.reduce((total, p) => total + freedom[p], 0);
  const counts = (p: number) => freedom[p] > 0 && Number.isFinite(sum[p]);
  const stretches = Math.max(1, Math.floor(freedomOf(points.filter(counts)) / STRETCH_FREEDOM));
  const length = Math.max(16, floor.length / stretches);
  const variance = floor.slice();
  for (let start = 0; start < floor.length; ) {
    const end = floor.length - start < 1.5 * length ? floor.length : Math.round(start + length);
    const some = range(start, end).filter(counts);
    const found = median(some.map((p) => sum[p] / medianOfChiSquared(freedom[p])));
    const excess = Math.max(LEAST_EXCESS, 1 + 4 * MEDIAN_SCATTER * Math.sqrt(2 / freedomOf(some)));
    // Student's t over the normal distribution at 95 %, squared: few residuals tell the variance only loosely.
    const allowance = 1 + 2.5 / freedomOf(some);
    for (; start < end; start++) if (found > excess * floor[start]) variance[start] = allowance * found;
  }
  return variance;
}

/** The variance of the residuals, and at least `floor`. */
export const residualVariance = ({ misfit, spare }: EquationFit, floor: Float64Array): Float64Array =>
  varianceAbove(floor, { sum: misfit, freedom: spare });

/** An error that varies slowly with frequency drops out of the difference between two neighbours' residuals. */
function residualSteps({ residual, used, spare }: EquationFit): Squares {
  const sum = spare.map((_, p) => {
    if (!used.every((state) => state[p] === state[p + 1])) return Number.NaN;
    return residual.reduce((total, state, i) => total + (used[i][p] ? (state[p + 1] - state[p]) ** 2 / 2 : 0), 0);
  });
  return { sum, freedom: spare };
}

/** The values' second differences over `apart` channels, less what all the states share. */
function valueBends(equations: readonly StateEquation[], apart: number): Squares {
  const sum = equations[0].value.map((_, p) => {
    const bends = equations.map(
      ({ value, weight }) => ((value[p - apart] - 2 * value[p] + value[p + apart]) * weight[p]) / Math.sqrt(6),
    );
    const shared = bends.reduce((total, bend) => total + bend) / bends.length;
    return bends.reduce((total, bend) => total + (bend - shared) ** 2, 0);
  });
  return { sum, freedom: sum.map(() => equations.length - 1) };
}

const FEWEST_CHANNELS = 32;
/** Beyond this, bends are the values' own course on a coarse grid. It is 5 % for readings that are stated to 0.3 %. */
const MOST_BEND_VARIANCE = 17 ** 2;

/** The variance of what is new in each channel, and at least 1. With no state to spare, the values themselves show it. */
export function channelVariance(equations: readonly StateEquation[], fit: EquationFit): Float64Array {
  const stated = new Float64Array(fit.spare.length).fill(1);
  if (fit.spare.some((spare) => spare > 0)) return varianceAbove(stated, residualSteps(fit));
  if (stated.length < FEWEST_CHANNELS) return stated;
  // Noise bends alike over one channel and over two, and a smooth course sixteen times as much.
  const [near, far] = [1, 2].map((apart) => varianceAbove(stated, valueBends(equations, apart)));
  return near.map((variance, p) => (far[p] < 2 * variance && variance < MOST_BEND_VARIANCE ? variance : 1));
}
