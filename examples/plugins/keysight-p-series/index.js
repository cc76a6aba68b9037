import { definePlugin } from "@noisewave/core";
import { defineScpiDriver } from "@noisewave/scpi";

export const keysightPSeries = defineScpiDriver({
  name: "keysight-p-series",
  about: "Keysight N1911A or N1912A power meter, channel A; untried on hardware",
  capabilities: ["absolutePower"],
  models: /^N191[12]A/,
  unconfirmed: [
    { command: "SENS1:FREQ", about: "Sets the frequency of the sensor's correction", probe: "SENS1:FREQ?" },
  ],
  connect: (session) => ({
    absolutePower: {
      // Zeroing is an overlapped command, so its end must be waited for.
      zero: () => session.complete("CAL1:ZERO:AUTO ONCE", 20),
      async read(frequencyHz) {
        // A reset removes an offset that an earlier user left on.
        await session.write("*RST");
        // READ? fails while the meter runs freely, or waits for a trigger.
        await session.set("INIT1:CONT", false);
        await session.set("TRIG1:SOUR", "IMM");
        await session.set("UNIT1:POW", "W");
        await session.set("SENS1:FREQ", frequencyHz, { tolerance: 1e3 });
        return session.queryNumber("READ1?", 2);
      },
    },
  }),
});

export default definePlugin({ name: "noisewave-plugin-keysight-p-series", instruments: [keysightPSeries] });
