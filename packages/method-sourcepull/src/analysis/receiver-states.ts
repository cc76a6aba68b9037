// The receivers straight behind each state's source (thesis appendix C).
import { type NetworkBlock, type PowerScale, receiverMatch, type StageContext } from "@noisewave/core";
import {
  type Formula,
  fuse,
  type Matrix,
  magnitudeSquared,
  type NoisySource,
  pick,
  productOf,
  type RealPart,
  range,
  real,
  roundTrips,
  subtract,
  T0,
  thermalNoise,
} from "@noisewave/rf";
import type { DrivenState } from "../readings.js";
import type { Sources } from "./sources.js";
import { type PulledState, precisionOf, stateName } from "./state.js";
import { coldKelvin } from "./y-factor.js";

/** Γ, and a reading T times |1 − Γ·Γr|², which is what a matched receiver would read in place of one with the match Γr. */
function withoutMismatch(gamma: Formula, match: Formula, kelvin: Formula): [RealPart, RealPart, RealPart] {
  return [gamma.real(), gamma.imaginary(), kelvin.times(gamma.times(match).fromIdentity().squared()).real()];
}

export const onSinglePath = fuse(withoutMismatch);

/** What receiver i sees of a two-port source, with the other on its port j: Γ = Sii + Sij·Γj·Sji/(1 − Sjj·Γj). */
const onPath = [0, 1].map((i) =>
  fuse((source, match, other, kelvin) => {
    const j = 1 - i;
    const returned = other.times(source.element(j, j).times(other).fromIdentity().inverse());
    const gamma = source.element(i, i).plus(source.element(i, j).times(returned).times(source.element(j, i)));
    return withoutMismatch(gamma, match, kelvin);
  }),
);

interface Values extends Sources {
  states: readonly DrivenState[];
  scale: PowerScale;
  receivers?: NetworkBlock[];
}

export interface ReceiverStates {
  /** For each receiver, the states that it was read in. Empty if the receivers had no pass of their own. */
  receiverStates: PulledState[][];
  receiverMatches: Matrix[];
}

function readInKelvin({ states, sources, hotSources, scale }: Values, index: number, match: Matrix) {
  const { receiverNoise, receiverColdHot } = states[index];
  if (!receiverColdHot)
    return receiverNoise && { reading: receiverNoise, source: sources[index], kelvin: scale.kelvin(receiverNoise) };
  const { cold, hot } = hotSources(index, receiverColdHot);
  function delivered({ s, c }: NoisySource): Float64Array {
    return productOf(real(c), magnitudeSquared(roundTrips(s, match)));
  }
  const { kelvin, scatter } = coldKelvin(receiverColdHot, delivered(cold), delivered(hot));
  return { reading: receiverColdHot, source: cold, kelvin: [kelvin], scatter };
}

const stateValue = fuse((matchedK, gammaRe, gammaIm, ambientK, offsetK, excessK) => {
  const available = gammaRe.squared().plus(gammaIm.squared()).fromIdentity();
  return [matchedK.minus(ambientK.plus(offsetK).times(available)).minus(excessK).over(T0).real()];
});

/**
 * The stage that gives `ReceiverStates`. A passive source at the room's temperature Ta of that day sends Ta·(1 − |Γ|²), and
 * one at another temperature ΔCs more. So a reading T gives, as [C.8] does where Ta = T0:
 *
 *     (F − 1)·(1 − |Γ|²)·T0 = T·|1 − Γ·Γr|² − Ta·(1 − |Γ|²) − ΔCs
 */
export function findReceiverStates(values: Values, count: number, context: StageContext): ReceiverStates {
  const { states, receivers } = values;
  const { ambientK, trial } = context;
  const receiverMatches = range(0, count).map((i) => receiverMatch(receivers, i, context));
  const read = states.flatMap((_, index) => {
    const found = readInKelvin(values, index, receiverMatches[0]);
    return found ? [{ scatter: undefined, ...found, index }] : [];
  });
  if (read.length === 0) return { receiverStates: [], receiverMatches };
  if (!receivers && states.some((state) => state.receiverNoise && !state.receiverColdHot)) {
    context.warn(
      "receivers-guessed",
      "The receivers' match is unknown and taken as perfect, which moves the noise parameters wherever the amplifier's output is mismatched too. Give `data.receivers` as .s1p files.",
    );
  }
  const receiverStates = receiverMatches.map((match, receiver) =>
    read.map(({ reading, source, kelvin, scatter, index }): PulledState => {
      const own = kelvin[receiver];
      const [gammaRe, gammaIm, matchedK] =
        count === 1
          ? onSinglePath(source.s.rows === 1 ? source.s : pick(source.s, [0]), match, own)
          : onPath[receiver](source.s, match, receiverMatches[1 - receiver], own);
      const excessK =
        states[index].source && real(subtract(source.c, thermalNoise(source.s, ambientK)), receiver, receiver);
      const [value] = stateValue(matchedK, gammaRe, gammaIm, ambientK, reading.ambientOffsetK, excessK ?? 0);
      const precision = trial
        ? undefined
        : precisionOf(
            reading,
            own,
            matchedK.map((x) => x / T0),
            scatter,
          );
      return { name: stateName(index, reading), gammaRe, gammaIm, value, precision };
    }),
  );
  return { receiverStates, receiverMatches };
}
