// From the covariance of two coherent receivers to the noise at a device's outputs.
import {
  allocate,
  type DrivenDevice,
  fuse,
  type LinearEquation,
  type Matrix,
  noiseEquation,
  type Observation,
  propagate,
  solveOutputNoise,
} from "@noisewave/rf";
import type { StageContext } from "../kernel/contracts/stage.js";
import type { CoherentCalibration, CoherentKelvin } from "./coherent-receivers.js";
import { LEAST_COSINE } from "./coherent-receivers-phases.js";

/** The three `noiseEquation`s of one covariance reading: the two powers, and Re(C34·e^{jφ}). */
export function coherentEquations(
  seen: Observation,
  { kelvin, crossK }: CoherentKelvin,
  { phases }: CoherentCalibration,
): LinearEquation[] {
  return [
    noiseEquation(seen, kelvin[0], [0, 0]),
    noiseEquation(seen, kelvin[1], [1, 1]),
    noiseEquation(seen, crossK, [0, 1], phases.before),
  ];
}

/** The source's share of the cross term counts from this share of the powers, and is missing under that share of itself. */
const SHARE = { counts: 0.1, missing: 0.25 };

/**
 * The source's noise reaches both outputs, by the S-parameters. A cross term far under that share is what receivers read
 * that have stopped sampling together since their calibration. `equations` are one reading's `coherentEquations`.
 */
function warnOfLostCorrelation(
  [first, second, cross]: readonly LinearEquation[],
  { forward, source }: DrivenDevice,
  { trial, warn }: StageContext,
): void {
  if (trial) return;
  const [{ data: c }, [on3, on4, onRe, onIm]] = [propagate(forward, source.c), cross.coefficients];
  const due = (p: number) =>
    Math.abs(on3[p] * c[8 * p] + on4[p] * c[8 * p + 6] + onRe[p] * c[8 * p + 2] + onIm[p] * c[8 * p + 3]);
  warn(
    "correlation-missing",
    "The outputs show next to no correlation, though the S-parameters carry the source's noise to both. If the receivers no longer sample together, the noise figure is up to 3 dB low. Calibrate again, without `reuse`.",
    (p) =>
      due(p) > SHARE.counts * Math.sqrt(first.value[p] * second.value[p]) &&
      Math.abs(cross.value[p]) < SHARE.missing * due(p),
  );
}

/** The readings then see C34 within 2.6° of its real part. */
const LEAST_SEEN = 0.998;

/**
 * The output noise from the `coherentEquations` of two readings, the second with the outputs crossed. Their cross terms are
 * Re(C34·e^{jφ}) and Re(C34*·e^{jφ}): the sum is 2·cos φ·Re C34, and the difference 2·sin φ·Im C34. So alike paths hide
 * Im C34, which a noise figure does not need.
 */
export function solveBothWays(
  straight: readonly LinearEquation[],
  crossed: readonly LinearEquation[],
  driven: DrivenDevice,
  context: StageContext,
): Matrix {
  warnOfLostCorrelation(straight, driven, context);
  const { c, realSeen } = solveOutputNoise([...straight, ...crossed]);
  context.refuse(
    "correlation-hidden",
    "The output fixture turns the correlation's phase, and the receivers' paths are too alike to show by how much. Lengthen one receiver's cable by 20° to 60°, and calibrate again.",
    (p) => realSeen[p] < LEAST_SEEN,
  );
  return c;
}

/** The coefficients of Re C34 and Im C34 in Im(C34·e^{−jθ}), and what the source's share gives for that. */
const signalPhaseEquation = fuse((forward, sourceNoise) => {
  const h = forward.adjoint().differential().adjoint();
  const between = h.element(0, 0).times(h.element(1, 0).adjoint());
  const back = between.adjoint().over(between.squared().root());
  return [back.imaginary(), back.real(), forward.propagating(sourceNoise).element(0, 1).times(back).imaginary()];
});

/**
 * The output noise from one covariance reading, which leaves one of its four numbers open. The source's share, H·Cs·Hᴴ, is
 * known. The device's own share of C34 is taken to have the phase θ that a differential signal has between the outputs, or
 * its opposite: Im(ΔC34·e^{−jθ}) = 0. An error in that counts about tan φ times in Re C34.
 */
export function solveWithSignalPhase(
  equations: readonly LinearEquation[],
  driven: DrivenDevice,
  context: StageContext,
): Matrix {
  const [{ forward, source }, { trial, refuse }] = [driven, context];
  warnOfLostCorrelation(equations, driven, context);
  const [onRe, onIm, value] = signalPhaseEquation(forward, source.c);
  const none = allocate(forward.points);
  if (!trial) {
    const [, , crossRe, crossIm] = equations[2].coefficients;
    refuse(
      "correlation-hidden",
      "The phase between the amplifier's outputs and that between the receivers add up to nearly 90°, which hides the correlation. Make the two paths more alike in length.",
      (p) =>
        !(Math.abs(crossRe[p] * onIm[p] - crossIm[p] * onRe[p]) >= LEAST_COSINE * Math.hypot(crossRe[p], crossIm[p])),
    );
  }
  return solveOutputNoise([...equations, { coefficients: [none, none, onRe, onIm], value }]).c;
}
