import {
  constant,
  fuse,
  InputError,
  type Matrix,
  type NoisyNetwork,
  normSquared,
  pick,
  type ReceiverKnowledge,
  range,
  real,
  receiverNetwork,
  sideBySide,
  thermalSource,
  toDb,
} from "@noisewave/rf";
import type { StageContext } from "../kernel/contracts/stage.js";
import { withUnknownBackNoise } from "./back-noise.js";
import { receiverMatch, unknownMatch } from "./mismatch.js";
import { deliveredK } from "./noise-source.js";
import type { NetworkBlock } from "./readings/network-block.js";
import type { PowerBlock } from "./readings/power.js";
import type { PowerScale } from "./receiver-gain.js";

export interface ReceiverModel {
  /** Each receiver as a two-port from its input to its reading. */
  each: NoisyNetwork[];
  /** Side by side. */
  all: NoisyNetwork;
  matchKnown: boolean;
  noiseParametersKnown: boolean;
}

/** No receiver is quieter than nothing; this leaves room for the scatter of a very quiet one. */
const LOWEST_OWN_K = -10;

/** More than a receiver drifts, and less than two receivers usually differ. */
const DISAGREE_DB = 0.3;

/** Noise parameters foretell the reading on a matched load, which checks the noise bandwidth and the files' order. */
function compareWithParameters(
  ownK: Float64Array,
  { s, noise }: NetworkBlock,
  index: number,
  { ambientK, warn }: StageContext,
): void {
  const foretold = real(receiverNetwork({ match: s, noise, ambientK }).c22);
  const gapDb = (p: number) => toDb((ownK[p] + ambientK[p]) / (foretold[p] + ambientK[p]));
  warn(
    "receiver-noise-differs",
    (p) =>
      `On a matched load, receiver ${index + 1} reads ${gapDb(p).toFixed(2)} dB off what its noise parameters give. Check \`noiseBandwidth\`, the power calibration, and the order of \`data.receivers\`.`,
    (p) => Math.abs(gapDb(p)) > DISAGREE_DB,
  );
}

const plusAndMinus = fuse((kelvin, more, less) => [kelvin.plus(more).minus(less).real()]);

/** In trials, the load that a receiver's own noise was read on delivers not quite Ta. */
function withoutLoadMismatch(ownK: Float64Array, receiver: ReceiverKnowledge, index: number, context: StageContext) {
  const { points, ambientK } = context;
  const load = unknownMatch(context, "loads", `load ${index}`);
  if (!load) return ownK;
  const loadK = deliveredK(thermalSource(load, ambientK), receiverNetwork({ ...receiver, ownK: constant(points, 0) }));
  return plusAndMinus(ownK, ambientK, loadK)[0];
}

/**
 * The receivers from their temperature on matched loads, which includes the loads' own (the thesis leaves that in), and from
 * what is known of their match and noise parameters. A receiver of unknown match is taken as matched,
 * and drawn in trials.
 */
export function receiverModel(
  onLoads: { kelvin: Float64Array[]; ambientOffsetK: number } | undefined,
  receivers: readonly NetworkBlock[] | undefined,
  context: StageContext,
): ReceiverModel {
  const { ambientK, refuse } = context;
  const noiseParametersKnown = receivers?.every(({ noise }) => noise) ?? false;
  const count = onLoads?.kelvin.length ?? receivers?.length;
  if (!count || (!onLoads && !noiseParametersKnown)) {
    throw new InputError(
      "The receivers' own noise is unknown. Give `data.receiverNoise`, or `data.receivers` as .s2p files with noise parameters.",
    );
  }
  const each = range(0, count).map((i) => {
    const ownK = onLoads && plusAndMinus(onLoads.kelvin[i], -onLoads.ambientOffsetK, ambientK)[0];
    if (ownK) {
      refuse(
        "receiver-below-thermal",
        (p) =>
          `A receiver reads ${(ownK[p] + ambientK[p]).toFixed(1)} K on a matched load, less than the load's own noise. Check the noise bandwidth, the unit and the power calibration.`,
        (p) => ownK[p] < LOWEST_OWN_K,
      );
    }
    if (ownK && receivers?.[i].noise && !context.trial) compareWithParameters(ownK, receivers[i], i, context);
    const { noise, source } = receivers?.[i] ?? {};
    const known = { match: receiverMatch(receivers, i, context), noise, ambientK };
    const network = receiverNetwork({ ...known, ownK: ownK && withoutLoadMismatch(ownK, known, i, context) });
    return noise ? network : withUnknownBackNoise(network, { index: i, onBench: source === "bench" }, context);
  });
  return {
    each,
    all: count === 1 ? each[0] : sideBySide(each),
    matchKnown: receivers !== undefined,
    noiseParametersKnown,
  };
}

