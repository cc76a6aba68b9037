import { type PowerBlock, scatterOf } from "@noisewave/core";
import { fuse } from "@noisewave/rf";

const byHotReading = fuse((cold, hot, offK, onK, radiometer) => [
  onK.minus(offK).times(cold).over(hot.minus(cold)).real(),
  radiometer.scaled(Math.SQRT2).times(hot).over(hot.minus(cold)).real(),
]);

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
  const [kelvin, scatter] = byHotReading(cold, hot, deliveredOffK, deliveredOnK, scatterOf(reading));
  return { kelvin, scatter };
}
