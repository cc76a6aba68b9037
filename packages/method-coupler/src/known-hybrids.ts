// The two hybrids of the two-coupler method, from their S-parameters or from Y-factor readings.
import {
  type Analyzer,
  drawsMismatch,
  InputError,
  type NetworkBlock,
  type PowerBlock,
  refuseOtherHybrids,
  type StageContext,
} from "@noisewave/core";
import {
  add,
  fixed,
  fuseReal,
  type Matrix,
  multiplyAdjoint,
  type NoisyNetwork,
  normSquared,
  quotientOf,
  scale,
  subtract,
  sumOf,
  T0,
  toDb,
} from "@noisewave/rf";
import { hybridNetwork, reflectionless, type Side } from "./hybrid-network.js";
import { refuseConflicts, type TwoCouplerOptions } from "./two-coupler-plan.js";

type Context = StageContext<TwoCouplerOptions>;

export interface KnownHybrid {
  /** As the model takes it. */
  network: NoisyNetwork;
  s?: Matrix;
}

/** Both hybrids by their S-parameters where these are known, with or without their reflections. */
export function asMeasured(hybrids: Record<Side, KnownHybrid>, matched: boolean, { ambientK }: Context) {
  const networkOf = (side: Side) => {
    const { s, network } = hybrids[side];
    return s ? hybridNetwork(matched ? reflectionless(s) : s, side, ambientK) : network;
  };
  return { input: networkOf("input"), output: networkOf("output") };
}

export interface HybridReadings {
  inputCoupler?: NetworkBlock;
  outputCoupler?: NetworkBlock;
  inputCouplerYFactor?: PowerBlock[];
  outputCouplerYFactor?: PowerBlock[];
  analyzer: Analyzer;
}

/** The trials count the reflections that `mismatch: ignore` leaves out of the result, so that its interval holds them. */
export const countsReflections = (context: Context): boolean =>
  context.options.mismatch === "correct" || drawsMismatch(context);

const amplitudeOfPath = fuseReal((gain) => gain.over(2).root());

/** A perfectly balanced hybrid whose two paths together have this gain. Without `reflections` it is matched. */
function idealHybrid(
  gain: Float64Array,
  side: Side,
  { points, ambientK }: Context,
  reflections?: Matrix,
): NoisyNetwork {
  const shape = fixed(points, [
    [0, 0, 1],
    [0, 0, -1],
    [1, -1, 0],
  ]);
  const matched = scale(shape, amplitudeOfPath(gain));
  return hybridNetwork(reflections ? add(matched, reflections) : matched, side, ambientK);
}

/** The room for a hybrid's readings to err: its gain above 0 dB, its noise figure against its loss, and its paths' difference. */
const SLACK_DB = { gain: 0.5, noise: 0.3, paths: 0.5 };

/** What a path sends above the Ta that a passive one would. */
const excessOfPath = fuseReal((gain, teK, roomK) => gain.times(teK).minus(gain.fromIdentity().times(roomK)));

/**
 * Thesis [2.2], at Ta in place of T0. A path of gain G and noise temperature Te, read with a load on the other balanced
 * port, stands for a differential gain of 2·G and a noise temperature of (Te − Ta)/2. Two paths are averaged.
 */
function fromYFactor(readings: PowerBlock[], side: Side, analyzer: Analyzer, context: Context): NoisyNetwork {
  const { ambientK, refuse, warn } = context;
  const paths = readings.map((reading) => analyzer.measure(reading));
  const [first, last] = [paths[0], paths[paths.length - 1]];
  const gain = sumOf(first.gain, last.gain);
  const [firstExcess, lastExcess] = [0, paths.length - 1].map((i) =>
    excessOfPath(paths[i].gain, paths[i].teK, sumOf(ambientK, readings[i].ambientOffsetK)),
  );
  const excessK = quotientOf(sumOf(firstExcess, lastExcess), 2);
  refuse(
    "not-passive",
    (p) =>
      `By ${readings[0].label}, the ${side} hybrid has a gain of ${toDb(gain[p]).toFixed(2)} dB over its two paths, but must be passive. Read one path at a time, with a load on the other balanced port.`,
    (p) => toDb(gain[p]) > SLACK_DB.gain,
  );
  warn(
    "hybrid-noise",
    `The ${side} hybrid's noise figure differs from its loss by over ${SLACK_DB.noise} dB, so its Y-factor readings are doubtful. Average longer, and check the load on its other balanced port.`,
    (p) => !(Math.abs(toDb(1 + excessK[p] / T0)) <= SLACK_DB.noise),
  );
  warn(
    "hybrid-imbalance",
    `The ${side} hybrid's paths differ by over ${SLACK_DB.paths} dB, an imbalance that \`model: ideal\` leaves out.`,
    (p) => Math.abs(toDb(first.gain[p] / last.gain[p])) > SLACK_DB.paths,
  );
  warn(
    "hybrids-unchecked",
    "Y-factor readings do not show a hybrid's phase, so it is taken on trust to be 180°. Check its data sheet.",
  );
  if (paths.length === 1 && side === "input") {
    warn(
      "one-hybrid-path",
      "Only one path of the input hybrid was read, so half of its amplitude imbalance is in the noise figure. Give both in `data.inputCouplerYFactor`.",
    );
  }
  const ideal = idealHybrid(gain, side, context);
  const atInputK = quotientOf(excessK, gain);
  return { ...ideal, c22: add(ideal.c22, scale(multiplyAdjoint(ideal.s21, ideal.s21), atInputK)) };
}

/** The stage that refuses other hybrids than 180° ones. It needs no noise reading, so that live it comes before them. */
export function judgeHybrid(side: Side) {
  const key = `${side}Coupler` as const;
  return (values: Omit<HybridReadings, "analyzer">, context: Context): void => {
    const block = values[key];
    if (block) refuseOtherHybrids(block, key, context);
  };
}

export function describeHybrids(values: HybridReadings, context: Context): { hybrids: Record<Side, KnownHybrid> } {
  const { couplers, model } = context.options;
  const describe = (side: Side): KnownHybrid => {
    const [block, readings] = [values[`${side}Coupler`], values[`${side}CouplerYFactor`]];
    const byYFactor = couplers ? couplers === "y-factor" : !block && readings !== undefined;
    refuseConflicts(context.options, byYFactor);
    if (byYFactor && readings) return { network: fromYFactor(readings, side, values.analyzer, context), s: block?.s };
    if (byYFactor || !block) {
      const wanted = [
        ...(byYFactor ? [] : [`its S-parameters as \`data.${side}Coupler\``]),
        ...(model === "ideal" && couplers !== "s-parameters" ? [`its readings as \`data.${side}CouplerYFactor\``] : []),
      ];
      throw new InputError(`The ${side} hybrid is unknown. Give ${wanted.join(" or ")}, or a bench to measure it.`);
    }
    const s = countsReflections(context) ? block.s : reflectionless(block.s);
    const network = hybridNetwork(s, side, context.ambientK);
    if (model !== "ideal") return { network, s: block.s };
    const reflections = subtract(s, reflectionless(s));
    return { network: idealHybrid(normSquared(network.s21), side, context, reflections), s: block.s };
  };
  return { hybrids: { input: describe("input"), output: describe("output") } };
}
