import { compareWaveUnit, type Unconfirmed } from "@noisewave/scpi/vna";
import { leftOvers } from "./left-overs.js";
import { HARDWARE_STATUS } from "./sweep.js";
import { type Vna, WAVE_CHANNEL } from "./vna.js";
import { waveChannel } from "./wave-channel.js";

const inWaveChannel = (attempt: (vna: Vna) => Promise<unknown>) => async (vna: Vna) => {
  await vna.session.write(`CONF:CHAN${WAVE_CHANNEL}:STAT ON`);
  return attempt(vna);
};

async function shownDbm({ session }: Vna): Promise<number> {
  await session.set("CALC2:FORM", "MLOG");
  return (await session.queryFloats("CALC2:DATA? FDAT", new Float64Array(1)))[0];
}

export const unconfirmed: Unconfirmed<Vna>[] = [
  {
    command: "SENS2:FREQ:SBAN POS",
    about: "Fixes the local oscillator's side; confirmed on the ZVA only",
    attempt: inWaveChannel(({ session }) => session.set("SENS2:FREQ:SBAN", "POS")),
  },
  {
    command: "SOUR2:POW1:CORR?",
    about: "Whether a source or receiver power calibration is on; confirmed on the ZVA only",
    attempt: ({ session }) => session.ensure(["SOUR2:POW1:CORR", false], ["SENS2:CORR:POW1", false]),
  },
  {
    command: "SENS2:CORR:FACT?",
    about: "Whether the factory correction is on; confirmed on the ZVA only",
    attempt: async ({ session }) => ((await session.queryBoolean("SENS2:CORR:FACT?")) ? "on" : "off"),
  },
  {
    command: "CALC2:TRAN:VNET:PPA:DEEM1?",
    about: "That this and the other queries for left-over settings need no option or port pair; see leftOverCheck",
    attempt: (vna) => vna.session.ensure(...leftOvers(vna, WAVE_CHANNEL)),
    skip: ({ options }) => (options.leftOverCheck ? undefined : "leftOverCheck is off"),
  },
  { command: `${HARDWARE_STATUS}?`, about: "That bits 3 and 4 are the overload flags; seen for the ZVL only" },
  {
    command: "CALC2:DATA? SDAT",
    about: "That a ZVA sends waves in volts; see waveUnit",
    attempt: (vna) => compareWaveUnit(vna, waveChannel(vna), `waveUnit: ${vna.options.waveUnit}`, () => shownDbm(vna)),
  },
  {
    command: "SENS1:CORR:COLL:AUTO:TYPE FNP",
    about: "That this full calibration is UOSM on a ZVA",
    skip: () => "it needs RF power and a cal unit",
  },
];
