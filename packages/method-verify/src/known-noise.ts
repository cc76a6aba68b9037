// The noise source's excess noise as the bench reads it, against what its ENR table says arrives.
import {
  type AdapterBlock,
  adapterSides,
  gainOnNoiseSource,
  type NetworkBlock,
  type PowerBlock,
  type PowerScale,
  type StageContext,
} from "@noisewave/core";
import { joinSides, type Matrix, pointwise } from "@noisewave/rf";
import { padMatrix } from "./pad.js";
import type { VerifyOptions } from "./setup.js";

export interface NoiseReadings {
  enr: Float64Array;
  /** One a receiver. */
  direct: PowerBlock[];
  padded?: PowerBlock[];
  pad?: NetworkBlock;
  receivers?: NetworkBlock[];
  receiverAdapter?: AdapterBlock;
}

/** One a receiver: the excess noise that it reads, over the true one. A right bench gives 1. */
export interface ReadOverTrue {
  direct: Float64Array[];
  padded?: Float64Array[];
}

/**
 * Hot less cold leaves out the receiver's own noise, and a pad's. What is left, over the k·G·B that a measurement would
 * use, is the excess noise as read:
 *
 *     read/true = (hot − cold)/(k·G·B·(Th − Tc)), with Th and Tc as they arrive through the pad or the adapter
 */
export function readOverTrue(
  {
    enr,
    direct,
    padded,
    pad,
    receivers,
    receiverAdapter,
    scale,
  }: NoiseReadings & { scale: Pick<PowerScale, "wattsPerKelvin"> },
  context: StageContext<VerifyOptions>,
): { readOverTrue: ReadOverTrue } {
  const { points, options } = context;
  function behind(between: Matrix | undefined, reading: PowerBlock, receiver: number): Float64Array {
    const gain = gainOnNoiseSource(reading, receiver, { enr, receivers, between }, context);
    const [expected] = scale.wattsPerKelvin(reading);
    return pointwise(points, (p) => gain[p] / expected[p]);
  }
  const adapter = adapterSides(receiverAdapter, context);
  const attenuator = padMatrix(pad, options.pad, points);
  return {
    readOverTrue: {
      direct: direct.map((reading, i) => behind(adapter && joinSides(adapter), reading, i)),
      padded: attenuator && padded?.map((reading, i) => behind(attenuator, reading, i)),
    },
  };
}
