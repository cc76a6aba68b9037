import { compareWaveUnit, type Unconfirmed } from "@noisewave/scpi/vna";
import { IMAGE_IF_HZ, prepareWaves } from "./channel.js";
import type { Vna } from "./vna.js";
import { waveChannel } from "./wave-channel.js";

function checkWaveUnit(vna: Vna): Promise<string> {
  const channel = waveChannel(vna);
  return compareWaveUnit(vna, channel, "the unit sqrt(mW)", async () => {
    await vna.session.set(`${channel.firstTrace()}:FORM`, "MLOG");
    return (await vna.session.queryFloats(`${channel.firstTrace()}:DATA:FDATA?`, new Float64Array(1)))[0];
  });
}

const needsRf = () => "it needs RF power";

export const unconfirmed: Unconfirmed<Vna>[] = [
  {
    command: "CALC2:MEAS1:DATA:SDATA?",
    about: "That the firmware has the `CALC:MEAS` commands, and measures waves in √mW with the sources off",
    attempt: checkWaveUnit,
  },
  {
    command: `SENS2:IF:FREQ ${IMAGE_IF_HZ}`,
    about: "That the automatic IF has the local oscillator above, so that this gives the other sideband",
    attempt: (vna) => prepareWaves(vna, { ifBandwidthHz: 1000, sideband: "image" }),
    skip: ({ has }) => (has.ifControl ? undefined : "only a PNA or PNA-X has it"),
  },
  {
    command: "SYST:PREF:ITEM:REC:CERR ON",
    about: "That the overload warning also enters the error queue",
    skip: needsRf,
  },
  { command: "SOUR2:POW1:MODE ON", about: "That the tone stays on after a single sweep", skip: needsRf },
];
