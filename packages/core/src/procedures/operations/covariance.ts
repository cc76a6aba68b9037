import { formatHz, zeros } from "@noisewave/rf";
import { from, lastValueFrom, map, type OperatorFunction, pipe, reduce, tap } from "rxjs";
import type { Bandwidths, SampleBlock } from "../../kernel/contracts/capabilities.js";
import { defineOperation } from "../../kernel/contracts/operation.js";
import type { CovarianceReading } from "../../kernel/contracts/reading.js";
import { InstrumentError } from "../../kernel/errors.js";
import { receiverNeeds } from "./needs.js";
import { sweepSeconds } from "./timing.js";

/** ⟨|x3|²⟩, ⟨|x4|²⟩ and ⟨x3·x4*⟩, over `samples` pairs. */
export interface SampleCovariance {
  p3: number;
  p4: number;
  re: number;
  im: number;
  samples: number;
}

function addBlock(sums: SampleCovariance, { waves: [x, y] }: SampleBlock): SampleCovariance {
  let p3 = 0;
  let p4 = 0;
  let re = 0;
  let im = 0;
  for (let i = 0; i < x.length; i += 2) {
    p3 += x[i] * x[i] + x[i + 1] * x[i + 1];
    p4 += y[i] * y[i] + y[i + 1] * y[i + 1];
    re += x[i] * y[i] + x[i + 1] * y[i + 1];
    im += x[i + 1] * y[i] - x[i] * y[i + 1];
  }
  return {
    p3: sums.p3 + p3,
    p4: sums.p4 + p4,
    re: sums.re + re,
    im: sums.im + im,
    samples: sums.samples + x.length / 2,
  };
}

/** Reduces blocks of complex samples as they come, and keeps none of them. */
export const reduceToCovariance = (): OperatorFunction<SampleBlock, SampleCovariance> =>
  pipe(
    reduce(addBlock, { p3: 0, p4: 0, re: 0, im: 0, samples: 0 }),
    map(({ p3, p4, re, im, samples }) => ({
      p3: p3 / samples,
      p4: p4 / samples,
      re: re / samples,
      im: im / samples,
      samples,
    })),
  );

export type CovarianceRequest = {
  frequencyHz: readonly number[];
  receivers: readonly [number, number];
  ifBandwidthHz: number;
  samples: number;
};

export const measureCovariance = defineOperation<CovarianceRequest>({
  name: "measure-covariance",
  needs: ({ ifBandwidthHz, receivers }) => receiverNeeds("vna", "complexSamples", { ifBandwidthHz }, receivers),
  seconds: ({ frequencyHz, samples, ifBandwidthHz }) => frequencyHz.length * sweepSeconds([0], samples / ifBandwidthHz),
  settings: ({ ifBandwidthHz }) => ({ ifBandwidth: formatHz(ifBandwidthHz) }),
  async run({ frequencyHz, ...request }, { use, signal }): Promise<CovarianceReading> {
    const watts = zeros(frequencyHz.length, 2);
    let bandwidths: Partial<Bandwidths> = {};
    const note = ({ noiseBandwidthHz, noiseBandwidthStated }: SampleBlock) => {
      signal.throwIfAborted();
      bandwidths = { noiseBandwidthHz, noiseBandwidthStated };
    };
    for (const [p, hertz] of frequencyHz.entries()) {
      const blocks = from(use("vna", "complexSamples").stream({ ...request, frequencyHz: hertz }));
      const { p3, p4, re, im, samples } = await lastValueFrom(blocks.pipe(tap(note), reduceToCovariance()));
      if (samples !== request.samples) throw new InstrumentError(`it gave ${samples} samples of ${request.samples}`);
      watts.data.set([p3, 0, re, im, re, -im, p4, 0], 8 * p);
    }
    const traces = [0, 1].map((receiver) => ({ signal: "noise", receiver }) as const);
    const { samples } = request;
    return {
      kind: "covariance",
      frequencyHz: Float64Array.from(frequencyHz),
      watts,
      traces,
      role: "vna",
      calibrated: false,
      samples,
      ...bandwidths,
    };
  },
});
