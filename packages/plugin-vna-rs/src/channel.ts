import { toDbm } from "@noisewave/rf";
import type { Setting } from "@noisewave/scpi";
import { attenuatorName, type Vna, WAVE_CHANNEL } from "./vna.js";

export interface ChannelSetup {
  ifBandwidthHz: number;
  /** Left out when the sources stay off. */
  powerW?: number;
}

/** To the source's resolution. */
export const levelDbm = (powerW: number): number => Number(toDbm(powerW).toFixed(2));

/** Switches the sources off, and sets all but the frequencies and traces, whatever state the channel was left in. */
export async function prepareChannel(
  vna: Vna,
  channel: number,
  setup: ChannelSetup,
  more: Setting[] = [],
): Promise<void> {
  const { session, options } = vna;
  const [sense, source] = [`SENS${channel}`, `SOUR${channel}`];
  const { ifBandwidthHz, powerW } = setup;
  await session.write("OUTP OFF");
  const alone = vna.dialect === "zva" ? `INIT${channel}:SCOP SING` : "INIT:CONT:ALL OFF";
  await session.write(`CONF:CHAN${channel}:STAT ON;:${alone};:${source}:LPOR:CLE ALL`);
  const settings: Setting[] = [
    ["OUTP", false],
    [`INIT${channel}:CONT`, false],
    [`TRIG${channel}:SOUR`, "IMM"],
    [`${sense}:AVER`, false],
    [`${sense}:SWE:COUN`, 1],
    [`${sense}:BAND`, ifBandwidthHz, { remedy: "ask for an IF bandwidth that it has (the widest need option K17)" }],
    [`${sense}:BAND:SEL`, options.selectivity === "high" ? "HIGH" : "NORM"],
  ];
  for (const port of vna.ports)
    settings.push([`${source}:POW${port}:PERM`, false], [`${source}:POW${port}:STAT`, true]);
  if (powerW !== undefined) {
    const remedy = "ask for a power within the source's range";
    settings.push([`${source}:POW`, levelDbm(powerW), { tolerance: 0.005, remedy }]);
  }
  for (const [port, db] of Object.entries(vna.attenuation)) {
    const remedy = "give receiverAttenuation one of the attenuator's steps";
    settings.push([`${sense}:POW:ATT`, db, { selector: attenuatorName(vna, Number(port)), remedy }]);
  }
  await session.ensure(...settings, ...more);
}

/** As `prepareChannel`, with every correction off and the local oscillator and IF gain fixed, so that waves are raw. */
export function prepareWaves(vna: Vna, setup: ChannelSetup & { sideband?: "normal" | "image" }): Promise<void> {
  const { options } = vna;
  const sense = `SENS${WAVE_CHANNEL}`;
  const above = (options.loSide === "above") !== (setup.sideband === "image");
  // A new channel is a copy of the active one, with its corrections.
  const settings: Setting[] = [
    [`${sense}:CORR`, false],
    [`${sense}:FREQ:SBAN`, above ? "POS" : "NEG"],
  ];
  for (const port of vna.ports)
    settings.push([`SOUR${WAVE_CHANNEL}:POW${port}:CORR`, false], [`${sense}:CORR:POW${port}`, false]);
  if (vna.dialect === "zva") {
    const gain = options.ifGain === "low-noise" ? "LNO" : "LDIS";
    settings.push(
      [`${sense}:CORR:EWAV`, false],
      ...vna.ports.map((port): Setting => [`${sense}:POW:IFG${port}:MEAS`, gain]),
    );
  }
  return prepareChannel(vna, WAVE_CHANNEL, setup, settings);
}
