import { InstrumentError } from "@noisewave/core";
import { type Matrix, offset, zeros } from "@noisewave/rf";
import type { ChannelSetup } from "./channel.js";
import { type SweepType, setFrequencies } from "./stimulus.js";
import { defineWaves, readWave, useFormat } from "./traces.js";
import { refusal, type Vna, WAVE_CHANNEL } from "./vna.js";

export const HARDWARE_STATUS = "STAT:QUES:INT:HARD";
/** Bit 3 is the receiver's overload, and bit 4 that of its IF stage. */
const OVERLOAD = 0b1_1000;
const DETECTOR_TIME_LIMITED = 1 << 15;

export const sweepSeconds = ({ session }: Vna, channel: number, type: SweepType): Promise<number> =>
  session.queryNumber(type === "SEGM" ? `SENS${channel}:SEGM:SWE:TIME:SUM?` : `SENS${channel}:SWE:TIME?`);

/** Runs one sweep, which should take `seconds`, and fails if the instrument doubts its data. */
export async function sweep({ session, options }: Vna, channel: number, seconds: number): Promise<void> {
  await session.write("*CLS");
  await session.complete(`INIT${channel}`, seconds);
  if (!options.overloadCheck) return;
  // The event register holds what came and went during the sweep; the condition, what was there all along.
  const command = `${HARDWARE_STATUS}?`;
  const status = (await session.queryNumber(command)) | (await session.queryNumber(`${HARDWARE_STATUS}:COND?`));
  if (status & OVERLOAD)
    throw new InstrumentError("a receiver is overloaded: lower the power, or add attenuation before it", { command });
  if (status & DETECTOR_TIME_LIMITED)
    throw refusal("the instrument cannot keep that detector time at this IF bandwidth: change either", command);
}

/** Has the sources on while `work` runs, and no longer. */
export async function withSourcesOn({ session }: Vna, work: () => Promise<void>): Promise<void> {
  try {
    await session.set("OUTP", true);
    await work();
  } catch (error) {
    // The first failure is the one to report. If this fails too, the engine reconnects for the safe state.
    await session.set("OUTP", false).catch(() => {});
    throw error;
  }
  await session.set("OUTP", false);
}

/**
 * A column of waves in √W from the prepared wave channel, in as many sweeps as the point limit asks for. The sources are
 * on only if `setup` has a power. `secondsPerPoint` is a detector time, which the stated sweep time may leave out.
 */
export async function sweepWaves(
  vna: Vna,
  waves: readonly string[],
  frequencyHz: readonly number[],
  setup: ChannelSetup & { secondsPerPoint?: number },
): Promise<Matrix> {
  const out = zeros(frequencyHz.length, waves.length, 1);
  await defineWaves(vna, waves);
  for (let first = 0; first < frequencyHz.length; first += vna.maxPoints) {
    const part = frequencyHz.slice(first, first + vna.maxPoints);
    const type = await setFrequencies(vna, WAVE_CHANNEL, part, setup);
    const seconds = Math.max(await sweepSeconds(vna, WAVE_CHANNEL, type), part.length * (setup.secondsPerPoint ?? 0));
    const run = () => sweep(vna, WAVE_CHANNEL, seconds);
    await (setup.powerW === undefined ? run() : withSourcesOn(vna, run));
    await useFormat(vna, 64);
    const values = new Float64Array(2 * part.length);
    for (const [row, wave] of waves.entries()) {
      await readWave(vna, wave, values, 64);
      for (let p = 0; p < part.length; p++)
        out.data.set(values.subarray(2 * p, 2 * p + 2), offset(out, first + p, row, 0));
    }
  }
  return out;
}
