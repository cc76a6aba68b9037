import { InstrumentError } from "@noisewave/core";
import { refusal } from "@noisewave/scpi";
import type { Vna } from "./vna.js";

export const HARDWARE_STATUS = "STAT:QUES:INT:HARD";
/** Bit 3 is the receiver's overload, and bit 4 that of its IF stage. */
const OVERLOAD = 0b1_1000;
const DETECTOR_TIME_LIMITED = 1 << 15;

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
