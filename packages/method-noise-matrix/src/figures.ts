// Noise figures from the matrix: F = 1 + w·C·wᴴ/(T0·G), with w = d·(H·Γ, I) and G = d·H·(I − Γ·Γᴴ)·Hᴴ·dᴴ.
import {
  commonModeNoiseFigure,
  inDb,
  noiseFigure,
  noisySource,
  type SourceBlock,
  type StageContext,
  withExtraTerms,
} from "@noisewave/core";
import {
  blockDiagonal,
  complex,
  constant,
  type DrivenDevice,
  differenceOf,
  drive,
  entryCoefficients,
  fixed,
  fuseReal,
  type Gamma,
  type Matrix,
  multiply,
  noiseFactor,
  outputNoiseOf,
  pointwise,
  productOf,
  range,
  type Sides,
  T0,
  unstableBehind,
  wavesToOutputs,
  zeros,
} from "@noisewave/rf";
import { deviationsOf, type Quantity } from "./deviations.js";
import { emptiedWhereHidden, type Sight, warnOfSight } from "./hidden.js";
import type { Observations } from "./observations.js";
import type { Solved } from "./solve.js";

/** The bare device behind each source that a figure is asked for. */
export interface Driven {
  matched: DrivenDevice;
  target?: DrivenDevice;
  /** Behind each of the reflections that the noise parameters are fitted to. */
  pulled: DrivenDevice[];
}

type Figure = "nfDb" | "commonModeNfDb" | "targetNfDb" | "the noise parameters";

export interface Figures {
  driven: Driven;
  /** Empties a column where the readings hide that figure. Trials keep every value. */
  whereShown(figure: Figure, column: Float64Array): Float64Array;
}

export const PULLED: readonly Gamma[] = [
  [0, 0],
  [0.4, 0],
  [0, 0.4],
  [-0.4, 0],
  [0, -0.4],
];

/** Of the noise at the outputs: about 0.1 dB and 0.4 dB. */
const FIGURE_SIGHT: Sight = { weak: 0.023, hidden: 0.1 };

export const factorBehind = (driven: DrivenDevice, { c }: Solved) => noiseFactor(driven, outputNoiseOf(driven, c));

/** w·C·wᴴ, with the sign of the second output in d. */
function ownNoise(driven: DrivenDevice, { portK }: Solved, sign: 1 | -1 = -1): Quantity {
  const { points, rows: outputs } = driven.forward;
  const d = fixed(points, [outputs === 2 ? [Math.SQRT1_2, sign * Math.SQRT1_2] : [1]]);
  const w = multiply(d, wavesToOutputs(driven));
  const coefficients = entryCoefficients(w, w);
  // The diagonal entries come first.
  const size = pointwise(points, (p) =>
    portK.reduce((sum, kelvin, port) => sum + coefficients[port][p] * kelvin[p], 0),
  );
  return { coefficients, size };
}

function deviationsOfFigures({ matched, target, pulled }: Driven, solved: Solved): Record<string, Float64Array> {
  const worstOf = (noises: Quantity[]) =>
    deviationsOf(solved.equations, noises).reduce((worst, other) => worst.map((each, p) => Math.max(each, other[p])));
  return {
    nfDb: worstOf([ownNoise(matched, solved)]),
    ...(matched.forward.rows === 2 && { commonModeNfDb: worstOf([ownNoise(matched, solved, 1)]) }),
    ...(target && { targetNfDb: worstOf([ownNoise(target, solved)]) }),
    "the noise parameters": worstOf(pulled.map((driven) => ownNoise(driven, solved))),
  };
}

/** The stage that puts the sources on the bare device, and judges which figures the readings show. */
export function prepareFigures(
  values: { solved: Solved; device: Sides; observations: Observations; targetSource?: SourceBlock },
  context: StageContext,
): { figures: Figures } {
  const { solved, device, observations, targetSource } = values;
  const { points, ambientK, trial, warn } = context;
  const inputs = device.s11.rows;
  // A source's own noise plays no part in a noise figure.
  const behind = (reflection: Matrix) => drive({ s: reflection, c: zeros(points, inputs) }, device);
  const onEachInput = ([re, im]: Gamma) =>
    blockDiagonal(range(0, inputs).map(() => complex(constant(points, re), constant(points, im))));
  const pulled = PULLED.map((gamma) => behind(onEachInput(gamma)));
  const target = targetSource && behind(noisySource(targetSource, inputs, ambientK).s);
  const driven = { matched: pulled[0], target, pulled };
  if (trial) return { figures: { driven, whereShown: (_, column) => column } };

  const unstable = target && unstableBehind(target.source.s, device);
  warn(
    "target-unstable",
    "Behind `data.targetSource` the amplifier can oscillate, and then has no noise figure.",
    (p) => unstable?.[p] === 1,
    { doubtful: true },
  );
  const deviations = deviationsOfFigures(driven, solved);
  warnOfSight(deviations, FIGURE_SIGHT, observations, context);
  return {
    figures: { driven, whereShown: (figure, column) => emptiedWhereHidden(column, deviations[figure], FIGURE_SIGHT) },
  };
}

/** The stage that gives the noise figures behind matched sources. */
export function matchedFigures({ solved, figures }: { solved: Solved; figures: Figures }, context: StageContext) {
  const { matched } = figures.driven;
  const outputCovariance = outputNoiseOf(matched, solved.c);
  const differential = noiseFigure(figures.whereShown("nfDb", noiseFactor(matched, outputCovariance).factor), context);
  if (matched.forward.rows === 1) return differential;
  const { commonModeNfDb } = commonModeNoiseFigure({ driven: matched, outputCovariance }, context);
  return { ...differential, commonModeNfDb: figures.whereShown("commonModeNfDb", commonModeNfDb) };
}

/** Under this gain, a source has no power to give. */
const NO_GAIN = 1e-9;

const whereFigureIs = fuseReal((factor, gain) =>
  gain.ifAtLeast(NO_GAIN, factor.ifAtLeast(1, factor, Number.NaN), Number.NaN),
);

/** The stage that predicts the figures behind `data.targetSource`. */
export function targetFigures({ solved, figures }: { solved: Solved; figures: Figures }, context: StageContext) {
  const { target } = figures.driven;
  if (!target) return {};
  const { factor, gain } = factorBehind(target, solved);
  const shown = figures.whereShown("targetNfDb", withExtraTerms(factor, context));
  const kept = whereFigureIs(shown, gain);
  const hasNone = (p: number) => gain[p] < NO_GAIN || shown[p] < 1;
  context.warn(
    "no-target-figure",
    "There is no noise figure behind `data.targetSource`: it reflects all power, or the matrix is too uncertain that far from 50 Ω.",
    hasNone,
  );
  return { targetNfDb: inDb(kept), targetTeK: productOf(differenceOf(kept, 1), T0), targetGainDb: inDb(gain) };
}
