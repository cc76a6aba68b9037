import { refusal, type Setting } from "@noisewave/scpi";
import { type ChannelSetup, levelDbm, type WaveSetup } from "@noisewave/scpi/vna";
import { leftOvers } from "./left-overs.js";
import { attenuatorName, NETWORK_CHANNEL, type Vna, WAVE_CHANNEL } from "./vna.js";

/** A ZVA takes any level down to −150 dBm and reads it back, but reaches only this before its attenuator. */
const ZVA_LEAST_DBM = -40;
const ZVA_MOST_ATTENUATION_DB = 70;

function checkReach({ dialect, attenuatedSources, options }: Vna, channel: number, dbm: number): void {
  const held = channel === NETWORK_CHANNEL ? options.sourceAttenuation : undefined;
  const least = ZVA_LEAST_DBM - (attenuatedSources.length === 0 ? 0 : (held ?? ZVA_MOST_ATTENUATION_DB));
  if (dialect !== "zva" || dbm >= least) return;
  const remedy = held === undefined ? "raise `tonePower` or `networkPower`" : "raise sourceAttenuation";
  throw refusal(
    `with its source attenuators as they are, this ZVA reaches down to ${least} dBm, not ${dbm} dBm: ${remedy}`,
  );
}

/** Switches the sources off, and sets all but the frequencies and traces, whatever state the channel was left in. */
async function prepareChannel(vna: Vna, channel: number, setup: ChannelSetup, more: Setting[]): Promise<void> {
  const { session, options } = vna;
  const sense = `SENS${channel}`;
  const source = `SOUR${channel}`;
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
    [`${sense}:BAND`, ifBandwidthHz, { remedy: "ask for an IF bandwidth that it has (above 1 MHz needs option K17)" }],
    [`${sense}:BAND:SEL`, options.selectivity === "high" ? "HIGH" : "NORM"],
  ];
  for (const port of vna.ports) {
    const power = `${source}:POW${port}`;
    settings.push([`${power}:PERM`, false], [`${power}:STAT`, true], [`${power}:CORR`, false]);
  }
  if (options.leftOverCheck) settings.push(...leftOvers(vna, channel));
  settings.push(...more);
  if (powerW !== undefined) {
    checkReach(vna, channel, levelDbm(powerW));
    const remedy = "ask for a power within the source's range";
    settings.push([`${source}:POW`, levelDbm(powerW), { tolerance: 0.005, remedy }]);
  }
  for (const [port, db] of Object.entries(vna.attenuation)) {
    const remedy = "give receiverAttenuation one of the attenuator's steps";
    settings.push([`${sense}:POW:ATT`, db, { selector: attenuatorName(vna, Number(port)), remedy }]);
  }
  await session.ensure(...settings);
}

/** A calibration holds for one step of the source attenuator, which a ZVA otherwise chooses by the level. */
export function prepareNetwork(vna: Vna, setup: ChannelSetup): Promise<void> {
  const { sourceAttenuation } = vna.options;
  const settings = vna.attenuatedSources.flatMap((port): Setting[] => {
    const attenuator = `SOUR${NETWORK_CHANNEL}:POW${port}:ATT`;
    if (sourceAttenuation === undefined) return [[`${attenuator}:MODE`, "AUTO"]];
    return [
      [`${attenuator}:MODE`, "MAN"],
      [attenuator, sourceAttenuation, { remedy: "give sourceAttenuation one of the attenuator's steps" }],
    ];
  });
  return prepareChannel(vna, NETWORK_CHANNEL, setup, settings);
}

/** Switches the user's corrections off, and fixes the local oscillator and the IF gain, so that waves are raw. */
export function prepareWaves(vna: Vna, setup: WaveSetup): Promise<void> {
  const { options } = vna;
  const sense = `SENS${WAVE_CHANNEL}`;
  const above = (options.loSide === "above") !== (setup.sideband === "image");
  // A new channel is a copy of the active one, with its corrections.
  const settings: Setting[] = [
    [`${sense}:CORR`, false],
    [`${sense}:CORR:FACT`, true],
    [`${sense}:FREQ:SBAN`, above ? "POS" : "NEG"],
  ];
  for (const port of vna.ports) settings.push([`${sense}:CORR:POW${port}`, false]);
  // A power sensor reads the source's broadband noise with the tone. The low-noise mode attenuates that as far as it can.
  for (const port of vna.attenuatedSources) settings.push([`SOUR${WAVE_CHANNEL}:POW${port}:ATT:MODE`, "LNO"]);
  if (vna.dialect === "zva") {
    const gain = options.ifGain === "low-noise" ? "LNO" : "LDIS";
    settings.push(
      [`${sense}:CORR:EWAV`, false],
      ...vna.ports.map((port): Setting => [`${sense}:POW:IFG${port}:MEAS`, gain]),
    );
  }
  return prepareChannel(vna, WAVE_CHANNEL, setup, settings);
}
