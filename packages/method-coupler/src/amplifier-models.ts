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
} from "@noisewave/core";
import {
  blockDiagonal,
  chain,
  fixed,
  type Matrix,
  magnitudeSquared,
  type NoisyNetwork,
  pick,
  pointwise,
  type Sides,
  scale,
  toDb,
  toMixedMode,
} from "@noisewave/rf";
import { hybridNetwork, type Side } from "./hybrid-network.js";
import type { KnownHybrid } from "./known-hybrids.js";
import type { TwoCouplerOptions } from "./two-coupler-plan.js";

type Context = StageContext<TwoCouplerOptions>;

export interface Parts {
  hybrids: Record<Side, KnownHybrid>;
  fixtures: Fixtures;
  device?: Sides;
}

/** What joins the noise source to the amplifier, and the amplifier to the analyzer. */
export const around = (input: NoisyNetwork, output: NoisyNetwork, fixtures: Fixtures) => ({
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
  return scale(
    projection(points, "common"),
    pointwise(points, (p) => ambientK[p] * (1 - reflected[p])),
  );
}

function cascadeModel(
  { hybrids, fixtures, device: measured }: Parts,
  matched: boolean,
  context: Context,
): CascadeModel {
  const { model } = context.options;
  const [input, output] = (["input", "output"] as const).map((side) => {
    const { s, network } = hybrids[side];
    return matched || !s ? network : hybridNetwork(s, side, context.ambientK);
  });
  const outside = around(input, output, fixtures);
  if (model === "ideal" || !measured) {
    const device = matchedDevice(projection(context.points, "differential"));
    return { ...outside, device, gainUnknown: true, otherNoise: passiveCommonMode(device, context) };
  }
  const s21 = model === "balanced" ? blockDiagonal([pick(measured.s21, [0]), pick(measured.s21, [1])]) : measured.s21;
  const device = matched ? matchedDevice(s21) : { ...measured, s21 };
  const otherNoise = model === "balanced" ? undefined : passiveCommonMode(device, context);
  return { ...outside, device, gainUnknown: false, otherNoise };
}

const MISMATCH_MATTERS_DB = 0.05;
const GAINS_DIFFER_DB = 1;

/** Compares the result with what all the S-parameters give, reflections and all. */
function crossCheck(parts: Parts, cascade: GainAndNoise, context: Context): void {
  const { device, hybrids } = parts;
  if (!device || !hybrids.input.s || !hybrids.output.s) return;
  const whole = { ...context, options: { ...context.options, model: "fully-differential" as const } };
  const [matched, exact] = [true, false].map((each) =>
    deembedCascade(cascade, cascadeModel(parts, each, whole), whole),
  );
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
  const model = cascadeModel(values, context.options.mismatch === "ignore", context);
  const { factor, gain } = deembedCascade(values.cascade, model, context);
  if (!context.trial) crossCheck(values, values.cascade, context);
  return { ...noiseFigure(factor, context), gainDb: inDb(gain) };
}
