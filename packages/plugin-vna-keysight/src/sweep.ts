import { refusal } from "@noisewave/scpi";
import { confirmFrequencies, isEven, setLinearSweep } from "@noisewave/scpi/vna";
import type { Vna } from "./vna.js";

const HARDWARE_STATUS = "STAT:QUES:INT:HARD";
/** Bit 1 is a source that has lost its phase lock, and bit 2 one that cannot hold its level. */
const SOURCE_FAULT = 0b110;

async function setSegments({ session }: Vna, channel: number, frequencyHz: readonly number[]): Promise<void> {
  const sense = `SENS${channel}`;
  // The table is read in the data format. A row is: on, points, start, stop.
  await session.set("FORM", "ASC,0");
  const rows = frequencyHz.map((hertz) => `1,1,${hertz},${hertz}`);
  await session.write(`${sense}:SEGM:LIST SSTOP,${rows.length},${rows}`);
  await session.ensure(
    [`${sense}:SEGM:BWID:CONT`, false],
    [`${sense}:SEGM:POW:CONT`, false],
    [`${sense}:SWE:TYPE`, "SEGM"],
  );
}

export const sweepSeconds = ({ session }: Vna, channel: number): Promise<number> =>
  session.queryNumber(`SENS${channel}:SWE:TIME?`);

/** Sets the frequencies, checks every one on `trace`, and gives the time of a sweep from one port. */
export async function setFrequencies(vna: Vna, channel: number, trace: string, frequencyHz: readonly number[]) {
  await (isEven(frequencyHz) ? setLinearSweep : setSegments)(vna, channel, frequencyHz);
  await confirmFrequencies(vna, `${trace}:X?`, frequencyHz);
  return sweepSeconds(vna, channel);
}

/** Runs one sweep, which should take `seconds`. An overload is expected in the error queue, which every call reads. */
export async function sweep({ session }: Vna, channel: number, seconds: number): Promise<void> {
  await session.write("*CLS");
  await session.complete(`SENS${channel}:SWE:MODE SING`, seconds);
  const command = `${HARDWARE_STATUS}?`;
  const status = (await session.queryNumber(command)) | (await session.queryNumber(`${HARDWARE_STATUS}:COND?`));
  if (status & SOURCE_FAULT && (await session.queryBoolean("OUTP?")))
    throw refusal("the source is unlevelled or unlocked: change the power or sourceAttenuation", command);
}
