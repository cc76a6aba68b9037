import {
  type CoherentCalibration,
  type CoherentKelvin,
  type CovarianceBlock,
  coherentEquations,
  type Fixtures,
  InputError,
  judgeReadings,
  noiseByMode,
  type ReceiverModel,
  type StageContext,
  solveBothWays,
  solveWithSignalPhase,
  type Where,
} from "@noisewave/core";
import {
  chain,
  crossed as crossedOver,
  type DrivenDevice,
  type LinearEquation,
  type NoisyNetwork,
  observe,
  reflectionThrough,
  SINGULAR_CUTOFF,
  solveMinimumNorm,
} from "@noisewave/rf";

interface Readings {
  straight: CovarianceBlock;
  crossed?: CovarianceBlock;
  driven: DrivenDevice;
  fixtures: Fixtures;
  receiverModel: ReceiverModel;
  calibration: CoherentCalibration;
}

/** Im C34 is reported only well clear of the cut-off, where nearly all Monte Carlo trials see it too. */
const REPORTED = { cutoff: 2 * SINGULAR_CUTOFF, seen: 0.75 };

function whereImaginaryIsHidden(equations: readonly LinearEquation[], { trial, warn }: StageContext): Where {
  if (trial) return () => false;
  const [, , , seen] = solveMinimumNorm(equations, REPORTED.cutoff).resolution;
  const hidden = (p: number) => seen[p] < REPORTED.seen;
  warn(
    "imaginary-part-hidden",
    "The receivers' paths are so alike that the readings hide the imaginary part of the correlation, so correlationImK is empty. The noise figure does not need it.",
    hidden,
  );
  return hidden;
}

/** The stage that gives the noise at the device's outputs. */
export function solveOutputs(values: Readings, context: StageContext<{ crossOutputs: boolean }>) {
  const { straight, crossed, driven, fixtures, receiverModel, calibration } = values;
  const equationsOf = (reading: CoherentKelvin, receivers: NoisyNetwork) =>
    coherentEquations(observe(driven.output, chain(fixtures.output, receivers)), reading, calibration);
  const read = calibration.read(straight);
  if (!context.trial) {
    judgeReadings(read.kelvin, reflectionThrough(driven.output, fixtures.output), receiverModel, context);
  }
  const equations = equationsOf(read, receiverModel.all);
  if (context.options.crossOutputs) {
    if (!crossed) throw new InputError("The run has no crossed reading. Measure it, or give `crossOutputs: false`.");
    const swapped = equationsOf(calibration.read(crossed), crossedOver(receiverModel.all));
    const outputCovariance = solveBothWays(equations, swapped, driven, context);
    const hidden = whereImaginaryIsHidden([...equations, ...swapped], context);
    return { outputCovariance, ...noiseByMode(outputCovariance, hidden) };
  }
  // An imaginary part that was assumed is no result.
  const outputCovariance = solveWithSignalPhase(equations, driven, context);
  return { outputCovariance, ...noiseByMode(outputCovariance, () => true), correlationImK: undefined };
}
