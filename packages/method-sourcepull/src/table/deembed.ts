import type { Fixtures } from "@noisewave/core";
import {
  complex,
  type DrivenDevice,
  differenceOf,
  drive,
  imaginary,
  magnitudeSquared,
  multiply,
  type NoisyNetwork,
  observe,
  productOf,
  quotientOf,
  real,
  type Sides,
  type SourceState,
  sumOf,
  T0,
  thermalNoise,
  thermalSource,
  through,
} from "@noisewave/rf";

function referredToInput(fixture: NoisyNetwork, driven: DrivenDevice): Float64Array {
  const { transfer, known } = observe(driven.output, fixture);
  return quotientOf(real(known), magnitudeSquared(multiply(transfer, driven.forward)));
}

/**
 * Friis's formula backwards, in noise waves. The source is at T0. The input fixture adds its noise and scales what follows
 * by its available gain, and the output fixture's noise counts through the gain of the `device`, which only it needs.
 */
export function withoutFixtureNoise(state: SourceState, { input, output }: Fixtures, device?: Sides): SourceState {
  const s = complex(state.gammaRe, state.gammaIm);
  const outer = thermalSource(s, T0);
  const source = input ? through(outer, input) : outer;
  const sentK = productOf(real(outer.c), input ? magnitudeSquared(observe(s, input).transfer) : 1);
  const otherK = sumOf(real(source.c), output && device ? referredToInput(output, drive(source, device)) : 0);
  const referenceK = real(thermalNoise(source.s, T0));
  return {
    gammaRe: real(source.s),
    gammaIm: imaginary(source.s),
    factor: sumOf(1, quotientOf(differenceOf(productOf(state.factor, sentK), otherK), referenceK)),
    deviation: quotientOf(productOf(state.deviation, sentK), referenceK),
  };
}
