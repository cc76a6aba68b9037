// The three models of thesis 2.1, each as what it takes to lie between the noise source and the analyzer.
import {
  type CascadeModel,
  deembedCascade,
  type Fixtures,
  type GainAndNoise,
  inDb,
  matchedDevice,
  noiseFigure,
  type StageContext,
  unmeasuredDevice,
} from "@noisewave/core";
import {
  blockDiagonal,
  chain,
  differenceOf,
  fixed,
  type Matrix,
  magnitudeSquared,
  type NoisyNetwork,
  pick,
  productOf,
  type Sides,
  scale,
  toDb,
  toMixedMode,
} from "@noisewave/rf";
import type { Side } from "./hybrid-network.js";
import { asMeasured, countsReflections, type KnownHybrid } from "./known-hybrids.js";
import type { TwoCouplerOptions } from "./two-coupler-plan.js";

type Context = StageContext<TwoCouplerOptions>;

export interface Parts {
  hybrids: Record<Side, KnownHybrid>;
  fixtures: Fixtures;
  device?: Sides;
}

/** What joins the noise source to the amplifier, and the amplifier to the analyzer. */
export const around = ({ input, output }: Record<Side, NoisyNetwork>, fixtures: Fixtures) => ({
  before: fixtures.input ? chain(input, fixtures.input) : input,
  after: chain(fixtures.output, output),
});

const projection = (points: number, mode: "differential" | "common"): Matrix => {
  const cross = mode === "common" ? 0.5 : -0.5;
  return fixed(points, [
    [0.5, cross],
    [cross, 0.5],
  ]);
};

/** [2.4] takes the outputs' common mode as a passive load at the room's temperature. */
function passiveCommonMode({ s22 }: Sides, { points, ambientK }: Context): Matrix {
  const reflected = magnitudeSquared(toMixedMode(s22), 1, 1);
  return scale(projection(points, "common"), productOf(ambientK, differenceOf(1, reflected)));
}

type Amplifier = Omit<CascadeModel, "before" | "after">;

/** [2.2]: it amplifies the differential mode alone, by a gain that the noise source shows. */
function ideal(measured: Sides | undefined, context: Context): Amplifier {
  const s21 = projection(context.points, "differential");
  const device =
    measured && countsReflections(context)
      ? { ...matchedDevice(s21), s11: measured.s11, s22: measured.s22 }
      : unmeasuredDevice(s21, context);
  return { device, gainUnknown: true, otherNoise: passiveCommonMode(device, context) };
}

/** [2.3]: two amplifiers, with no path from one to the other. */
const balanced = (device: Sides): Amplifier => ({
  device: { ...device, s21: blockDiagonal([pick(device.s21, [0]), pick(device.s21, [1])]) },
  gainUnknown: false,
});

/** [2.4]. */
const fullyDifferential = (device: Sides, context: Context): Amplifier => ({
  device,
  gainUnknown: false,
  otherNoise: passiveCommonMode(device, context),
});

function amplifierOf(measured: Sides | undefined, context: Context): Amplifier {
  const { model } = context.options;
  if (model === "ideal" || !measured) return ideal(measured, context);
  const device = countsReflections(context) ? measured : matchedDevice(measured.s21);
  return model === "balanced" ? balanced(device) : fullyDifferential(device, context);
}

const MISMATCH_MATTERS_DB = 0.05;
const GAINS_DIFFER_DB = 1;

/** Compares the result with what all the S-parameters give, reflections and all. */
function crossCheck({ device, hybrids, fixtures }: Parts, cascade: GainAndNoise, context: Context): void {
  if (!device || !hybrids.input.s || !hybrids.output.s) return;
  const [matched, exact] = [true, false].map((isMatched) => {
    const amplifier = fullyDifferential(isMatched ? matchedDevice(device.s21) : device, context);
    const outside = around(asMeasured(hybrids, isMatched, context), fixtures);
    return deembedCascade(cascade, { ...outside, ...amplifier }, context);
  });
  const differenceDb = (p: number) => toDb(cascade.gain[p] / exact.modelGain[p]);
  context.warn(
    "gains-differ",
    (p) =>
      `The gain that the noise source shows differs by ${differenceDb(p).toFixed(2)} dB from that of the S-parameters. Check the files, the cables and the amplifier's bias, and that the analyzer is not compressed.`,
    (p) => Math.abs(differenceDb(p)) > GAINS_DIFFER_DB,
  );
  if (context.options.mismatch === "correct") return;
  context.warn(
    "mismatch-ignored",
    `The reflections of the hybrids and the amplifier move the noise figure by over ${MISMATCH_MATTERS_DB} dB. Give \`mismatch: correct\` with \`model: balanced\` or \`fully-differential\`, or use \`method: coupler\`.`,
    (p) => Math.abs(toDb(matched.factor[p] / exact.factor[p])) > MISMATCH_MATTERS_DB,
  );
}

/** The stage that takes the hybrids and the fixtures off the cascade. */
export function deembedAmplifier(values: Parts & { cascade: GainAndNoise }, context: Context) {
  const { hybrids, fixtures, device, cascade } = values;
  const outside = around({ input: hybrids.input.network, output: hybrids.output.network }, fixtures);
  const { factor, gain } = deembedCascade(cascade, { ...outside, ...amplifierOf(device, context) }, context);
  if (!context.trial) crossCheck(values, cascade, context);
  return { ...noiseFigure(factor, context), gainDb: inDb(gain) };
}
