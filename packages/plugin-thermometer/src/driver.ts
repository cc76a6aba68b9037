import { InstrumentError, isInstrumentError } from "@noisewave/core";
import { defineScpiDriver, refusal } from "@noisewave/scpi";
import { z } from "zod";

/** The probe is always named: a meter's default may be a thermocouple, and then it reads its own terminals. */
const PROBES = { pt100: "FRTD,85", "pt100-two-wire": "RTD,85", thermistor: "THER,5000" };
const ZERO_CELSIUS_K = 273.15;
/** No room is outside this, in °C. */
const ROOM = { least: -10, most: 60 };

export const scpiThermometer = defineScpiDriver({
  name: "scpi-thermometer",
  about: "A SCPI multimeter with a temperature probe, such as a Keysight 34465A",
  capabilities: ["roomTemperature"],
  usualModels: /^344[167]\dA/i,
  options: {
    probe: z
      .enum(["pt100", "pt100-two-wire", "thermistor"])
      .default("pt100")
      .describe("A Pt100 on four wires or two, or a thermistor of 5 kΩ"),
  },
  unconfirmed: [
    { command: "UNIT:TEMP C", about: "That readings are then in °C", probe: "UNIT:TEMP C" },
    { command: "MEAS:TEMP? FRTD,85", about: "Sets the probe up and reads it; confirmed on the 34980A only" },
  ],
  connect(session, { probe }) {
    const command = `MEAS:TEMP? ${PROBES[probe]}`;
    const remedy = `check that the probe is plugged in, and that it is a ${probe} as \`probe\` says`;

    async function read(): Promise<number> {
      await session.set("UNIT:TEMP", "C");
      const celsius = await session.queryNumber(command, 1).catch((cause) => {
        if (!isInstrumentError(cause) || !session.alive) throw cause;
        const reason = cause.message.replace(` (command: ${command})`, "");
        throw new InstrumentError(`${reason}: ${remedy}`, { command, retry: cause.retry, cause });
      });
      if (celsius < ROOM.least || celsius > ROOM.most)
        throw refusal(`${celsius.toFixed(1)} °C is no room's temperature: ${remedy}`, command);
      return celsius + ZERO_CELSIUS_K;
    }

    return { roomTemperature: { read, check: async () => void (await read()) }, settings: { probe } };
  },
});
