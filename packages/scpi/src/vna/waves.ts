import { type Matrix, offset, zeros } from "@noisewave/rf";
import type { Analyzer, ChannelSetup } from "./analyzer.js";
import { useFormat, withSourcesOn } from "./sweep.js";

/** @example { receiver: "b", port: 3, driving: 1 } */
export interface Wave {
  /** `a` is the reference receiver. */
  receiver: "a" | "b";
  port: number;
  driving: number;
}

export type WaveSetup = ChannelSetup & { sideband?: "normal" | "image" };

/** One maker's commands for a channel of raw waves. Tones, noise power and complex samples are built on it. */
export interface WaveChannel {
  /** Switches the sources off, and sets all but the frequencies and traces, whatever state the channel was left in. */
  prepare(setup: WaveSetup): Promise<void>;
  /** Leaves the channel with these traces alone, since any other could drive a port. */
  define(waves: readonly Wave[]): Promise<void>;
  /** Sets the frequencies, checks every one, and gives the time of a sweep. */
  tune(frequencyHz: readonly number[], setup: ChannelSetup): Promise<number>;
  /** Sets a sweep of one frequency, again and again, and gives its time. */
  hold(frequencyHz: number, points: number): Promise<number>;
  /** Makes the port drive between sweeps too. */
  keepDriving(port: number): Promise<void>;
  /** Runs one sweep, which should take `seconds`, and fails if the instrument doubts its data. */
  sweep(seconds: number): Promise<void>;
  /** Fills `into` with a wave of the last sweep: real and imaginary parts in turn, in √W. `bits` is the format in use. */
  read(wave: Wave, into: Float64Array, bits: 32 | 64): Promise<Float64Array>;
}

/** What the ports' receivers take in. With the sources off, any port can be named as driving. */
export const incoming = (ports: readonly number[], driving = 1): Wave[] =>
  ports.map((port) => ({ receiver: "b", port, driving }));

/**
 * A column of waves in √W from a prepared channel, in as many sweeps as the point limit asks for. The sources are on only
 * if `setup` has a power. `secondsPerPoint` is a detector time, which the stated sweep time may leave out.
 */
export async function sweepWaves(
  vna: Analyzer,
  channel: WaveChannel,
  waves: readonly Wave[],
  frequencyHz: readonly number[],
  setup: ChannelSetup & { secondsPerPoint?: number },
): Promise<Matrix> {
  const out = zeros(frequencyHz.length, waves.length, 1);
  await channel.define(waves);
  for (let first = 0; first < frequencyHz.length; first += vna.maxPoints) {
    const part = frequencyHz.slice(first, first + vna.maxPoints);
    const seconds = Math.max(await channel.tune(part, setup), part.length * (setup.secondsPerPoint ?? 0));
    const run = () => channel.sweep(seconds);
    await (setup.powerW === undefined ? run() : withSourcesOn(vna, run));
    await useFormat(vna, 64);
    const values = new Float64Array(2 * part.length);
    for (const [row, wave] of waves.entries()) {
      await channel.read(wave, values, 64);
      for (let p = 0; p < part.length; p++)
        out.data.set(values.subarray(2 * p, 2 * p + 2), offset(out, first + p, row, 0));
    }
  }
  return out;
}
