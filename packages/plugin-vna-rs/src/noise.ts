import { magnitudeSquared } from "@noisewave/rf";
import { type Detector, incoming, sweepWaves } from "@noisewave/scpi/vna";
import { type Vna, WAVE_CHANNEL } from "./vna.js";
import { waveChannel } from "./wave-channel.js";

const TIMED_POINTS = 1000;

/**
 * A ZVA's RMS detector. It combines the results that are finished within its time, and each takes longer than the IF
 * filter alone would. Both sidebands fold onto one IF, so the independent samples are at most those of one.
 */
export function rmsDetector(vna: Vna): Detector {
  const sampled = waveChannel(vna);
  const averaged = waveChannel(vna, "RMS");
  const knownRates = new Map<number, number>();

  /** From the difference of two sweeps' times, in which the time to start a sweep drops out. */
  async function resultsPerSecond(hertz: number, receivers: readonly number[]): Promise<number> {
    await sampled.define(incoming(receivers));
    const short = await sampled.hold(hertz, TIMED_POINTS);
    const long = await sampled.hold(hertz, 2 * TIMED_POINTS);
    return long > short ? TIMED_POINTS / (long - short) : Infinity;
  }

  return async ({ frequencyHz, receivers, ifBandwidthHz, seconds }) => {
    const rate = knownRates.get(ifBandwidthHz) ?? (await resultsPerSecond(frequencyHz[0], receivers));
    knownRates.set(ifBandwidthHz, rate);
    await vna.session.set(`SENS${WAVE_CHANNEL}:SWE:DET:TIME`, seconds, { tolerance: seconds / 100 });
    const setup = { ifBandwidthHz, secondsPerPoint: seconds };
    const rms = await sweepWaves(vna, averaged, incoming(receivers), frequencyHz, setup);
    const filterRate = (vna.options.noiseBandwidth?.ratio ?? 1) * ifBandwidthHz;
    return {
      watts: receivers.map((_, row) => magnitudeSquared(rms, row)),
      samples: Math.max(1, Math.round(Math.min(rate, filterRate) * seconds)),
    };
  };
}
