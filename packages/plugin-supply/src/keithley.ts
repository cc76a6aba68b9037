import type { ScpiSession } from "@noisewave/scpi";
import { defineSupply, limitStep, type Output, VOLTAGE_STEP } from "./supply.js";

/** `limit` is the header of the current limit. */
const sourceMeter = (session: ScpiSession, limit: string): Omit<Output, "measure"> => ({
  range: async () => ({ leastVolts: -210, mostVolts: 210, mostAmps: 1.05 }),
  async set(volts, limitAmps) {
    // A fixed current range would be a second, lower limit.
    await session.ensure(["SOUR:FUNC", "VOLT"], ["SOUR:VOLT:RANG:AUTO", true], ["SENS:CURR:RANG:AUTO", true]);
    await session.set(limit, limitAmps, limitStep(limitAmps));
    await session.set("SOUR:VOLT", volts, VOLTAGE_STEP);
  },
  switch: (on) => session.set("OUTP", on),
  isOn: () => session.queryBoolean("OUTP?"),
});

const TRIPPED = "SENS:CURR:PROT:TRIP?";

export const keithley2400 = defineSupply({
  name: "keithley-2400",
  about: "Keithley 2400 SourceMeter",
  models: /^(MODEL )?240[01]\b/i,
  unconfirmed: [
    { command: TRIPPED, about: "Whether the last reading was in the current limit", probe: TRIPPED },
    { command: "SENS:FUNC:CONC?", about: "That voltage and current are measured at once", probe: "SENS:FUNC:CONC?" },
  ],
  channelCount: () => 1,
  output: (session) => ({
    ...sourceMeter(session, "SENS:CURR:PROT"),
    // Never `MEAS?`, which switches the output on. A voltage that is not sensed would read as it was set.
    async measure() {
      await session.set("SENS:FUNC:CONC", true);
      await session.write('SENS:FUNC "VOLT","CURR"');
      await session.set("FORM:ELEM", "VOLT,CURR");
      const [volts, amps] = await session.queryNumbers("READ?", 2);
      return { volts, amps, limited: await session.queryBoolean(TRIPPED) };
    },
  }),
});

export const keithley2450 = defineSupply({
  name: "keithley-2450",
  about: "Keithley 2450 SourceMeter, with its command set on SCPI",
  models: /^(MODEL )?2450\b/i,
  unconfirmed: [
    { command: "MEAS:VOLT?", about: "Measures the voltage while it sources one, and leaves the output on" },
  ],
  channelCount: () => 1,
  output: (session) => ({
    ...sourceMeter(session, "SOUR:VOLT:ILIM"),
    measure: async () => ({
      volts: await session.queryNumber("MEAS:VOLT?"),
      amps: await session.queryNumber("MEAS:CURR?"),
      limited: await session.queryBoolean("SOUR:VOLT:ILIM:TRIP?"),
    }),
  }),
});
