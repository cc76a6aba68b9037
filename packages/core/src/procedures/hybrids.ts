import {
  fixed,
  imaginary,
  type Matrix,
  magnitudeSquared,
  multiply,
  multiplyAdjoint,
  pick,
  pointwise,
  real,
  toDb,
} from "@noisewave/rf";
import type { StageContext } from "../kernel/contracts/stage.js";
import type { NetworkBlock } from "./readings/network-block.js";

const DEGREES = 180 / Math.PI;

export interface Imbalance {
  /** The + path over the − path. */
  amplitudeDb: Float64Array;
  /** How far the paths are from opposite: 0 for a 180° hybrid, ±90 for a 90° one, ±180 for a splitter. */
  phaseDeg: Float64Array;
}

/** Of the two transmissions in a row or a column. */
export function imbalanceOf(paths: Matrix): Imbalance {
  const [plus, minus] = [pick(paths, [0], [0]), pick(paths, [paths.rows - 1], [paths.cols - 1])];
  const [first, second, cross] = [magnitudeSquared(plus), magnitudeSquared(minus), multiplyAdjoint(plus, minus)];
  const [re, im] = [real(cross), imaginary(cross)];
  return {
    amplitudeDb: pointwise(paths.points, (p) => toDb(first[p] / second[p])),
    phaseDeg: pointwise(paths.points, (p) => DEGREES * Math.atan2(-im[p], -re[p])),
  };
}

/** Within this of 90°, the hybrid multiplies the readings' errors by four or more. */
const QUADRATURE_DEG = 15;
/** Paths that differ by `any` are no hybrid's. By `doubtful`, they are not if another port fits better as the Δ port. */
const UNEQUAL_DB = { any: 6, doubtful: 1.5 };

/** An open Σ port sends nearly all of the common mode back, and a loaded one little. */
const MOST_COMMON_MODE_REFLECTION = 0.5;

/** Scc = (S11 + S12 + S21 + S22)/2. A file may be of a balun, which has no Σ port, so only the bench's is judged. */
function warnOfOpenSigma({ s, source }: NetworkBlock, name: string, { warn }: StageContext): void {
  if (source !== "bench") return;
  const sum = multiply(fixed(s.points, [[0.5, 0.5, 0]]), s, fixed(s.points, [[1], [1], [0]]));
  const reflection = magnitudeSquared(sum).map(Math.sqrt);
  warn(
    "sigma-load-missing",
    (p) =>
      `${name} reflects ${reflection[p].toFixed(2)} of the common mode, so the 50 Ω load on its Σ port seems to be missing. The result holds only if that port was the same in every step. Put the load on, and measure again. A balun has no Σ port, and may reflect so.`,
    (p) => reflection[p] > MOST_COMMON_MODE_REFLECTION,
  );
}

/** Refuses a three-port that is not a 180° hybrid or a balun with its Δ port last. `key` is its key in `data`. */
export function refuseOtherHybrids(hybrid: NetworkBlock, key: string, context: StageContext): void {
  if (context.trial) return;
  const { s, filePorts } = hybrid;
  const name = filePorts ? `The hybrid in data.${key}` : `The measured hybrid (${key})`;
  const othersOf = (delta: number) => [0, 1, 2].filter((port) => port !== delta);
  const asDelta = [0, 1, 2].map((delta) => imbalanceOf(pick(s, [delta], othersOf(delta))));
  const unequalDb = (delta: number, p: number) => Math.abs(asDelta[delta].amplitudeDb[p]) || 0;
  const [across, plus, minus] = [magnitudeSquared(s, 1, 0), magnitudeSquared(s, 2, 0), magnitudeSquared(s, 2, 1)];
  const betterDelta = (p: number) =>
    across[p] > Math.min(plus[p], minus[p])
      ? [0, 1].find((delta) => unequalDb(delta, p) < unequalDb(2, p) / 2)
      : undefined;
  const remedy = (delta: number | undefined) => {
    if (!filePorts) return "Check its cables.";
    if (delta === undefined) return "Name its ports, as in `{ file: …, ports: { balanced: [1, 2], delta: 3 } }`.";
    const balanced = othersOf(delta).map((port) => filePorts[port]);
    return `Its Δ port seems to be port ${filePorts[delta]}: give \`{ file: …, ports: { balanced: [${balanced.join(", ")}], delta: ${filePorts[delta]} } }\`.`;
  };
  context.refuse(
    "hybrid-ports",
    (p) =>
      `${name} does not join both balanced ports to its Δ port alike, so its ports are in another order, or it is outside its band. ${remedy(betterDelta(p))}`,
    (p) =>
      !(Math.abs(asDelta[2].amplitudeDb[p]) <= UNEQUAL_DB.any) ||
      (unequalDb(2, p) > UNEQUAL_DB.doubtful && betterDelta(p) !== undefined),
  );
  const apartDeg = asDelta[2].phaseDeg.map((phase) => 180 - Math.abs(phase));
  context.refuse(
    "hybrid-quadrature",
    (p) =>
      `${name} is a 90° hybrid: its paths are ${apartDeg[p].toFixed(1)}° apart, which hides the real part of the outputs' correlation. Use a 180° hybrid or a balun, within its band.`,
    (p) => Math.abs(apartDeg[p] - 90) < QUADRATURE_DEG,
  );
  context.refuse(
    "hybrid-in-phase",
    (p) =>
      `${name} is a 0° splitter, or its Σ port is in place of its Δ port: its paths are ${apartDeg[p].toFixed(1)}° apart, not 180°. Use the Δ port of a 180° hybrid.`,
    (p) => apartDeg[p] < 90,
  );
  warnOfOpenSigma(hybrid, name, context);
}