/** The stage that gives `receiverModel`. */
export function describeReceivers(
  { scale, receiverNoise, receivers }: { scale: PowerScale; receiverNoise?: PowerBlock; receivers?: NetworkBlock[] },
  context: StageContext,
): { receiverModel: ReceiverModel } {
  const onLoads = receiverNoise && {
    kelvin: scale.kelvin(receiverNoise),
    ambientOffsetK: receiverNoise.ambientOffsetK,
  };
  return { receiverModel: receiverModel(onLoads, receivers, context) };
}

/** What is assumed of an unknown receiver, to judge whether that matters: its |Γ|, and the correlation of its two noise waves. */
const PLAUSIBLE = { match: 0.1, correlation: 0.5 };
const MATTERS_DB = 0.1;
/** Below this |Γ|, a pad's for one, the guesses matter only because the noise is weak. */
const WELL_MATCHED = 0.1;

/**
 * Warns where direct readings are weak, and where the guesses about the receivers could move them by over 0.1 dB.
 * `reflection` is what the receivers see.
 */
export function judgeReadings(
  kelvin: readonly Float64Array[],
  reflection: Matrix,
  model: ReceiverModel,
  { trial, ambientK, warn }: StageContext,
): void {
  if (trial) return;
  const ports = range(0, kelvin.length);
  const own = ports.map((i) => real(model.each[i].c22));
  const size = ports.map((i) => normSquared(pick(reflection, [i], ports)).map(Math.sqrt));
  warn(
    "low-output-noise",
    "The output noise is less than 3 dB above the receivers' noise, so small errors weigh heavily. Use quieter preamplifiers, and check that the amplifier is powered.",
    (p) => ports.some((i) => kelvin[i][p] < 2 * (own[i][p] + ambientK[p])),
  );
  if (model.noiseParametersKnown) return;
  const doubtDb = (p: number, i: number) => {
    const reflected =
      size[i][p] ** 2 * ambientK[p] +
      2 * PLAUSIBLE.correlation * size[i][p] * Math.sqrt(ambientK[p] * Math.max(0, own[i][p]));
    return toDb(
      1 + reflected / Math.abs(kelvin[i][p] - own[i][p]) + (model.matchKnown ? 0 : 2 * PLAUSIBLE.match * size[i][p]),
    );
  };
  const guess = `their unknown ${model.matchKnown ? "" : "match and "}noise parameters could move the result by over ${MATTERS_DB} dB. Give \`data.receivers\` as .s2p files with noise parameters`;
  function message(p: number): string {
    const seen = Math.max(...ports.map((i) => size[i][p]));
    return seen < WELL_MATCHED
      ? `The receivers see a good match (|Γ| = ${seen.toPrecision(2)}), but so little noise beside their own that ${guess}, or use quieter preamplifiers or less loss before them.`
      : `The receivers see |Γ| = ${seen.toPrecision(2)} from the device's output and any fixture behind it, so ${guess}, or use isolators.`;
  }
  warn("receivers-guessed", message, (p) => ports.some((i) => doubtDb(p, i) > MATTERS_DB));
}
