import {
  add,
  adjoint,
  type DrivenDevice,
  differenceOf,
  differentialRow,
  imaginary,
  type Matrix,
  magnitudeSquared,
  multiply,
  pick,
  productOf,
  real,
  roundTrips,
  sumOf,
  toMixedMode,
} from "@noisewave/rf";
import type { AddedNoise } from "./source-state.js";

/**
 * An unbalanced input hybrid turns part of the tuner's reflection into the common mode, so that the amplifier's own
 * common-mode input Scc becomes part of its differential source. Taken as a passive load at the room's temperature, with
 * k = Γdc/(1 − Γcc·Scc) and the differential gain hd:
 *
 *     Γ = Γdd + k·Scc·Γcd      ΔG = |hd·k|²·(1 − |Scc|²)
 *
 * The gain G grows by ΔG, and ΔG·Ta of the output noise is the source's and not the amplifier's.
 * With Scc = 0 this is what thesis [3.10] and [3.11] imply. It is of second order in the imbalance.
 */
export function withCommonModeInSource(
  { source, forward }: DrivenDevice,
  deviceInput: Matrix,
  found: AddedNoise,
  ambientK: Float64Array,
): AddedNoise {
  const [mixed, common] = [toMixedMode(source.s), pick(toMixedMode(deviceInput), [1])];
  const converted = multiply(pick(mixed, [0], [1]), roundTrips(pick(mixed, [1]), common));
  const gamma = add(pick(mixed, [0]), multiply(converted, common, pick(mixed, [1], [0])));
  const passed = magnitudeSquared(multiply(differentialRow(adjoint(differentialRow(forward))), converted));
  const reflected = magnitudeSquared(common);
  const added = productOf(passed, differenceOf(1, reflected));
  return {
    ...found,
    gammaRe: real(gamma),
    gammaIm: imaginary(gamma),
    addedK: differenceOf(found.addedK, productOf(added, ambientK)),
    gain: sumOf(found.gain, added),
  };
}
