import { DEFAULT_ACCURACY, duration, InstrumentError } from "@noisewave/core";
import { defineScpiDriver } from "@noisewave/scpi";
import { z } from "zod";
import { checkLevel } from "./range.js";

const MEASURING = "STAT:OPER:MEAS";
/** The sensor's bit in that register. */
const SENSOR = 1 << 1;
const POLL_SECONDS = 0.02;
/** Zeroing takes at least 4 s. */
const ZERO_SECONDS = 5;

const ZEROING = { command: "CAL:ZERO:AUTO ONCE", about: "Zeroes the sensor; confirmed on the NRP-Z5x only" };
const WAITING = { command: "*OPC?", about: "That it waits for the end of zeroing" };
const FINISHED = {
  command: `${MEASURING}:EVEN?`,
  about: "That bit 1 marks the end of a reading; confirmed on the NRPxxP only",
};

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
  unconfirmed: [ZEROING, WAITING, FINISHED],
  connect(session, { averages, aperture, timeout }, { sleep }) {
    const tune = (frequencyHz: number) =>
      session.set("SENS:FREQ", frequencyHz, {
        tolerance: frequencyHz * 1e-5,
        remedy: "keep the sweep within the sensor's frequency range",
      });

    async function configure(frequencyHz: number): Promise<void> {
      // A reset removes an offset or duty cycle that an earlier user left on, and keeps the zero.
      await session.write("*RST");
      await session.set("INIT:CONT", false);
      await session.write('SENS:FUNC "POW:AVG"');
      await session.set("UNIT:POW", "W");
      await session.set("TRIG:SOUR", "IMM");
      await tune(frequencyHz);
      await session.set("SENS:POW:AVG:APER", aperture, { tolerance: aperture / 100 });
      await session.set("SENS:AVER:COUN:AUTO", false);
      await session.set("SENS:AVER:COUN", averages, { remedy: "set averages to a power of two" });
      await session.set("SENS:AVER:STAT", true);
      await session.set("SENS:AVER:TCON", "REP");
      // Only the end of a measurement is to raise an event.
      await session.set(`${MEASURING}:NTR`, SENSOR);
      await session.set(`${MEASURING}:PTR`, 0);
    }

    async function waitForResult(): Promise<void> {
      const { command } = FINISHED;
      // The sensor chops, so each average takes two windows. Twice that is allowed.
      const limit = timeout + 4 * averages * aperture;
      const deadline = performance.now() + 1000 * limit;
      while (!((await session.queryNumber(command)) & SENSOR)) {
        if (performance.now() > deadline)
          throw new InstrumentError(`the measurement timed out after ${limit.toPrecision(3)} s`, { command });
        await sleep(POLL_SECONDS);
      }
    }

    async function read(frequencyHz: number): Promise<number> {
      await configure(frequencyHz);
      // Reading the event register clears it.
      await session.queryNumber(FINISHED.command);
      await session.write("INIT:IMM");
      await waitForResult();
      return (await session.queryNumbers("FETCH?"))[0];
    }

    return {
      absolutePower: {
        async check(demand) {
          checkLevel(session.identity.model, demand);
          await configure(demand.frequencyHz[0]);
          await tune(demand.frequencyHz[demand.frequencyHz.length - 1]);
        },
        zero: () => session.complete(ZEROING.command, ZERO_SECONDS),
        read,
      },
      diagnose: async () => [
        { command: ZEROING.command, status: "not-tried" },
        await session.check(WAITING.command),
        await session.check(FINISHED.command, async () => `${(await read(1e9)).toPrecision(3)} W`),
      ],
    };
  },
});
