import { inConstantCurrent } from "./selected-output.js";
import { defineSupply, limitStep, VOLTAGE_STEP } from "./supply.js";

const STATUS = "STAT:QUES:INST:ISUM1:COND?";

export const keysightE36300 = defineSupply({
  name: "keysight-e36300",
  about: "Keysight E36311A, E36312A or E36313A DC supply",
  models: /^E3631[123]/i,
  unconfirmed: [
    { command: STATUS, about: "That bit 0 is the current limit; confirmed on the E364x only", probe: STATUS },
    { command: "VOLT? MAX,(@1)", about: "Gives the channel's highest voltage", probe: "VOLT? MAX,(@1)" },
  ],
  channelCount: () => 3,
  output: (session, channel) => ({
    async range() {
      const farthest = await session.queryNumber(`VOLT? MAX,(@${channel})`);
      const mostAmps = await session.queryNumber(`CURR? MAX,(@${channel})`);
      return { leastVolts: Math.min(0, farthest), mostVolts: Math.max(0, farthest), mostAmps };
    },
    async set(volts, limitAmps) {
      await session.set("CURR", limitAmps, { ...limitStep(limitAmps), channel });
      await session.set("VOLT", volts, { ...VOLTAGE_STEP, channel });
    },
    switch: (on) => session.set("OUTP", on, { channel }),
    isOn: () => session.queryBoolean(`OUTP? (@${channel})`),
    measure: async () => ({
      volts: await session.queryNumber(`MEAS:VOLT? (@${channel})`),
      amps: await session.queryNumber(`MEAS:CURR? (@${channel})`),
      limited: await inConstantCurrent(session, channel),
    }),
  }),
});
