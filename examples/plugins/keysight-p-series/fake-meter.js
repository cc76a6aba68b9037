import { fakeScpi } from "@noisewave/testkit";

const [TONE_W, TONE_HZ] = [1e-4, 2e9];

/** A simulated N1911A with a tone on a sensor that loses 2 % a gigahertz, and corrects for the frequency that it is told. */
export const fakeMeter = fakeScpi({
  identity: "Keysight Technologies,N1911A,MY00000001,simulated",
  settings: { "INIT1:CONT": 1, "TRIG1:SOUR": "BUS", "UNIT1:POW": "DBM", "SENS1:FREQ": 50e6 },
  commands: {
    "CAL1:ZERO:AUTO": () => {},
    "READ1?"(settings) {
      if (settings["INIT1:CONT"]) throw new Error("INIT ignored");
      if (settings["TRIG1:SOUR"] !== "IMM") throw new Error("Trigger deadlock");
      const watts = TONE_W * 0.98 ** ((TONE_HZ - settings["SENS1:FREQ"]) / 1e9);
      return settings["UNIT1:POW"] === "W" ? watts : 10 * Math.log10(watts) + 30;
    },
  },
  calls: [
    {
      name: "a zeroed reading",
      prepare: (meter) => meter.absolutePower.zero(),
      run: (meter) => meter.absolutePower.read(TONE_HZ),
      expected: TONE_W,
    },
  ],
});
