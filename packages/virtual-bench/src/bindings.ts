import type { Bindings } from "@noisewave/core";
import { ANALYZER_BANDWIDTH_RATIO } from "./instruments/analyzer.js";
import { VNA_MODELS } from "./instruments/vna/models.js";
import type { Options } from "./options.js";
import { ENR_TABLE } from "./physics/noise-source.js";

export interface Addresses {
  vna: string;
  /** Undefined when the sensor is on the VNA. */
  powerSensor: string | undefined;
  analyzer: string;
  /** One a controller. */
  tuner: readonly string[];
}

/** What a lab would write in its bench file for these instruments. Their accuracies are the drivers' defaults. */
export function bindings(vna: Options["vna"], addresses: Addresses): Bindings {
  const [first, second] = addresses.tuner;
  return {
    vna: {
      driver: "rs-vna",
      address: addresses.vna,
      noiseBandwidth: { ratio: VNA_MODELS[vna].noiseBandwidthRatio, sidebands: 2 },
    },
    powerSensor: addresses.powerSensor
      ? { driver: "rs-nrp", address: addresses.powerSensor }
      : { driver: "rs-nrp-via-vna" },
    analyzer: {
      driver: "rs-fsv",
      address: addresses.analyzer,
      noiseBandwidth: { ratio: ANALYZER_BANDWIDTH_RATIO },
      enr: ENR_TABLE,
    },
    tuner: {
      driver: "focus-ituner",
      paths: [
        { address: first, carriage: 1, probe: 2 },
        second ? { address: second, carriage: 1, probe: 2 } : { address: first, carriage: 3, probe: 4 },
      ],
    },
  };
}

export function withTimeout(instruments: Bindings, seconds: number | undefined): Bindings {
  if (seconds === undefined) return instruments;
  return Object.fromEntries(
    Object.entries(instruments).map(([role, entry]) => [role, { ...entry, timeout: `${seconds} s` }]),
  );
}
