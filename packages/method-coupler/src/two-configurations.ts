// The stages of the coupler method: four readings, each linear in P3, P4, Re⟨b3·b4*⟩ and Im⟨b3·b4*⟩.
import {
  type DirectReadings,
  type Fixtures,
  imbalanceOf,
  judgeReadings,
  type NetworkBlock,
  noiseByMode,
  noteCoherence,
  observeOutputs,
  type PowerBlock,
  type PowerScale,
  type ReceiverModel,
  refuseOtherHybrids,
  type StageContext,
} from "@noisewave/core";
import {
  chain,
  crossed,
  type DrivenDevice,
  differenceOf,
  hermitian,
  imaginary,
  type LinearEquation,
  noiseEquation,
  observe,
  pick,
  productOf,
  real,
  reflectionThrough,
  SINGULAR_CUTOFF,
  solveIndependentInputs,
  solveMinimumNorm,
  solveOutputNoise,
  sumOf,
  zeros,
} from "@noisewave/rf";
import { BALANCED, DELTA, hybridNetwork, reflectionless } from "./hybrid-network.js";

const SKEWED_DEG = 45;

export function judgeCoupler({ coupler }: { coupler: NetworkBlock }, context: StageContext): void {
  if (context.trial) return;
  refuseOtherHybrids(coupler, "coupler", context);
  const { phaseDeg } = imbalanceOf(pick(coupler.s, DELTA, BALANCED));
  context.warn(
    "hybrid-imbalance",
    `The hybrid's phase imbalance is above ${SKEWED_DEG}°. It is corrected, but small errors weigh heavily. Use a hybrid for this band.`,
    (p) => Math.abs(phaseDeg[p]) > SKEWED_DEG,
  );
}

interface Configurations {
  coupler: NetworkBlock;
  outputNoise: PowerBlock;
  straight: PowerBlock;
  crossed: PowerBlock;
  scale: PowerScale;
  driven: DrivenDevice;
  fixtures: Fixtures;
  receiverModel: ReceiverModel;
}

/** The two direct readings, then the straight and the crossed one, which are both on the first receiver. */
export function observeConfigurations(
  values: Configurations,
  context: StageContext<{ mismatch: "correct" | "ignore" }>,
): { direct: DirectReadings; equations: LinearEquation[] } {
  const { coupler, outputNoise, scale, fixtures, receiverModel } = values;
  const matched = context.options.mismatch === "ignore";
  const driven = matched ? { ...values.driven, output: zeros(context.points, 2) } : values.driven;
  const { direct } = observeOutputs({ outputNoise, scale, driven, fixtures, receiverModel }, context);
  const hybrid = hybridNetwork(matched ? reflectionless(coupler.s) : coupler.s, "output", context.ambientK);
  const onReceiver = chain(hybrid, receiverModel.each[0]);
  const combined = [values.straight, values.crossed].map((reading, isCrossed) => {
    const kelvin = scale.kelvin(reading);
    if (!context.trial) {
      const before = chain(fixtures.output, isCrossed ? crossed(hybrid) : hybrid);
      judgeReadings(kelvin, reflectionThrough(driven.output, before), receiverModel, context);
    }
    const behind = chain(fixtures.output, isCrossed ? crossed(onReceiver) : onReceiver);
    return noiseEquation(observe(driven.output, behind), kelvin[0], [0, 0]);
  });
  return {
    direct,
    equations: [...direct.kelvin.map((kelvin, i) => noiseEquation(direct, kelvin, [i, i])), ...combined],
  };
}

/** The share of an unknown that the readings must pin down. */
const SEEN = 0.75;
/** Im is reported only well clear of the cut-off, where nearly all Monte Carlo trials see it too. */
const REPORTED_CUTOFF = 2 * SINGULAR_CUTOFF;
/** |Re⟨b3·b4*⟩|/√(P3·P4) is at most 1. This leaves room for the readings' errors. */
const MOST_CORRELATION = 1.05;

/**
 * Where the readings hide Im, mismatch still lets a little of it into Re. So the solve is for Im's departure from what
 * the amplifier's S-parameters suggest (thesis [3.3]), and a hidden Im falls back on that, not on zero. The result then
 * hardly jumps at the cut-off. Where Im is seen, the suggestion has no effect.
 */
export function solveCorrelation(
  {
    direct,
    equations,
    driven,
    outputNoise,
  }: { direct: DirectReadings; equations: LinearEquation[]; driven: DrivenDevice; outputNoise: PowerBlock },
  context: StageContext,
) {
  const { trial, refuse, warn } = context;
  const suggested = imaginary(solveIndependentInputs(direct, driven.forward, direct.kelvin), 0, 1);
  const { c, realSeen } = solveOutputNoise(
    equations.map(({ coefficients, value }) => ({
      coefficients,
      value: differenceOf(value, productOf(coefficients[3], suggested)),
    })),
  );
  const [plus, minus, re, departure] = [real(c, 0, 0), real(c, 1, 1), real(c, 0, 1), imaginary(c, 0, 1)];
  const im = sumOf(suggested, departure);
  const outputCovariance = hermitian(plus, minus, re, im);
  noteCoherence(outputNoise, direct, outputCovariance, context);
  refuse(
    "correlation-hidden",
    "The readings hide the real part of the outputs' correlation: the hybrid passes too little, or with the output fixture it acts as a 90° one. Use a 180° hybrid and equal cables.",
    (p) => realSeen[p] < SEEN,
  );
  warn(
    "correlation-too-large",
    "The outputs come out more than fully correlated, so the readings contradict each other. Check that the hybrid's S-parameters are those of the hybrid and cables used, and that the gains did not drift.",
    (p) => re[p] ** 2 > MOST_CORRELATION ** 2 * plus[p] * minus[p],
    { doubtful: true },
  );
  const imaginarySeen = trial ? undefined : solveMinimumNorm(equations, REPORTED_CUTOFF).resolution[3];
  const hidden = (p: number) => imaginarySeen !== undefined && imaginarySeen[p] < SEEN;
  warn(
    "imaginary-part-hidden",
    "The hybrid's paths are so nearly opposite that the readings hide the imaginary part of the correlation, so correlationImK is empty. The noise figure does not need it.",
    hidden,
  );
  return { outputCovariance, ...noiseByMode(outputCovariance, hidden) };
}
