import { DEFAULT_ACCURACY, duration, InstrumentError } from "@noisewave/core";
import { defineScpiDriver } from "@noisewave/scpi";
import { z } from "zod";

const MEASURING = 1 << 4;
const POLL_SECONDS = 0.02;
/** Zeroing takes at least 4 s. */
const ZERO_SECONDS = 5;

export const rsNrp = defineScpiDriver({
  name: "rs-nrp",
  about: "Rohde & Schwarz NRP power sensor on the LAN",
  capabilities: ["absolutePower"],
  models: /^NRP/i,
  options: {
    averages: z.int().min(1).max(65_536).default(16).describe("The averaging count, a power of two"),
    aperture: duration.prefault("5 ms").describe("The length of one sampling window"),
  },
  accuracy: { sourcePowerDb: DEFAULT_ACCURACY.sourcePowerDb },
  unconfirmed: [
    { command: "CAL:ZERO:AUTO ONCE", about: "Zeroes the sensor; confirmed on the NRP-Z5x only" },
    { command: "*OPC?", about: "That it waits for the end of zeroing", probe: "*OPC?" },
  ],
  connect(session, { averages, aperture, timeout }, { sleep }) {
    async function configure(frequencyHz: number): Promise<void> {
      // A reset removes an offset or duty cycle that an earlier user left on, and keeps the zero.
      await session.write("*RST");
      await session.set("INIT:CONT", false);
      await session.write('SENS:FUNC "POW:AVG"');
      await session.set("UNIT:POW", "W");
      await session.set("TRIG:SOUR", "IMM");
      await session.set("SENS:FREQ", frequencyHz, { tolerance: frequencyHz * 1e-5 });
      await session.set("SENS:POW:AVG:APER", aperture, { tolerance: aperture / 100 });
      await session.set("SENS:AVER:COUN:AUTO", false);
      await session.set("SENS:AVER:COUN", averages, { remedy: "set averages to a power of two" });
      await session.set("SENS:AVER:STAT", true);
      await session.set("SENS:AVER:TCON", "REP");
    }

    async function waitForResult(): Promise<void> {
      const command = "STAT:OPER:COND?";
      // The sensor chops, so each average takes two windows. Twice that is allowed.
      const limit = timeout + 4 * averages * aperture;
      const deadline = performance.now() + 1000 * limit;
      while ((await session.queryNumber(command)) & MEASURING) {
        if (performance.now() > deadline)
          throw new InstrumentError(`the measurement timed out after ${limit.toPrecision(3)} s`, { command });
        await sleep(POLL_SECONDS);
      }
    }

    return {
      absolutePower: {
        zero: () => session.complete("CAL:ZERO:AUTO ONCE", ZERO_SECONDS),
        async read(frequencyHz) {
          await configure(frequencyHz);
          await session.write("INIT:IMM");
          await waitForResult();
          return (await session.queryNumbers("FETCH?"))[0];
        },
      },
    };
  },
});
