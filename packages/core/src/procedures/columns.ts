// The columns that noise-figure methods have in common, so that their runs can be compared.
import {
  type DrivenDevice,
  differenceOf,
  differentialRow,
  fuse,
  fuseReal,
  type Matrix,
  noiseFactor,
  normSquared,
  pointwise,
  real,
  type Sides,
  T0,
  toDb,
} from "@noisewave/rf";
import type { Column } from "../kernel/contracts/result.js";
import { flagged, type StageContext } from "../kernel/contracts/stage.js";
import { withExtraTerms } from "./extra-terms.js";
import { onMatchedSource } from "./source-dependence.js";

const decibelsOf = fuseReal((ratio) => ratio.log().scaled(10 / Math.LN10));

export function inDb(ratios: Float64Array): Float64Array {
  return decibelsOf(ratios);
}

export const noiseFigureColumns = {
  nfDb: { label: "Noise figure", unit: "dB", plot: "Noise figure", headline: true },
  teK: { label: "Noise temperature", unit: "K", headline: true },
} satisfies Record<string, Column>;

/** Leaves room for the errors of measuring a passive part, which lies right at the bound. */
const UNDER_LOSS_DB = 0.3;

/** A device with loss sends at least what a passive one at the room's temperature would: F ≥ 1 + (1/Gav − 1)·Ta/T0. */
function doubtBelowLoss(factor: Float64Array, availableGain: Float64Array, { ambientK, warn }: StageContext): void {
  const least = (p: number) => 1 + ((1 / availableGain[p] - 1) * ambientK[p]) / T0;
  warn(
    "below-loss",
    "The noise figure is less than the device's loss, which only a cooled device can have. Check its gain, the calibration and `ambient`.",
    (p) => factor[p] >= 1 && availableGain[p] > 0 && toDb(least(p) / factor[p]) > UNDER_LOSS_DB,
    { doubtful: true },
  );
}

const noiseTemperature = fuseReal((factor) => factor.minus(1).scaled(T0));
const isNotPositive = fuseReal((factor) => factor.scaled(-1).ifAtLeast(0, 1, 0));

/** `noiseFigureColumns` from a noise factor. One that no device has, or none of that `availableGain`, passes no limit. */
export function noiseFigure(
  measured: Float64Array,
  context: StageContext,
  availableGain?: Float64Array,
): { nfDb: Float64Array; teK: Float64Array } {
  const { warn, discard } = context;
  const factor = withExtraTerms(measured, context);
  discard(
    "no-noise-figure",
    "The readings leave the device a noise power of zero or less. Check that it is powered, and that the readings are not swapped.",
    flagged(isNotPositive(factor)),
  );
  warn(
    "negative-noise-figure",
    "The noise figure is below 0 dB, which no device has. Check the noise bandwidth, the calibration, the S-parameters and `ambient`.",
    (p) => factor[p] < 1,
    { doubtful: true },
  );
  if (availableGain) doubtBelowLoss(factor, availableGain, context);
  return { nfDb: inDb(factor), teK: noiseTemperature(factor) };
}

/** The stage that gives `noiseFigureColumns` from the noise at the device's outputs. */
export function noiseFigureOfOutputs(
  { driven, outputCovariance }: { driven: DrivenDevice; outputCovariance: Matrix },
  context: StageContext,
) {
  const { factor, gain } = noiseFactor(driven, outputCovariance);
  if (context.trial) return noiseFigure(onMatchedSource(factor, driven), context);
  const reflected = normSquared(differentialRow(driven.output));
  const availableGain = pointwise(context.points, (p) => gain[p] / (1 - reflected[p]));
  return noiseFigure(factor, context, availableGain);
}

export const mixedModeColumns = {
  sdd21Db: { label: "Sdd21", unit: "dB", plot: "Mixed-mode gains", headline: true },
  sdc21Db: { label: "Sdc21", unit: "dB", plot: "Mixed-mode gains" },
  scc21Db: { label: "Scc21", unit: "dB", plot: "Mixed-mode gains" },
  cmrrDb: { label: "CMRR", unit: "dB", plot: "Common-mode rejection", headline: true },
} satisfies Record<string, Column>;

/** |Sdd|², |Sdc|² and |Scc|² of a 2×2 block. */
const modeGains = fuse((s) => {
  if (s.rows % 2 || s.cols % 2) throw new RangeError("Mixed mode needs the ports in pairs");
  const power = (outputSign: number, inputSign: number) => {
    const from = (input: number) => s.element(0, input).plus(s.element(1, input).scaled(outputSign));
    return from(0).plus(from(1).scaled(inputSign)).squared().over(4).real();
  };
  return [power(-1, -1), power(-1, 1), power(1, 1)];
});

/** The stage that gives `mixedModeColumns`. The CMRR is |Sdd21/Scc21|². */
export function mixedModeGains({ device }: { device: Sides }) {
  const [sdd21Db, sdc21Db, scc21Db] = modeGains(device.s21).map(inDb);
  return { sdd21Db, sdc21Db, scc21Db, cmrrDb: differenceOf(sdd21Db, scc21Db) };
}

export const outputNoiseColumns = {
  outputPlusK: { label: "Output + noise", unit: "K", plot: "Output noise and correlation" },
  outputMinusK: { label: "Output − noise", unit: "K", plot: "Output noise and correlation" },
  correlationReK: { label: "Correlation, real part", unit: "K", plot: "Output noise and correlation" },
} satisfies Record<string, Column>;

/** The stage that gives `outputNoiseColumns`: power per hertz over k, into matched, noiseless loads. */
export const outputNoisePowers = ({ outputCovariance: c }: { outputCovariance: Matrix }) => ({
  outputPlusK: real(c, 0, 0),
  outputMinusK: real(c, 1, 1),
  correlationReK: real(c, 0, 1),
});
