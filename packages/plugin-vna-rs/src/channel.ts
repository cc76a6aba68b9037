import { toDbm } from "@noisewave/rf";
import { attenuatorName, refusal, type Vna, WAVE_CHANNEL } from "./vna.js";

export interface ChannelSetup {
  ifBandwidthHz: number;
  /** Left out when the sources stay off. */
  powerW?: number;
}

/** To the source's resolution. */
export const levelDbm = (powerW: number): number => Number(toDbm(powerW).toFixed(2));

/** Switches the sources off, and sets all but the frequencies and traces, whatever state the channel was left in. */
export async function prepareChannel(vna: Vna, channel: number, setup: ChannelSetup): Promise<void> {
  const { session, options } = vna;
  const [sense, source] = [`SENS${channel}`, `SOUR${channel}`];
  await session.set("OUTP", false);
  await session.write(`CONF:CHAN${channel}:STAT ON`);
  if (vna.dialect === "zva") {
    await session.set(`INIT${channel}:CONT`, false);
    await session.write(`INIT${channel}:SCOP SING`);
  } else {
    await session.write("INIT:CONT:ALL OFF");
    await session.ensure(`INIT${channel}:CONT`, false);
  }
  await session.set(`TRIG${channel}:SOUR`, "IMM");
  await session.set(`${sense}:AVER`, false);
  await session.set(`${sense}:SWE:COUN`, 1);
  await session.write(`${source}:LPOR:CLE ALL`);
  for (const port of vna.ports) {
    await session.ensure(`${source}:POW${port}:PERM`, false);
    await session.ensure(`${source}:POW${port}:STAT`, true);
  }
  await session.set(`${sense}:BAND`, setup.ifBandwidthHz, {
    remedy: "ask for an IF bandwidth that the instrument has (the widest need its option K17)",
  });
  await session.set(`${sense}:BAND:SEL`, options.selectivity === "high" ? "HIGH" : "NORM");
  if (setup.powerW !== undefined) {
    const remedy = "ask for a power within the source's range";
    await session.set(`${source}:POW`, levelDbm(setup.powerW), { tolerance: 0.011, remedy });
  }
  for (const [port, db] of Object.entries(vna.attenuation)) {
    const name = attenuatorName(vna, Number(port));
    const command = `${sense}:POW:ATT ${name},${db}`;
    await session.write(command);
    const taken = await session.queryNumber(`${sense}:POW:ATT? ${name}`);
    if (taken !== db)
      throw refusal(`port ${port} takes ${taken} dB, not ${db} dB: give receiverAttenuation one of its steps`, command);
  }
}

/** As `prepareChannel`, with every correction off and the local oscillator and IF gain fixed, so that waves are raw. */
export async function prepareWaves(vna: Vna, setup: ChannelSetup & { sideband?: "normal" | "image" }): Promise<void> {
  const { session, options } = vna;
  const sense = `SENS${WAVE_CHANNEL}`;
  await prepareChannel(vna, WAVE_CHANNEL, setup);
  // A new channel is a copy of the active one, with its corrections.
  await session.ensure(`${sense}:CORR`, false);
  if (vna.dialect === "zva") await session.ensure(`${sense}:CORR:EWAV`, false);
  for (const port of vna.ports) {
    await session.ensure(`SOUR${WAVE_CHANNEL}:POW${port}:CORR`, false);
    await session.ensure(`${sense}:CORR:POW${port}`, false);
    if (vna.dialect === "zva")
      await session.set(`${sense}:POW:IFG${port}:MEAS`, options.ifGain === "low-noise" ? "LNO" : "LDIS");
  }
  const above = (options.loSide === "above") !== (setup.sideband === "image");
  await session.set(`${sense}:FREQ:SBAN`, above ? "POS" : "NEG");
}
