import { InputError, type PowerBlock, scatterOf } from "@noisewave/core";
import { allocate } from "@noisewave/rf";

/**
 * The cold reading in kelvin at the receiver's input, with the scale that the hot one gives: hot − cold stands for
 * gain·(Th − Ta), where `gain` is from the noise source to the receiver. So the receiver's own gain and match drop out,
 * and the noise factor that follows is that of thesis [1.20]. The noise source is taken as matched.
 */
export function coldKelvin(
  reading: PowerBlock,
  gain: Float64Array,
  hotK: Float64Array | undefined,
  ambientK: Float64Array,
): { kelvin: Float64Array; scatter: Float64Array } {
  if (!hotK) throw new InputError(`${reading.label} needs the noise source's table: give \`data.enr\`.`);
  const [[cold, hot], radiometer] = [reading.watts, scatterOf(reading)];
  const [kelvin, scatter] = [allocate(gain.length), allocate(gain.length)];
  for (let p = 0; p < gain.length; p++) {
    kelvin[p] = (gain[p] * (hotK[p] - ambientK[p] - reading.ambientOffsetK) * cold[p]) / (hot[p] - cold[p]);
    scatter[p] = (Math.SQRT2 * radiometer * hot[p]) / (hot[p] - cold[p]);
  }
  return { kelvin, scatter };
}
