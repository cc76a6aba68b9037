import {
  InputError,
  interpolate,
  interpolateMatrix,
  largestPowerGain,
  type Matrix,
  type NoiseParameters,
  normSquared,
  powerGainBound,
  toDb,
} from "@noisewave/rf";
import type { NetworkReading, Origin } from "../../kernel/contracts/reading.js";
import type { BlockContext } from "../../kernel/contracts/reading-spec.js";
import type { Findings } from "../../kernel/contracts/stage.js";
import { placeBetween } from "../../kernel/readings/placement.js";

export interface NetworkBlock {
  s: Matrix;
  /** Of a tuner: the reflection of its later half of ports. */
  deviceSide?: Matrix;
  /** Only where the reading's spec asks for it. */
  noise?: NoiseParameters;
  temperatureK?: number;
  /** The largest turn of phase that interpolation bridged. */
  turnDeg: Float64Array;
  source: Origin["source"];
  vnaPorts?: readonly number[];
  filePorts?: readonly number[];
}

export function networkBlock(reading: NetworkReading, context: BlockContext, ports: readonly number[]): NetworkBlock {
  if (!ports.includes(reading.s.rows)) {
    throw new InputError(`${context.label} has ${reading.s.rows} ports, but this method needs ${ports.join(" or ")}.`);
  }
  const { matrix, turnDeg } = interpolateMatrix(reading.s, placeBetween(reading.frequencyHz, context));
  const { temperatureK, vnaPorts, filePorts } = reading;
  return { s: matrix, turnDeg, temperatureK, vnaPorts, filePorts, source: context.origin.source };
}

export function noiseBlock({ noise }: NetworkReading, context: BlockContext): NoiseParameters | undefined {
  if (!noise) return undefined;
  const placement = placeBetween(noise.frequencyHz, context, "its noise block");
  return {
    fMin: interpolate(noise.fMin, placement),
    rnOhm: interpolate(noise.rnOhm, placement),
    gammaOptRe: interpolate(noise.gammaOptRe, placement),
    gammaOptIm: interpolate(noise.gammaOptIm, placement),
    referenceOhm: noise.referenceOhm,
  };
}

const COARSE_DEG = 60;
/** A VNA's residual errors can make a low-loss part look active by about this much. */
const PASSIVE_SLACK_DB = 0.2;

export function checkNetwork({ s, turnDeg }: NetworkBlock, findings: Findings, label: string, passive: boolean): void {
  const size = normSquared(s);
  findings.refuse("reading-missing", `${label} holds no valid S-parameters.`, (p) => !Number.isFinite(size[p]));
  findings.warn(
    "coarse-grid",
    `The phase of ${label} turns by more than ${COARSE_DEG}° between its points, so interpolating it is doubtful. Measure it on a finer grid.`,
    (p) => turnDeg[p] > COARSE_DEG,
  );
  if (!passive || toDb(powerGainBound(s)) <= PASSIVE_SLACK_DB) return;
  const gainDb = largestPowerGain(s).map(toDb);
  findings.refuse(
    "not-passive",
    (p) =>
      `${label} has a gain of ${gainDb[p].toFixed(2)} dB, but must be passive. Check that it is the right file, and its calibration.`,
    (p) => gainDb[p] > PASSIVE_SLACK_DB,
  );
}
