import { type CoherentReceivers, InstrumentError, type NoisePowerMeter, type NoiseSweep } from "@noisewave/core";
import { refusal } from "../refusal.js";
import { type Analyzer, bandwidthsOf, checkDemand, checkFrequencies, checkPorts } from "./analyzer.js";
import { useFormat } from "./sweep.js";
import { incoming, type Wave, type WaveChannel } from "./waves.js";

/** So many numbers of noise never repeat by chance. */
const FINGERPRINT_LENGTH = 8;

/**
 * Gets a prepared channel ready to sample. The function that it returns yields exactly `samples` samples at one
 * frequency, a sweep at a time and an array a wave, in memory that the next sweep overwrites.
 */
async function sampler(vna: Analyzer, channel: WaveChannel, waves: readonly Wave[], samples: number) {
  if (!Number.isSafeInteger(samples) || samples < 1) throw refusal(`${samples} is not a number of samples`);
  await channel.define(waves);
  await useFormat(vna, 32);
  const buffers = waves.map(() => new Float64Array(2 * Math.min(samples, vna.maxPoints)));
  const recent: string[] = [];

  // A sweep that did not run leaves the last one's data, which would count twice and shrink the uncertainty.
  function checkFresh(values: Float64Array): void {
    if (values.length < FINGERPRINT_LENGTH) return;
    const fingerprint = values.subarray(0, FINGERPRINT_LENGTH).join();
    if (recent.includes(fingerprint)) throw new InstrumentError("the same samples came twice: a stale answer");
    if (recent.push(fingerprint) > waves.length) recent.shift();
  }

  return async function* sample(frequencyHz: number): AsyncGenerator<Float64Array[]> {
    let points = 0;
    let seconds = 0;
    for (let left = samples; left > 0; left -= points) {
      if (points !== Math.min(left, vna.maxPoints)) {
        points = Math.min(left, vna.maxPoints);
        seconds = await channel.hold(frequencyHz, points);
      }
      await channel.sweep(seconds);
      const block = buffers.map((buffer) => buffer.subarray(0, 2 * points));
      for (const [i, wave] of waves.entries()) checkFresh(await channel.read(wave, block[i], 32));
      yield block;
    }
  };
}

function sumOfSquares(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] * values[i];
  return sum;
}

/** The mean of |b|² over `samples` samples at each frequency, from a prepared channel: a trace a wave, in watts. */
export async function meanPowers(
  vna: Analyzer,
  channel: WaveChannel,
  waves: readonly Wave[],
  frequencyHz: readonly number[],
  samples: number,
): Promise<Float64Array[]> {
  const sample = await sampler(vna, channel, waves, samples);
  const watts = waves.map(() => new Float64Array(frequencyHz.length));
  for (const [point, hertz] of frequencyHz.entries()) {
    for await (const block of sample(hertz)) {
      for (const [i, values] of block.entries()) watts[i][point] += sumOfSquares(values) / samples;
    }
  }
  return watts;
}

/** An instrument's own way to average noise power, in a prepared channel. */
export type Detector = (request: NoiseSweep) => Promise<{ watts: Float64Array[]; samples: number }>;

/** Without a `detector`, the host averages as many samples as the IF filter gives in the averaging time. */
export function noisePowerMeter(vna: Analyzer, channel: WaveChannel, detector?: Detector): NoisePowerMeter {
  const onHost: Detector = async ({ frequencyHz, receivers, ifBandwidthHz, seconds }) => {
    const samples = Math.max(1, Math.round(ifBandwidthHz * seconds));
    return { watts: await meanPowers(vna, channel, incoming(receivers), frequencyHz, samples), samples };
  };
  return {
    check: (demand) => checkDemand(vna, demand, channel.prepare),
    async measure(request) {
      const { frequencyHz, receivers, ifBandwidthHz, seconds } = request;
      checkFrequencies(vna, frequencyHz);
      checkPorts(vna, receivers);
      if (!(seconds > 0)) throw refusal(`${seconds} s is not an averaging time`);
      await channel.prepare({ ifBandwidthHz });
      return { ...bandwidthsOf(vna, ifBandwidthHz), ...(await (detector ?? onHost)(request)) };
    },
  };
}

export const coherentReceivers = (vna: Analyzer, channel: WaveChannel): CoherentReceivers => ({
  // Correlation needs a tone in the image sideband too, which not every model can give.
  check: (demand) => checkDemand(vna, demand, (setup) => channel.prepare({ ...setup, sideband: "image" })),

  async *stream({ frequencyHz, receivers, ifBandwidthHz, samples }) {
    checkFrequencies(vna, [frequencyHz]);
    checkPorts(vna, receivers);
    await channel.prepare({ ifBandwidthHz });
    const sample = await sampler(vna, channel, incoming(receivers), samples);
    const bandwidths = bandwidthsOf(vna, ifBandwidthHz);
    for await (const [first, second] of sample(frequencyHz)) yield { ...bandwidths, waves: [first, second] };
  },
});
