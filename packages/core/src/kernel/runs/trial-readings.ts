import { toDbm } from "@noisewave/rf";
import type { Capabilities, CapabilityName } from "../contracts/capabilities.js";
import type { Instrument } from "../contracts/instrument.js";
import { isInstrumentError, messageOf } from "../errors.js";

/** One real reading, for `noisewave doctor`: in words, or why there was none. */
export interface TrialReading {
  capability: string;
  reading?: string;
  error?: string;
}

/** Within every driver's range. */
const HERTZ = 1e9;

type Reader<Name extends CapabilityName> = (capability: Capabilities[Name], instrument: Instrument) => Promise<string>;

/** None of these switches a source on or moves anything, since nobody knows how the bench is wired. */
const READERS: { [Name in CapabilityName]?: Reader<Name> } = {
  async noisePower(meter, { sParameters }) {
    const receiver = sParameters ? 2 : 1;
    const sweep = { frequencyHz: [HERTZ], receivers: [receiver], ifBandwidthHz: 1e5, seconds: 0.02 };
    const { watts, noiseBandwidthHz } = await meter.measure(sweep);
    return `${toDbm(watts[0][0] / noiseBandwidthHz).toFixed(1)} dBm/Hz of noise on receiver ${receiver} at 1 GHz, uncalibrated`;
  },
  absolutePower: async (meter) => `${(await meter.read(HERTZ)).toPrecision(3)} W at 1 GHz, not zeroed`,
  async noiseSource(source) {
    const table = await source.enr();
    return table ? `an ENR table of ${table.enrDb.length} points` : "no ENR table, so each recipe must give one";
  },
  async tuning(tuner) {
    const { paths, minHz, maxHz } = await tuner.describe();
    return `${paths.length === 1 ? "one path" : `${paths.length} paths`}, from ${minHz / 1e9} to ${maxHz / 1e9} GHz`;
  },
  sourceSwitching: async (box) =>
    `${(await box.describe()).paths.map(({ positions }) => positions).join(" and ")} positions`,
  async dcSupply(supply) {
    const { on, volts, amps } = await supply.read(1);
    return on ? `channel 1 gives ${volts.toFixed(2)} V and ${(amps * 1e3).toFixed(1)} mA` : "channel 1 is off";
  },
  roomTemperature: async (thermometer) => `${(await thermometer.read()).toFixed(2)} K`,
};

/** Of a network analyzer that can be asked: 4, or 2 if it refuses more. */
export async function countPorts({ sParameters }: Instrument): Promise<number | undefined> {
  const takes = (ports: number[]) =>
    sParameters?.check?.({ frequencyHz: [HERTZ], ports }).then(
      () => true,
      (error) => (isInstrumentError(error) && !error.retry ? false : Promise.reject(error)),
    );
  if (await takes([1, 2, 3, 4])) return 4;
  return (await takes([1, 2])) ? 2 : undefined;
}

/** It stops at the first failure, after which the connection may be dead. */
export async function takeTrialReadings(instrument: Instrument, offered: readonly CapabilityName[]) {
  const readings: TrialReading[] = [];
  for (const capability of offered) {
    const read = READERS[capability] as Reader<CapabilityName> | undefined;
    const part = instrument[capability];
    if (!read || !part) continue;
    try {
      readings.push({ capability, reading: await read(part, instrument) });
    } catch (error) {
      return [...readings, { capability, error: messageOf(error) }];
    }
  }
  return readings;
}
