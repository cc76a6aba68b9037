import { type Bandwidths, InstrumentError, type JsonObject } from "@noisewave/core";
import { range, Z0 } from "@noisewave/rf";
import type { ScpiSession } from "@noisewave/scpi";
import type { VnaOptions } from "./options.js";

/** Holds the error correction. */
export const NETWORK_CHANNEL = 1;
/** Has no correction of any kind. */
export const WAVE_CHANNEL = 2;

/** A receiver without a preselector hears both sidebands, each about as wide as the IF filter. */
const GUESSED_BANDWIDTH = { ratio: 1, sidebands: 2 };

/** A connected analyzer, and what holds for the whole connection. */
export interface Vna {
  session: ScpiSession;
  options: VnaOptions;
  /** `znx` is the ZNB and the ZNA. */
  dialect: "zva" | "znx";
  ports: number[];
  maxPoints: number;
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
  const count = await session.queryNumber("INST:PORT:COUN?");
  if (!Number.isInteger(count) || count < 1 || count > 64)
    throw new InstrumentError(`${count} is not a number of ports`, { command: "INST:PORT:COUN?" });
  const vna: Vna = {
    session,
    options,
    dialect,
    ports: range(1, count + 1),
    maxPoints: options.maxPoints ?? (dialect === "zva" ? 60_001 : 100_001),
    attenuation: { ...options.receiverAttenuation },
    waveScale: options.waveUnit === "V" ? 1 / Math.sqrt(Z0) : 1,
  };
  if (Object.keys(vna.attenuation).length > 0) checkPorts(vna, Object.keys(vna.attenuation).map(Number));
  // Options B31 to B34 are the receiver attenuators. One that the bench file leaves out keeps the value that it has.
  for (const port of vna.ports.slice(0, 4)) {
    if (new RegExp(`\\bB3${port}\\b`).test(fitted))
      vna.attenuation[port] ??= await session.queryNumber(`SENS1:POW:ATT? ${attenuatorName(vna, port)}`);
  }
  return vna;
}

export function settingsOf({ options, dialect, attenuation }: Vna): JsonObject {
  const { waveUnit, selectivity, loSide, ifGain, noiseBandwidth } = options;
  return {
    waveUnit,
    selectivity,
    loSide,
    receiverAttenuationDb: attenuation,
    ...(dialect === "zva" && { ifGain }),
    ...(noiseBandwidth && { noiseBandwidth }),
  };
}

export function bandwidthsOf({ options }: Vna, ifBandwidthHz: number): Bandwidths {
  const { ratio, sidebands } = options.noiseBandwidth ?? GUESSED_BANDWIDTH;
  return {
    ifBandwidthHz,
    noiseBandwidthHz: ratio * sidebands * ifBandwidthHz,
    noiseBandwidthStated: options.noiseBandwidth !== undefined,
  };
}

export const refusal = (message: string, command?: string) => new InstrumentError(message, { command, retry: false });

export function checkPorts(vna: Vna, ports: readonly number[]): void {
  const unknown = ports.find((port) => !vna.ports.includes(port));
  if (unknown !== undefined)
    throw refusal(`the ${vna.session.identity.model} has no port ${unknown}: its ports are 1 to ${vna.ports.length}`);
  if (ports.length === 0 || new Set(ports).size < ports.length)
    throw refusal(`[${ports}] is not a list of different ports`);
}
