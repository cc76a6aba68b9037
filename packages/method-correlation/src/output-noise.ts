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
  solveWithSignalPhase,
  warnOfLostCorrelation,
} from "@noisewave/core";
import {
  chain,
  crossed as crossedOver,
  type DrivenDevice,
  type LinearEquation,
  type NoisyNetwork,
  observe,
  SINGULAR_CUTOFF,
  solveMinimumNorm,
  solveOutputNoise,
  through,
} from "@noisewave/rf";

interface Readings {
  straight: CovarianceBlock;
  crossed?: CovarianceBlock;
  driven: DrivenDevice;
  fixtures: Fixtures;
  receiverModel: ReceiverModel;
  calibration: CoherentCalibration;
}

/** The readings then see C34 within 2.6° of its real part. */
const LEAST_SEEN = 0.998;
/** Im C34 is reported only well clear of the cut-off, where nearly all Monte Carlo trials see it too. */
const REPORTED = { cutoff: 2 * SINGULAR_CUTOFF, seen: 0.75 };

/**
 * Straight, the cross term is Re(C34·e^{jφ}), and crossed it is Re(C34*·e^{jφ}). Their sum is 2·cos φ·Re C34, and their
 * difference 2·sin φ·Im C34. So alike paths hide Im C34, which the noise figure does not need.
 */
function solveBothWays(equations: readonly LinearEquation[], { trial, refuse, warn }: StageContext) {
  const { c: outputCovariance, realSeen } = solveOutputNoise(equations);
  refuse(
    "correlation-hidden",
    "The output fixture turns the correlation's phase, and the receivers' paths are too alike to show by how much. Lengthen one receiver's cable by 20° to 60°, and calibrate again.",
    (p) => realSeen[p] < LEAST_SEEN,
  );
  const imaginarySeen = trial ? undefined : solveMinimumNorm(equations, REPORTED.cutoff).resolution[3];
  const hidden = (p: number) => imaginarySeen !== undefined && imaginarySeen[p] < REPORTED.seen;
  warn(
    "imaginary-part-hidden",
    "The receivers' paths are so alike that the readings hide the imaginary part of the correlation, so correlationImK is empty. The noise figure does not need it.",
    hidden,
  );
  return { outputCovariance, ...noiseByMode(outputCovariance, hidden) };
}

/** The stage that gives the noise at the device's outputs. */
export function solveOutputs(values: Readings, context: StageContext<{ crossOutputs: boolean }>) {
  const { straight, crossed, driven, fixtures, receiverModel, calibration } = values;
  const equationsOf = (reading: CoherentKelvin, receivers: NoisyNetwork) =>
    coherentEquations(observe(driven.output, chain(fixtures.output, receivers)), reading, calibration);
  const read = calibration.read(straight);
  if (!context.trial) {
    const seen = fixtures.output ? through({ s: driven.output, c: driven.source.c }, fixtures.output).s : driven.output;
    judgeReadings(read.kelvin, seen, receiverModel, context);
  }
  const equations = equationsOf(read, receiverModel.all);
  if (context.options.crossOutputs) {
    if (!crossed) throw new InputError("The run has no crossed reading. Measure it, or give `crossOutputs: false`.");
    warnOfLostCorrelation(equations, driven, context);
    const swapped = equationsOf(calibration.read(crossed), crossedOver(receiverModel.all));
    return solveBothWays([...equations, ...swapped], context);
  }
  // An imaginary part that was assumed is no result.
  const outputCovariance = solveWithSignalPhase(equations, driven, context);
  return { outputCovariance, ...noiseByMode(outputCovariance, () => true), correlationImK: undefined };
}
