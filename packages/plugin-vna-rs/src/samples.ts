import { type CoherentReceivers, InstrumentError } from "@noisewave/core";
import { prepareWaves } from "./channel.js";
import { checkFrequencies, holdFrequency } from "./stimulus.js";
import { sweep, sweepSeconds } from "./sweep.js";
import { defineWaves, readWave, useFormat } from "./traces.js";
import { bandwidthsOf, checkPorts, refusal, type Vna, WAVE_CHANNEL } from "./vna.js";

/** So many numbers of noise never repeat by chance. */
const FINGERPRINT_LENGTH = 8;

/**
 * Prepares to sample the receivers with the sources off. The function that it returns yields exactly `samples` samples
 * at one frequency, a sweep at a time and an array a receiver, in memory that the next sweep overwrites.
 */
export async function prepareSampling(vna: Vna, receivers: readonly number[], ifBandwidthHz: number, samples: number) {
  checkPorts(vna, receivers);
  if (!Number.isSafeInteger(samples) || samples < 1) throw refusal(`${samples} is not a number of samples`);
  const waves = receivers.map((port) => `B${port}D1SAM`);
  await prepareWaves(vna, { ifBandwidthHz });
  await defineWaves(vna, waves);
  await useFormat(vna, 32);
  const buffers = waves.map(() => new Float64Array(2 * Math.min(samples, vna.maxPoints)));
  const recent: string[] = [];

  // A sweep that did not run leaves the last one's data, which would count twice and shrink the uncertainty.
  function checkFresh(values: Float64Array): void {
    if (values.length < FINGERPRINT_LENGTH) return;
    const fingerprint = values.subarray(0, FINGERPRINT_LENGTH).join();
    if (recent.includes(fingerprint))
      throw new InstrumentError("the same samples came twice: a stale answer", {
        command: `CALC${WAVE_CHANNEL}:DATA? SDAT`,
      });
    if (recent.push(fingerprint) > waves.length) recent.shift();
  }

  return async function* sample(frequencyHz: number): AsyncGenerator<Float64Array[]> {
    let [points, seconds] = [0, 0];
    for (let left = samples; left > 0; left -= points) {
      if (points !== Math.min(left, vna.maxPoints)) {
        points = Math.min(left, vna.maxPoints);
        await holdFrequency(vna, WAVE_CHANNEL, frequencyHz, points);
        seconds = await sweepSeconds(vna, WAVE_CHANNEL, "POIN");
      }
      await sweep(vna, WAVE_CHANNEL, seconds);
      const block = buffers.map((buffer) => buffer.subarray(0, 2 * points));
      for (const [i, wave] of waves.entries()) checkFresh(await readWave(vna, wave, block[i], 32));
      yield block;
    }
  };
}

export const coherentReceivers = (vna: Vna): CoherentReceivers => ({
  async *stream({ frequencyHz, receivers, ifBandwidthHz, samples }) {
    checkFrequencies([frequencyHz]);
    const sample = await prepareSampling(vna, receivers, ifBandwidthHz, samples);
    const bandwidths = bandwidthsOf(vna, ifBandwidthHz);
    for await (const [first, second] of sample(frequencyHz)) yield { ...bandwidths, waves: [first, second] };
  },
});
