// Finds the states that are bad over the band, as a wrong file makes them, and pairs whose readings look swapped.
import { range } from "../math/range.js";
import { mostLeftOut } from "./bad-states.js";
import { fitEquations, type StateEquation } from "./equations.js";
import { median } from "./scatter.js";

export interface SurveyedEquation extends StateEquation {
  /** An error under 0.1 dB of this is never bad. */
  size: Float64Array;
  /** What the value would gain if the reading doubled. */
  sensitivity: Float64Array;
  /** In any unit that all states share. */
  reading: Float64Array;
}

export type StatePair = readonly [number, number];

export interface BandVerdict {
  /** The states to leave out at every frequency. */
  leftOut: number[];
  /** They are left out too, unless the fit cannot do without them. */
  swapped: StatePair[];
}

/** The band is judged at up to this many frequencies, each with the mean residuals of some channels around it. */
const SAMPLES = 48;
const MOST_AVERAGED = 16;
/** A state is bad over the band when it is bad at this share of them, and at three or more. */
const BAD_SHARE = 1 / 3;
/** Exchanging two readings must lower the misfit by this factor. */
const SWAP_GAIN = 9;
/** Among more states, only those that are bad are tried in each other's place. */
const MOST_SWAPPED_FREELY = 24;
/** The fit cannot do without states whose loss raises its condition number by this factor. */
const INDISPENSABLE = 30;

function sampled(equation: SurveyedEquation, points: readonly number[]): SurveyedEquation {
  const at = (values: Float64Array) => Float64Array.from(points, (p) => values[p]);
  const { coefficients, value, weight, size, sensitivity, reading } = equation;
  return {
    coefficients: coefficients.map(at),
    value: at(value),
    weight: at(weight),
    size: at(size),
    sensitivity: at(sensitivity),
    reading: at(reading),
  };
}

/** The residuals stand in for the values, since a fit leaves the same of both. Averaging them lifts a lasting error out of the noise. */
function averaged(equations: readonly SurveyedEquation[], centres: readonly number[], channels: number) {
  const { residual } = fitEquations(equations);
  return equations.map((equation, i) => {
    const one = sampled(equation, centres);
    const value = one.weight.map((weight, k) => {
      const first = centres[k] - (channels >> 1);
      const around = residual[i].subarray(first, first + channels).filter(Number.isFinite);
      return around.reduce((sum, x) => sum + x, 0) / around.length / weight;
    });
    return { ...one, value };
  });
}

const without = <T>(items: readonly T[], out: readonly number[]): T[] => items.filter((_, i) => !out.includes(i));

function canDoWithout(equations: readonly StateEquation[], out: readonly number[]): boolean {
  const [all, rest] = [equations, without(equations, out)].map((some) => fitEquations(some));
  return median(rest.condition) < INDISPENSABLE * median(all.condition);
}

function oftenBad(equations: readonly SurveyedEquation[]): number[] {
  const { used } = fitEquations(equations, { searchAgainst: equations.map(({ size }) => size) });
  const votes = equations.map(({ value }, i) => value.filter((x, k) => Number.isFinite(x) && !used[i][k]).length);
  const bad = range(0, equations.length)
    .filter((i) => votes[i] >= Math.max(3, BAD_SHARE * used[i].length))
    .sort((a, b) => votes[b] - votes[a])
    .slice(0, mostLeftOut(equations.length, equations[0].coefficients.length));
  while (bad.length > 0 && !canDoWithout(equations, bad)) bad.pop();
  return bad;
}

/** The typical misfit a spare state, and at least 1. */
function misfitOf(equations: readonly StateEquation[]): number {
  const { misfit, spare } = fitEquations(equations, { diagnose: false });
  return Math.max(1, median(misfit.map((sum, k) => sum / spare[k])));
}

function exchanged(equations: readonly SurveyedEquation[], [i, j]: StatePair): SurveyedEquation[] {
  const withReading = (own: SurveyedEquation, other: SurveyedEquation) => ({
    ...own,
    value: own.value.map((value, k) => value + own.sensitivity[k] * (other.reading[k] / own.reading[k] - 1)),
    weight: own.weight.map((weight, k) => (weight * own.reading[k]) / other.reading[k]),
  });
  return equations.with(i, withReading(equations[i], equations[j])).with(j, withReading(equations[j], equations[i]));
}

/** The pair that fits best when exchanged, if that fits far better than it does, and about as well as the good states do. */
function bestSwap(
  equations: readonly SurveyedEquation[],
  among: readonly number[],
  out: readonly number[],
  good: number,
) {
  let best: { pair: StatePair; misfit: number } | undefined;
  for (const pair of among.flatMap((i) => among.filter((j) => j > i).map((j): StatePair => [i, j]))) {
    const others = out.filter((state) => !pair.includes(state));
    const misfit = misfitOf(without(exchanged(equations, pair), others));
    if (!(misfit < (best?.misfit ?? 3 * good))) continue;
    if (SWAP_GAIN * misfit < misfitOf(without(equations, others))) best = { pair, misfit };
  }
  return best?.pair;
}

export function searchBand(equations: readonly SurveyedEquation[]): BandVerdict {
  const points = equations[0].value.length;
  const count = Math.min(points, SAMPLES);
  const centres = range(0, count).map((k) => Math.floor(((k + 0.5) * points) / count));
  const channels = Math.min(MOST_AVERAGED, Math.floor(points / count));
  const samples = equations.map((equation) => sampled(equation, centres));
  let bad = oftenBad(channels > 1 ? averaged(equations, centres, channels) : samples);
  const good = misfitOf(without(samples, bad));
  const few = equations.length <= MOST_SWAPPED_FREELY;
  // One spare state at one frequency is one number, which some exchange fits by chance.
  const evidence = count * (equations.length - equations[0].coefficients.length);
  if (!(bad.length > 0 || good > SWAP_GAIN) || evidence < 3) return { leftOut: bad, swapped: [] };

  // One exchange may explain all, also where too few states made the search blame a good one.
  const only = few ? bestSwap(samples, range(0, equations.length), [], good) : undefined;
  const swapped = only ? [only] : [];
  if (only) bad = [];
  for (let suspects = bad.slice(0, 8); suspects.length > 1; ) {
    const pair = bestSwap(samples, suspects, bad, good);
    if (!pair) break;
    swapped.push(pair);
    suspects = suspects.filter((state) => !pair.includes(state));
  }
  return { leftOut: only && canDoWithout(samples, only) ? [...only] : bad, swapped };
}
