// The receivers' noise factors behind the tuner (thesis appendix C).
import { type PowerScale, type StageContext, scatterOf } from "@noisewave/core";
import {
  borrow,
  type Formula,
  fuse,
  type Matrix,
  magnitudeSquared,
  multiply,
  type RealPart,
  range,
  roundTrips,
  sidesOf,
  T0,
} from "@noisewave/rf";
import type { TunerState } from "../readings.js";
import type { NamedState } from "./judge-fit.js";
import { deviceSideOf, stateName, stateScatter } from "./source-state.js";
import { coldKelvin } from "./y-factor.js";

/** With Γ behind a receiver of the match Γr, a reading T stands for the available temperature T·|1 − Γ·Γr|²/(1 − |Γ|²). */
function availableBehind(gamma: Formula, match: Formula, kelvin: Formula): [RealPart, RealPart, RealPart] {
  const mismatch = gamma.times(match).fromIdentity().squared().times(gamma.squared().fromIdentity().inverse());
  return [gamma.real(), gamma.imaginary(), kelvin.times(mismatch).real()];
}

const onSinglePath = fuse(availableBehind);

/** What receiver i sees of the tuner, with the other on its path j: Γ = Sii + Sij·Γj·Sji/(1 − Sjj·Γj). */
const onPath = [0, 1].map((i) =>
  fuse((tuner, match, other, kelvin) => {
    const j = 1 - i;
    const returned = other.times(tuner.element(j, j).times(other).fromIdentity().inverse());
    const gamma = tuner.element(i, i).plus(tuner.element(i, j).times(returned).times(tuner.element(j, i)));
    return availableBehind(gamma, match, kelvin);
  }),
);

interface Readings {
  states: readonly TunerState[];
  scale: PowerScale;
  enr?: Float64Array;
}

function readInKelvin(state: TunerState, match: Matrix, { scale, enr }: Readings, ambientK: Float64Array) {
  const { tuner, receiverNoise, receiverColdHot } = state;
  if (!receiverColdHot) return receiverNoise && { reading: receiverNoise, kelvin: scale.kelvin(receiverNoise) };
  const { s21, s22 } = sidesOf(tuner.s);
  const gain = magnitudeSquared(multiply(roundTrips(s22, match), s21));
  const { kelvin, scatter } = coldKelvin(receiverColdHot, gain, enr, ambientK);
  return { reading: receiverColdHot, kelvin: [kelvin], scatter };
}

/**
 * For each receiver, the states that it was read in. The tuner is a passive source at the room's temperature Ta of that
 * day, so a reading T gives F = 1 + (T·|1 − Γ·Γr|²/(1 − |Γ|²) − Ta)/T0, which is [C.8] where Ta = T0.
 */
export function receiverStates(
  readings: Readings,
  matches: readonly Matrix[],
  { points, ambientK }: StageContext,
): NamedState[][] {
  const read = readings.states.flatMap((state, index) => {
    const found = readInKelvin(state, matches[0], readings, ambientK);
    return found ? [{ scatter: undefined, ...found, index, tuner: deviceSideOf(state) }] : [];
  });
  return range(0, matches.length).map((receiver) =>
    read.map(({ reading, kelvin, scatter, index, tuner }) => {
      const [match, own] = [matches[receiver], kelvin[receiver]];
      const [gammaRe, gammaIm, availableK] =
        matches.length === 1
          ? onSinglePath(tuner, match, own)
          : onPath[receiver](tuner, match, matches[1 - receiver], own);
      const [factor, deviation] = [borrow(points), borrow(points)];
      const [usual, offsetK] = [stateScatter(scatterOf(reading)), reading.ambientOffsetK];
      for (let p = 0; p < points; p++) {
        const available = availableK[p];
        factor[p] = 1 + (available - ambientK[p] - offsetK) / T0;
        deviation[p] = ((scatter ? stateScatter(scatter[p]) : usual) * available) / T0;
      }
      return { name: stateName(index, reading), gammaRe, gammaIm, factor, deviation };
    }),
  );
}
