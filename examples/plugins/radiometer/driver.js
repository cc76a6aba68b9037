import { defineScpiDriver } from "@noisewave/scpi";

/** Its capability `brightness` is new: `read(frequencyHz)` gives the noise at its input in kelvin. */
export const driver = defineScpiDriver({
  name: "example-radiometer",
  about: "A made-up radiometer that reads noise temperature",
  capabilities: ["brightness"],
  models: /^TR-1$/,
  connect: (session) => ({
    brightness: {
      async read(frequencyHz) {
        await session.set("FREQ", frequencyHz);
        return session.queryNumber("READ?");
      },
    },
  }),
});
