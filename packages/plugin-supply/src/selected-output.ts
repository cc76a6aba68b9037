import type { ScpiSession } from "@noisewave/scpi";
import { limitStep, type Output, VOLTAGE_STEP } from "./supply.js";

/** Selects a channel, and gives the commands that supplies with `INST:NSEL` have in common. */
export async function selectedOutput(
  session: ScpiSession,
  channel: number,
  isLimited: () => Promise<boolean>,
): Promise<Pick<Output, "range" | "set" | "measure">> {
  await session.set("INST:NSEL", channel);
  return {
    async range() {
      // A negative channel's MAX is its most negative voltage.
      const farthest = await session.queryNumber("VOLT? MAX");
      const mostAmps = await session.queryNumber("CURR? MAX");
      return { leastVolts: Math.min(0, farthest), mostVolts: Math.max(0, farthest), mostAmps };
    },
    async set(volts, limitAmps) {
      await session.set("CURR", limitAmps, limitStep(limitAmps));
      await session.set("VOLT", volts, VOLTAGE_STEP);
    },
    measure: async () => ({
      volts: await session.queryNumber("MEAS:VOLT?"),
      amps: await session.queryNumber("MEAS:CURR?"),
      limited: await isLimited(),
    }),
  };
}

/** Bit 0 of a channel's questionable status, on Keysight's and R&S's supplies. */
export const inConstantCurrent = async (session: ScpiSession, channel: number): Promise<boolean> =>
  ((await session.queryNumber(`STAT:QUES:INST:ISUM${channel}:COND?`)) & 1) === 1;
