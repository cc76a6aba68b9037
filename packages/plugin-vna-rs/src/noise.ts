import type { NoisePowerMeter, NoiseSweep } from "@noisewave/core";
import { magnitudeSquared } from "@noisewave/rf";
import { prepareWaves } from "./channel.js";
import { prepareSampling } from "./samples.js";
import { checkFrequencies } from "./stimulus.js";
import { sweepWaves } from "./sweep.js";
import { bandwidthsOf, checkPorts, refusal, type Vna, WAVE_CHANNEL } from "./vna.js";

/** The ZVA averages by itself. Both sidebands fold onto one IF, so the independent samples are those of one. */
async function withRmsDetector(vna: Vna, { frequencyHz, receivers, ifBandwidthHz, seconds }: NoiseSweep) {
  await prepareWaves(vna, { ifBandwidthHz });
  await vna.session.set(`SENS${WAVE_CHANNEL}:SWE:DET:TIME`, seconds, { tolerance: seconds / 100 });
  const waves = receivers.map((port) => `B${port}D1RMS`);
  const rms = await sweepWaves(vna, waves, frequencyHz, { ifBandwidthHz, secondsPerPoint: seconds });
  return {
    watts: receivers.map((_, row) => magnitudeSquared(rms, row)),
    samples: Math.max(1, Math.round((vna.options.noiseBandwidth?.ratio ?? 1) * ifBandwidthHz * seconds)),
  };
}

function sumOfSquares(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] * values[i];
  return sum;
}

/** The ZNB has no RMS detector: the host averages |b|² over as many samples as the filter gives in that time. */
async function fromSamples(vna: Vna, { frequencyHz, receivers, ifBandwidthHz, seconds }: NoiseSweep) {
  const samples = Math.max(1, Math.round(ifBandwidthHz * seconds));
  const sample = await prepareSampling(vna, receivers, ifBandwidthHz, samples);
  const watts = receivers.map(() => new Float64Array(frequencyHz.length));
  for (const [point, hertz] of frequencyHz.entries()) {
    for await (const block of sample(hertz)) {
      for (const [i, values] of block.entries()) watts[i][point] += sumOfSquares(values) / samples;
    }
  }
  return { watts, samples };
}

export const noisePowerMeter = (vna: Vna): NoisePowerMeter => ({
  async measure(request) {
    checkFrequencies(request.frequencyHz);
    checkPorts(vna, request.receivers);
    if (!(request.seconds > 0)) throw refusal(`${request.seconds} s is not an averaging time`);
    const measured = await (vna.dialect === "zva" ? withRmsDetector : fromSamples)(vna, request);
    return { ...bandwidthsOf(vna, request.ifBandwidthHz), ...measured };
  },
});
