import { type PowerBlock, scatterOf } from "@noisewave/core";
import { pointwise } from "@noisewave/rf";

/**
 * The cold reading in kelvin at the receiver's input, with the scale that the hot one gives: hot − cold stands for the
 * difference between what the noise source delivers there when on and when off. So the receiver's own gain drops out, and
 * the noise factor that follows is that of thesis [1.20].
 */
export function coldKelvin(
  reading: PowerBlock,
  deliveredOffK: Float64Array,
  deliveredOnK: Float64Array,
): { kelvin: Float64Array; scatter: Float64Array } {
  const [cold, hot] = reading.watts;
  const radiometer = scatterOf(reading);
  return {
    kelvin: pointwise(cold.length, (p) => ((deliveredOnK[p] - deliveredOffK[p]) * cold[p]) / (hot[p] - cold[p])),
    scatter: pointwise(cold.length, (p) => (Math.SQRT2 * radiometer * hot[p]) / (hot[p] - cold[p])),
  };
}
