import type { JsonObject } from "@noisewave/core";
import { Z0 } from "@noisewave/rf";
import { refusal, type ScpiSession } from "@noisewave/scpi";
import { type Analyzer, checkPorts, queryPorts } from "@noisewave/scpi/vna";
import type { VnaOptions } from "./options.js";

/** Holds the error correction. */
export const NETWORK_CHANNEL = 1;
/** Has no correction but the factory's, which tones and noise share. */
export const WAVE_CHANNEL = 2;

export interface Vna extends Analyzer {
  options: VnaOptions;
  /** `znx` is the ZNB and the ZNA. */
  dialect: "zva" | "znx";
  /** The ports of a ZVA whose source has a step attenuator. */
  attenuatedSources: number[];
  /** In dB, by port, for the ports that have an attenuator. */
  attenuation: Record<string, number>;
  /** Turns a wave as sent into √W. */
  waveScale: number;
}

export const attenuatorName = ({ dialect }: Pick<Vna, "dialect">, port: number): string =>
  dialect === "zva" ? `${"ABCD"[port - 1]}REC` : String(port);

export async function identify(session: ScpiSession, options: VnaOptions): Promise<Vna> {
  const dialect = /^ZVA/i.test(session.identity.model) ? "zva" : "znx";
  const fitted = await session.query("*OPT?");
  const ports = await queryPorts(session, "INST:PORT:COUN?");
  // Options B21 to B24 are the source attenuators, and B31 to B34 the receivers'.
  const portsWith = (option: "B2" | "B3") =>
    ports.slice(0, 4).filter((port) => new RegExp(`\\b${option}${port}\\b`).test(fitted));
  const vna: Vna = {
    session,
    options,
    dialect,
    ports,
    minHz: await session.queryNumber("SYST:FREQ? MIN"),
    maxHz: await session.queryNumber("SYST:FREQ? MAX"),
    attenuatedSources: dialect === "zva" ? portsWith("B2") : [],
    maxPoints: options.maxPoints ?? (dialect === "zva" ? 60_001 : 100_001),
    attenuation: { ...options.receiverAttenuation },
    waveScale: options.waveUnit === "V" ? 1 / Math.sqrt(Z0) : 1,
  };
  if (Object.keys(vna.attenuation).length > 0) checkPorts(vna, Object.keys(vna.attenuation).map(Number));
  if (options.sourceAttenuation !== undefined && vna.attenuatedSources.length === 0)
    throw refusal("sourceAttenuation is for a ZVA with one of the options B21 to B24: remove it", "*OPT?");
  // An attenuator that the bench file leaves out keeps the value that it has.
  for (const port of portsWith("B3"))
    vna.attenuation[port] ??= await session.queryNumber(`SENS1:POW:ATT? ${attenuatorName(vna, port)}`);
  return vna;
}

export function settingsOf({ options, dialect, attenuation }: Vna): JsonObject {
  const { waveUnit, selectivity, loSide, ifGain, noiseBandwidth, sourceAttenuation } = options;
  return {
    waveUnit,
    selectivity,
    loSide,
    receiverAttenuationDb: attenuation,
    ...(dialect === "zva" && { ifGain }),
    ...(noiseBandwidth && { noiseBandwidth }),
    ...(sourceAttenuation !== undefined && { sourceAttenuationDb: sourceAttenuation }),
  };
}
