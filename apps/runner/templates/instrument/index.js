import { definePlugin } from "@noisewave/core";
import { defineScpiDriver } from "@noisewave/scpi";

// A made-up power meter. Put your instrument's capabilities and commands in its place, here and in index.test.js.
export const driver = defineScpiDriver({
  name: "__NAME__",
  about: "A power meter",
  capabilities: ["absolutePower"],
  models: /^PM1/,
  // What no manual confirms: `noisewave doctor` sends each probe, which must be safe at any time.
  unconfirmed: [{ command: "UNIT:POW", about: "Chooses watts", probe: "UNIT:POW?" }],
  // Connecting must not reset, move or switch on anything. An instrument with a source also returns `safeState`.
  connect: (session) => ({
    absolutePower: {
      zero: () => session.complete("CAL:ZERO:AUTO ONCE", 10),
      async read(frequencyHz) {
        // Each call sets all that it depends on, and `set` reads it back.
        await session.set("UNIT:POW", "W");
        await session.set("SENS:FREQ", frequencyHz);
        return session.queryNumber("READ?");
      },
    },
  }),
});

export default definePlugin({ name: "__PACKAGE__", instruments: [driver] });
