import { type ChannelSetup, confirmFrequencies, IN_RANGE, isEven, levelDbm, setLinearSweep } from "@noisewave/scpi/vna";
import { type Vna, WAVE_CHANNEL } from "./vna.js";

/** `POIN` is the instrument's "CW mode": one frequency, again and again. Gives the time of a sweep. */
export async function holdFrequency({ session }: Vna, hertz: number, points: number): Promise<number> {
  const sense = `SENS${WAVE_CHANNEL}`;
  await session.ensure(
    [`${sense}:SWE:TYPE`, "POIN"],
    [`${sense}:FREQ:CW`, hertz, IN_RANGE],
    [`${sense}:SWE:POIN`, points],
  );
  return session.queryNumber(`${sense}:SWE:TIME?`);
}

async function setSegments({ session }: Vna, channel: number, frequencyHz: readonly number[], setup: ChannelSetup) {
  const sense = `SENS${channel}`;
  const shared = [`BWID ${setup.ifBandwidthHz}`, ...(setup.powerW ? [`POW ${levelDbm(setup.powerW)}`] : [])];
  await session.set(`${sense}:SWE:TYPE`, "LIN");
  await session.write(`${sense}:SEGM:DEL:ALL`);
  for (const [i, hertz] of frequencyHz.entries()) {
    const commands = ["ADD", "SWE:POIN 1", `FREQ:STAR ${hertz}`, `FREQ:STOP ${hertz}`, ...shared];
    await session.write(commands.map((command) => `${sense}:SEGM${i + 1}:${command}`).join(";:"));
  }
  await session.set(`${sense}:SWE:TYPE`, "SEGM");
}

/**
 * Sets the frequencies, checks every one of them, and gives the time of a sweep. The channel must have a selected trace.
 * One frequency is a linear sweep, since a ZNB starts no segmented one with fewer than two.
 */
export async function setFrequencies(
  vna: Vna,
  channel: number,
  frequencyHz: readonly number[],
  setup: ChannelSetup,
): Promise<number> {
  const linear = isEven(frequencyHz);
  await (linear ? setLinearSweep(vna, channel, frequencyHz) : setSegments(vna, channel, frequencyHz, setup));
  await confirmFrequencies(vna, `CALC${channel}:DATA:STIM?`, frequencyHz);
  return vna.session.queryNumber(linear ? `SENS${channel}:SWE:TIME?` : `SENS${channel}:SEGM:SWE:TIME:SUM?`);
}
