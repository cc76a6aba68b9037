import { Z0 } from "@noisewave/rf";
import { refusal, type Setting } from "@noisewave/scpi";
import { type ChannelSetup, levelDbm, type WaveSetup } from "@noisewave/scpi/vna";
import { openChannel } from "./traces.js";
import { receiverName, setText, switchSourcesOff, type Vna, WAVE_CHANNEL } from "./vna.js";

const FILTERS = { standard: "STAN", gaussian: "GAUS", rectangular: "RECT" };
/** The IF that a PNA chooses for narrow bandwidths. Its oscillator is at RF + IF, so a negative IF puts it below. */
export const IMAGE_IF_HZ = -7_438_017;

function receiverSettings(vna: Vna, channel: number, ifBandwidthHz: number): Setting[] {
  const sense = `SENS${channel}`;
  // A ramped sweep moves while it measures, and lacks the wide bandwidths.
  const settings: Setting[] = [[`${sense}:SWE:GEN`, "STEP"]];
  if (vna.has.ifControl) settings.push([`${sense}:IF:BAND:FILT`, FILTERS[vna.options.ifFilter ?? "standard"]]);
  if (vna.has.bandwidthCut) settings.push([`${sense}:BWID:TRAC`, false]);
  settings.push(
    [`${sense}:BWID`, ifBandwidthHz, { remedy: "ask for an IF bandwidth that it has" }],
    [`${sense}:AVER`, false],
    ["SYST:PREF:ITEM:REC:CERR", true],
  );
  for (const [port, db] of Object.entries(vna.receiverAttenuation)) {
    const remedy = "give receiverAttenuation one of the attenuator's steps";
    settings.push([`${sense}:POW:ATT`, db, { selector: receiverName(Number(port)), remedy }]);
  }
  // This preference moves a wave by its attenuation, and could change between a calibration and its reuse.
  if (Object.values(vna.receiverAttenuation).some((db) => db > 0)) settings.push(["SYST:PREF:ITEM:OFFS:RCV", true]);
  return settings;
}

function sourceSettings(vna: Vna, channel: number, powerW: number | undefined): Setting[] {
  const power = `SOUR${channel}:POW`;
  const settings: Setting[] = [
    [`${power}:COUP`, true],
    [`${power}:SLOP:STAT`, false],
  ];
  for (const port of vna.ports) {
    settings.push([`${power}${port}:MODE`, "AUTO"]);
    if (vna.has.sourceCorrection) settings.push([`${power}${port}:CORR`, false], [`${power}${port}:CORR:OFFS`, 0]);
  }
  // The reference receiver lies before the attenuator, and only allows for its nominal value. So a ratio to that receiver
  // holds from one level to another, as a calibration does, only while the attenuator stays where it is.
  for (const [port, db] of Object.entries(vna.sourceAttenuation)) {
    settings.push(
      [`${power}${port}:ATT:AUTO`, false],
      [`${power}${port}:ATT`, db, { remedy: "give sourceAttenuation one of the attenuator's steps" }],
    );
  }
  const held = Object.values(vna.sourceAttenuation)[0];
  if (held !== undefined) settings.push(["SYST:PREF:ITEM:OFFS:SRC", true]);
  if (powerW !== undefined) {
    const attenuator = held === undefined ? "" : `, or change sourceAttenuation from ${held} dB`;
    const remedy = `ask for a power within the source's range${attenuator}`;
    settings.push([power, levelDbm(powerW), { tolerance: 0.005, remedy }]);
  }
  return settings;
}

/** Switches the sources off, and sets all but the frequencies and traces, whatever state the channel was left in. */
export async function prepareChannel(vna: Vna, channel: number, setup: ChannelSetup, more: Setting[] = []) {
  const sense = `SENS${channel}`;
  await switchSourcesOff(vna);
  await openChannel(vna, channel);
  // Any other channel that went on sweeping would take the source away.
  await vna.session.write("SYST:CHAN:HOLD");
  await vna.session.ensure(
    ["TRIG:SOUR", "IMM"],
    ["TRIG:SCOP", "ALL"],
    [`${sense}:SWE:TIME:AUTO`, true],
    [`${sense}:CORR:EXT`, false],
    [`CALC${channel}:FSIM:STAT`, false],
    ["SENS:CORR:IMP:INP:MAGN", Z0],
    ...receiverSettings(vna, channel, setup.ifBandwidthHz),
    ...sourceSettings(vna, channel, setup.powerW),
    ...more,
  );
}

/** Switches the user's corrections off, and fixes the local oscillator's side and the gain, so that waves are raw. */
export async function prepareWaves(vna: Vna, setup: WaveSetup): Promise<void> {
  const sense = `SENS${WAVE_CHANNEL}`;
  const image = setup.sideband === "image";
  if (image && !vna.has.ifControl) {
    const message = `the ${vna.session.identity.model} cannot move its local oscillator to the other sideband`;
    throw refusal(`${message}, which measuring correlation needs: use a hybrid, as \`method: coupler\` does`);
  }
  const settings: Setting[] = [[`${sense}:CORR`, false]];
  if (vna.has.ifControl) settings.push([`${sense}:IF:FREQ:AUTO`, !image]);
  if (image) settings.push([`${sense}:IF:FREQ`, IMAGE_IF_HZ, { tolerance: 1000 }]);
  await prepareChannel(vna, WAVE_CHANNEL, setup, settings);
  if (vna.has.receiverGain) await setText(vna, `${sense}:SOUR:REC:GAIN:ALL`, vna.options.receiverGain ?? "high");
}
