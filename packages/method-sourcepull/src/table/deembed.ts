import type { Fixtures } from "@noisewave/core";
import {
  complex,
  drive,
  imaginary,
  magnitudeSquared,
  observe,
  pointwise,
  real,
  type Sides,
  type SourceState,
  T0,
  through,
} from "@noisewave/rf";

/**
 * Friis's formula backwards, in noise waves. The source is at T0. The input fixture adds its noise and scales what follows
 * by its available gain, and the output fixture's noise counts through the gain of the `device`, which only it needs.
 */
export function withoutFixtureNoise(state: SourceState, { input, output }: Fixtures, device?: Sides): SourceState {
  const points = state.factor.length;
  const s = complex(state.gammaRe, state.gammaIm);
  const availableK = magnitudeSquared(s).map((size) => T0 * (1 - size));
  const outer = { s, c: complex(availableK) };
  const source = input ? through(outer, input) : outer;
  const passed = input && magnitudeSquared(observe(s, input).transfer);
  const sentK = pointwise(points, (p) => availableK[p] * (passed?.[p] ?? 1));
  const otherK = real(source.c);
  if (output && device) {
    const driven = drive(source, device);
    const { transfer, known } = observe(driven.output, output);
    const [first, second, addedK] = [magnitudeSquared(driven.forward), magnitudeSquared(transfer), real(known)];
    for (let p = 0; p < points; p++) otherK[p] += addedK[p] / (first[p] * second[p]);
  }
  const referenceK = magnitudeSquared(source.s).map((size) => T0 * (1 - size));
  return {
    gammaRe: real(source.s),
    gammaIm: imaginary(source.s),
    factor: pointwise(points, (p) => 1 + (state.factor[p] * sentK[p] - otherK[p]) / referenceK[p]),
    deviation: pointwise(points, (p) => (state.deviation[p] * sentK[p]) / referenceK[p]),
  };
}
