// A noise source off and on, each with its own reflection, and what a receiver reads of it.
import {
  add,
  constant,
  differenceOf,
  type Matrix,
  type NoisyNetwork,
  type NoisySource,
  observe,
  passiveNetwork,
  propagate,
  quotientOf,
  real,
  receiverNetwork,
  sumOf,
  thermalSource,
  through,
  zeros,
} from "@noisewave/rf";
import type { StageContext } from "../kernel/contracts/stage.js";
import { receiverMatch, unknownMatch } from "./mismatch.js";
import type { NetworkBlock } from "./readings/network-block.js";
import type { PowerBlock } from "./readings/power.js";
import type { HotTemperature } from "./readings/temperature.js";

/** A termination at `kelvin`, which sends kelvin·(1 − |Γ|²). */
export interface SourceState extends NoisySource {
  kelvin: Float64Array;
}

export interface NoiseSourceStates {
  cold: SourceState;
  hot: SourceState;
}

export interface NoiseSourceKnowledge {
  enr: HotTemperature;
  /** Its reflection when off, and then when on. They go before those of the ENR table. */
  noiseSourceMatch?: NetworkBlock[];
  /** Left out, it is at the room's temperature when off. */
  coldK?: Float64Array;
}

export const sourceState = (reflection: Matrix, kelvin: Float64Array): SourceState => ({
  ...thermalSource(reflection, kelvin),
  kelvin,
});

/**
 * The noise source in a reading whose room was `ambientOffsetK` warmer than the recipe's. A reflection that no file gives
 * is zero, or in trials a draw.
 */
export function noiseSourceStates(
  { enr, noiseSourceMatch, coldK }: NoiseSourceKnowledge,
  context: StageContext,
  ambientOffsetK = 0,
): NoiseSourceStates {
  const { points, ambientK } = context;
  const known = noiseSourceMatch?.map(({ s }) => s) ?? (enr.reflections && [enr.reflections.off, enr.reflections.on]);
  const off = known?.[0] ?? unknownMatch(context, "source", "noise source") ?? zeros(points, 1);
  const change = known?.[1] ? undefined : unknownMatch(context, "sourceChange", "noise source");
  return {
    cold: sourceState(off, coldK ?? sumOf(ambientK, ambientOffsetK)),
    hot: sourceState(known?.[1] ?? (change ? add(off, change) : off), enr),
  };
}

/** The source behind a passive two-port at the temperature `kelvin`, such as an adapter. */
export function behindTwoPort({ cold, hot }: NoiseSourceStates, s: Matrix, kelvin: Float64Array): NoiseSourceStates {
  const network = passiveNetwork(s, kelvin);
  return { cold: { ...cold, ...through(cold, network) }, hot: { ...hot, ...through(hot, network) } };
}

/** A receiver's match and the noise that it sends back, without the noise that it reads on a matched source. */
export function receiverInput(
  receivers: readonly NetworkBlock[] | undefined,
  index: number,
  context: StageContext,
): NoisyNetwork {
  const match = receiverMatch(receivers, index, context);
  const ownK = constant(context.points, 0);
  return receiverNetwork({ match, noise: receivers?.[index].noise, ownK, ambientK: context.ambientK });
}

export function matchedReceiver({ points, ambientK }: StageContext): NoisyNetwork {
  return receiverNetwork({ match: zeros(points, 1), ownK: constant(points, 0), ambientK });
}

/** Two readings of gain·(T + Te), at the temperatures Tc and Th: gain = (hot − cold)/(Th − Tc), and Te = cold/gain − Tc. */
export function lineThrough({ watts: [cold, hot] }: PowerBlock, coldK: Float64Array, hotK: Float64Array) {
  const gain = quotientOf(differenceOf(hot, cold), differenceOf(hotK, coldK));
  return { gain, teK: differenceOf(quotientOf(cold, gain), coldK) };
}

/** What a source delivers to a `receiverInput`: (Cs + |Γ|²·⟨|c1|²⟩)/|1 − Γ·Γr|², and the part that c1 shares with c2. */
export function deliveredK(source: NoisySource, receiver: NoisyNetwork): Float64Array {
  const { transfer, known } = observe(source.s, receiver);
  return real(add(propagate(transfer, source.c), known));
}

/** A receiver's watts per kelvin and its noise temperature, both on a matched source, from a cold and a hot reading. */
export const lineOnReceiver = (reading: PowerBlock, { cold, hot }: NoiseSourceStates, receiver: NoisyNetwork) =>
  lineThrough(reading, deliveredK(cold, receiver), deliveredK(hot, receiver));
