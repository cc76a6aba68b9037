import {
  add,
  type DrivenDevice,
  imaginary,
  type Matrix,
  magnitudeSquared,
  multiply,
  type NoiseFactor,
  pick,
  pointwise,
  real,
  roundTrips,
  T0,
  toMixedMode,
} from "@noisewave/rf";

/**
 * An unbalanced input hybrid turns part of the tuner's reflection into the common mode, so that the amplifier's own
 * common-mode input Scc becomes part of its differential source. Taken as a passive load at the room's temperature, with
 * k = Γdc/(1 − Γcc·Scc) and the differential gain hd:
 *
 *     Γ = Γdd + k·Scc·Γcd      ΔG = |hd·k|²·(1 − |Scc|²)      F − 1 = ((F′ − 1)·G − ΔG·Ta/T0)/(G + ΔG)
 *
 * With Scc = 0 this is what thesis [3.10] and [3.11] imply. It is of second order in the imbalance.
 */
export function withCommonModeInSource(
  { source, forward }: DrivenDevice,
  deviceInput: Matrix,
  { factor, gain }: NoiseFactor,
  ambientK: Float64Array,
) {
  const [mixed, common] = [toMixedMode(source.s), pick(toMixedMode(deviceInput), [1])];
  const converted = multiply(pick(mixed, [0], [1]), roundTrips(pick(mixed, [1]), common));
  const gamma = add(pick(mixed, [0]), multiply(converted, common, pick(mixed, [1], [0])));
  const [passed, reflected] = [multiply(pick(toMixedMode(forward), [0]), converted), common].map((m) =>
    magnitudeSquared(m),
  );
  return {
    gammaRe: real(gamma),
    gammaIm: imaginary(gamma),
    factor: pointwise(factor.length, (p) => {
      const added = passed[p] * (1 - reflected[p]);
      return 1 + ((factor[p] - 1) * gain[p] - (added * ambientK[p]) / T0) / (gain[p] + added);
    }),
  };
}
