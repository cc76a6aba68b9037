import { type Bandwidths, DEFAULT_ACCURACY, type Demand, decibels, type NetworkSweep } from "@noisewave/core";
import { formatHz, toDbm } from "@noisewave/rf";
import { z } from "zod";
import { refusal } from "../refusal.js";
import type { ScpiSession } from "../session.js";

const { receiverPowerDb, noiseBandwidth, reflection, transmissionDb, transmissionDeg, traceNoise } = DEFAULT_ACCURACY;

/** The standard uncertainties that are a network analyzer's. */
export const ANALYZER_ACCURACY = {
  receiverPowerDb,
  noiseBandwidth,
  reflection,
  transmissionDb,
  transmissionDeg,
  traceNoise,
};

const attenuation = decibels.refine((db) => db >= 0, "cannot be negative");

/** The bench file keys that the drivers of network analyzers share. */
export const analyzerOptions = {
  noiseBandwidth: z
    .strictObject({ ratio: z.number().min(0.1).max(10), sidebands: z.literal([1, 2]) })
    .optional()
    .describe("The noise bandwidth is ratio × sidebands × the IF bandwidth"),
  receiverAttenuation: z
    .record(z.string().regex(/^[1-4]$/, "must be a port number from 1 to 4"), attenuation)
    .default({})
    .describe("Step attenuators, by port"),
  sourceAttenuation: attenuation.optional().describe("Holds the source's step attenuators at one value"),
  maxPoints: z.int().min(2).max(100_001).optional().describe("The most points of one sweep"),
  calUnit: z.string().optional().describe("The cal unit's name, if several are connected"),
};

/** A connected network analyzer, and what holds for the whole connection. */
export interface Analyzer {
  session: ScpiSession;
  options: { noiseBandwidth?: { ratio: number; sidebands: number } };
  ports: number[];
  maxPoints: number;
  minHz: number;
  maxHz: number;
}

export interface ChannelSetup {
  ifBandwidthHz: number;
  /** Left out when the sources stay off. */
  powerW?: number;
}

export type NetworkSetup = Omit<NetworkSweep, "powerW"> & ChannelSetup;

/** For reading the first port's error terms. It has no level, since one could move an attenuator off the calibration's. */
export const reflectionSetup = ({ frequencyHz, ports, ifBandwidthHz }: NetworkSweep): NetworkSetup => ({
  frequencyHz,
  ports: ports.slice(0, 1),
  ifBandwidthHz,
});

/** To the source's resolution. */
export const levelDbm = (powerW: number): number => Number(toDbm(powerW).toFixed(2));

/** A receiver without a preselector hears both sidebands, each about as wide as the IF filter. */
const GUESSED_BANDWIDTH = { ratio: 1, sidebands: 2 };

export function bandwidthsOf({ options }: Analyzer, ifBandwidthHz: number): Bandwidths {
  const { ratio, sidebands } = options.noiseBandwidth ?? GUESSED_BANDWIDTH;
  return {
    ifBandwidthHz,
    noiseBandwidthHz: ratio * sidebands * ifBandwidthHz,
    noiseBandwidthStated: options.noiseBandwidth !== undefined,
  };
}

export async function queryPorts(session: ScpiSession, command: string): Promise<number[]> {
  const count = await session.queryNumber(command);
  if (!Number.isInteger(count) || count < 1 || count > 64) throw refusal(`${count} is not a number of ports`, command);
  return Array.from({ length: count }, (_, i) => i + 1);
}

export function checkPorts(vna: Pick<Analyzer, "session" | "ports">, ports: readonly number[]): void {
  const unknown = ports.find((port) => !vna.ports.includes(port));
  if (unknown !== undefined)
    throw refusal(`the ${vna.session.identity.model} has no port ${unknown}: its ports are 1 to ${vna.ports.length}`);
  if (ports.length === 0 || new Set(ports).size < ports.length)
    throw refusal(`[${ports}] is not a list of different ports`);
}

export function checkFrequencies({ session, minHz, maxHz }: Analyzer, frequencyHz: readonly number[]): void {
  const ascending = frequencyHz.every((hertz, i) => Number.isFinite(hertz) && hertz > (frequencyHz[i - 1] ?? 0));
  if (frequencyHz.length === 0 || !ascending) throw refusal("a sweep needs frequencies that are positive and ascend");
  const outside = frequencyHz.find((hertz) => hertz < minHz || hertz > maxHz);
  if (outside === undefined) return;
  const band = `the ${session.identity.model} covers ${formatHz(minHz)} to ${formatHz(maxHz)}`;
  throw refusal(`${band}, but the sweep has ${formatHz(outside)}: narrow \`sweep\``);
}

/** A calibrated sweep cannot be split, as a sweep of waves is. */
export function checkCalibratedSweep(vna: Analyzer, { frequencyHz, ports }: Demand): void {
  checkFrequencies(vna, frequencyHz);
  if (frequencyHz.length > vna.maxPoints)
    throw refusal(`a calibrated sweep has at most ${vna.maxPoints} points, not ${frequencyHz.length}: use fewer`);
  const lacking = ports?.find((port) => port > vna.ports.length);
  if (lacking !== undefined) {
    const message = `the ${vna.session.identity.model} has no port ${lacking}, so it cannot measure these S-parameters`;
    throw refusal(`${message}: give them as a file under \`data\`, or use a VNA with more ports`);
  }
  if (ports) checkPorts(vna, ports);
}

/** Which bandwidths and levels an instrument has depends on its options, so `prepare` sets them and reads them back. */
export async function checkDemand(
  vna: Analyzer,
  { frequencyHz, ports, ifBandwidthHz, powerW }: Demand,
  prepare: (setup: ChannelSetup) => Promise<unknown>,
): Promise<void> {
  checkFrequencies(vna, frequencyHz);
  if (ports) checkPorts(vna, ports);
  if (ifBandwidthHz !== undefined || powerW !== undefined)
    await prepare({ ifBandwidthHz: ifBandwidthHz ?? 1000, powerW });
}

export function checkCalibrationName(name: string): void {
  if (!/^\w[\w .,+()#=-]{0,99}$/.test(name))
    throw refusal(`${JSON.stringify(name)} cannot name a calibration: use letters, digits, spaces, dots and dashes`);
}

/** The cal unit that the bench file names, or else the only one. */
export function chooseCalUnit(units: readonly string[], named: string | undefined, command: string): string {
  const unit = named ?? (units.length === 1 ? units[0] : undefined);
  if (units.length === 0) throw refusal("no cal unit is connected: plug it into the analyzer's USB port", command);
  if (unit === undefined || !units.includes(unit))
    throw refusal(`set calUnit in the bench file to one of ${JSON.stringify(units)}`, command);
  return unit;
}
