import type { ToneMeter, ToneSweep } from "@noisewave/core";
import { formatHz, magnitudeSquared, offset } from "@noisewave/rf";
import { refusal } from "@noisewave/scpi";
import { incoming, meanPowers, toneMeter, type WaveChannel, withSourcesOn } from "@noisewave/scpi/vna";
import type { Vna } from "./vna.js";

/** From here up, each bandwidth has an IF of its own, and a gain that can differ by 1 dB or more. */
const WIDE_HZ = 1e6;
/** A tone's power then scatters by √(2 / (samples · SNR)): 0.02 dB at the least SNR, and 0.002 dB at 30 dB. */
const SAMPLES = 10_000;
const LEAST_SNR = 10;

/** The tone's power on each receiver at the bandwidth of the noise: the mean with the source on, less that with it off. */
async function tonePowers(vna: Vna, channel: WaveChannel, request: ToneSweep, ifBandwidthHz: number) {
  const { frequencyHz, receivers, sourcePort } = request;
  await channel.prepare({ ...request, ifBandwidthHz });
  const read = () => meanPowers(vna, channel, incoming(receivers, sourcePort), frequencyHz, SAMPLES);
  const noise = await read();
  const total = await withSourcesOn(vna, read);
  return total.map((trace, row) =>
    trace.map((watts, point) => {
      const tone = watts - noise[row][point];
      if (tone >= LEAST_SNR * noise[row][point]) return tone;
      const where = `on receiver ${receivers[row]} at ${formatHz(frequencyHz[point])}`;
      throw refusal(
        `the tone ${where} is too weak for ${formatHz(ifBandwidthHz)} of bandwidth: check the wiring, or raise \`tonePower\``,
      );
    }),
  );
}

/** Gives a tone that calibrates noise readings the size that it has at their bandwidth. Its phase stays. */
export function keysightToneMeter(vna: Vna, channel: WaveChannel): ToneMeter {
  const meter = toneMeter(vna, channel);
  return {
    ...meter,
    async measure(request) {
      const waves = await meter.measure(request);
      const { ifBandwidthHz, noiseIfBandwidthHz = ifBandwidthHz } = request;
      if (noiseIfBandwidthHz === ifBandwidthHz || Math.max(ifBandwidthHz, noiseIfBandwidthHz) < WIDE_HZ) return waves;
      for (const [i, wanted] of (await tonePowers(vna, channel, request, noiseIfBandwidthHz)).entries()) {
        // The reference wave is the first row.
        const row = i + 1;
        for (const [point, watts] of magnitudeSquared(waves, row).entries()) {
          const scale = Math.sqrt(wanted[point] / watts);
          const at = offset(waves, point, row, 0);
          waves.data[at] *= scale;
          waves.data[at + 1] *= scale;
        }
      }
      return waves;
    },
  };
}
