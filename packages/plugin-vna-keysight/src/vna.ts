import type { JsonObject } from "@noisewave/core";
import { quote, refusal, type ScpiSession } from "@noisewave/scpi";
import { type Analyzer, queryPorts } from "@noisewave/scpi/vna";
import { type Features, featuresOf } from "./models.js";
import type { VnaOptions } from "./options.js";

/** Holds the error correction. */
export const NETWORK_CHANNEL = 1;
/** Has no correction but the factory's, which tones and noise share. */
export const WAVE_CHANNEL = 2;

/** Leaves the levelling loop room for both the power sensor's −10 dBm and the receivers' −50 dBm. */
const SOURCE_ATTENUATION_DB = 20;
const CAPABILITY = "SYST:CAP";

export interface Vna extends Analyzer {
  options: VnaOptions;
  has: Features;
  /** With a noise figure option, the 28 V output is on after a preset. */
  noiseSourceOutput: boolean;
  /** In dB, by port, for the ports that have an attenuator. */
  receiverAttenuation: Record<string, number>;
  sourceAttenuation: Record<string, number>;
  /** The channels that this connection has made anew. */
  renewed: Set<number>;
}

export const receiverName = (port: number): string => `${"ABCD"[port - 1]}REC`;

/** The numbers in a catalogue such as `"1,2"`. */
export async function queryCatalogue(session: ScpiSession, command: string): Promise<number[]> {
  const [list = ""] = await session.queryStrings(command);
  return (list.match(/\d+/g) ?? []).map(Number);
}

async function findAttenuators(vna: Vna): Promise<void> {
  const { session, options } = vna;
  const channelExists = (await queryCatalogue(session, "SYST:CHAN:CAT?")).includes(NETWORK_CHANNEL);
  for (const port of vna.ports.slice(0, 4)) {
    if ((await session.queryNumber(`${CAPABILITY}:HARD:ATT:SOUR:MAX? ${port}`)) > 0)
      vna.sourceAttenuation[port] = options.sourceAttenuation ?? SOURCE_ATTENUATION_DB;
    if (!(await session.queryBoolean(`${CAPABILITY}:HARD:ATT:REC:EXIS? ${port}`))) continue;
    // One that the bench file leaves out keeps the value that it has.
    const present = `SENS${NETWORK_CHANNEL}:POW:ATT? ${receiverName(port)}`;
    vna.receiverAttenuation[port] =
      options.receiverAttenuation[port] ?? (channelExists ? await session.queryNumber(present) : 0);
  }
}

/** An option that the model cannot obey would leave its user believing in a setting that is not there. */
function checkOptions({ session, options, has, receiverAttenuation, sourceAttenuation }: Vna): void {
  const lacking = {
    ifFilter: options.ifFilter && !has.ifControl,
    receiverGain: options.receiverGain && !has.receiverGain,
    receiverAttenuation: Object.entries(options.receiverAttenuation).some(
      ([port, db]) => db > 0 && !(port in receiverAttenuation),
    ),
    sourceAttenuation: options.sourceAttenuation && Object.keys(sourceAttenuation).length === 0,
  };
  for (const [key, lacks] of Object.entries(lacking)) {
    if (lacks) throw refusal(`this ${session.identity.model} has nothing that ${key} could set: remove it`);
  }
}

export async function identify(session: ScpiSession, options: VnaOptions): Promise<Vna> {
  const vna: Vna = {
    session,
    options,
    has: featuresOf(session.identity.model),
    noiseSourceOutput: /(028|029|H29)[AB]?\b/.test(await session.query("*OPT?")),
    ports: await queryPorts(session, `${CAPABILITY}:HARD:PORT:INT:COUN?`),
    minHz: await session.queryNumber(`${CAPABILITY}:FREQ:MIN?`),
    maxHz: await session.queryNumber(`${CAPABILITY}:FREQ:MAX?`),
    maxPoints: options.maxPoints ?? (await session.queryNumber(`${CAPABILITY}:POIN:MAX?`)),
    receiverAttenuation: {},
    sourceAttenuation: {},
    renewed: new Set(),
  };
  if (vna.has.stepAttenuators) await findAttenuators(vna);
  checkOptions(vna);
  return vna;
}

export function settingsOf({ options, has, receiverAttenuation, sourceAttenuation }: Vna): JsonObject {
  const { noiseBandwidth, ifFilter = "standard", receiverGain = "high" } = options;
  return {
    receiverAttenuationDb: receiverAttenuation,
    sourceAttenuationDb: sourceAttenuation,
    ...(has.ifControl && { ifFilter }),
    ...(has.receiverGain && { receiverGain }),
    ...(noiseBandwidth && { noiseBandwidth }),
  };
}

export async function switchSourcesOff({ session, noiseSourceOutput }: Vna): Promise<void> {
  await session.set("OUTP", false);
  if (noiseSourceOutput) await session.ensure(["OUTP:MAN:NOIS", false]);
}

/** Writes a setting that is a quoted string, and reads it back. */
export async function setText({ session }: Vna, header: string, text: string): Promise<void> {
  const command = `${header} ${quote(text)}`;
  await session.write(command);
  const [taken = ""] = await session.queryStrings(`${header}?`);
  if (taken.toLowerCase() !== text.toLowerCase())
    throw refusal(`the setting reads back as ${JSON.stringify(taken)}`, command);
}
