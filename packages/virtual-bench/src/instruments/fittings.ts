import type { JsonObject, PartSimulation } from "@noisewave/core";
import type { Options } from "../options.js";
import { ENR_TABLE } from "../physics/noise-source.js";
import type { ScpiDevice } from "../scpi/device.js";
import { ANALYZER_BANDWIDTH_RATIO, Analyzer } from "./analyzer.js";
import { ANALYZER_COMMANDS } from "./analyzer-commands.js";
import type { Lab } from "./lab.js";
import { Sensor } from "./sensor.js";
import { SensorHead } from "./sensor-head.js";
import { vnaCommands } from "./vna/commands.js";
import { VNA_MODELS } from "./vna/models.js";
import { Vna } from "./vna/vna.js";

/** What fills one role of the rack. */
export interface Fitting {
  /** Served on every transport. Left out, it is reached through another instrument. */
  device?: ScpiDevice;
  /** What a lab would write in its bench file, without the address. Its accuracies are the driver's defaults. */
  binding: { driver: string } & JsonObject;
  /** The parts that follow its state, by name. Call `world.changed()` when that state changes. */
  parts?: Readonly<Record<string, PartSimulation>>;
}

/** The built-in SCPI instruments by role, in the order of their VXI-11 names. Undefined leaves a role unbound. */
export const FITTINGS: Record<string, (lab: Lab, options: Options) => Fitting | undefined> = {
  vna(lab, options) {
    const model = VNA_MODELS[options.vna];
    const sensor = options.sensor === "vna" ? new SensorHead(lab) : undefined;
    return {
      device: new Vna(lab, model, vnaCommands(model), options.sampling === "simultaneous", sensor),
      binding: { driver: "rs-vna", noiseBandwidth: { ratio: model.noiseBandwidthRatio, sidebands: 2 } },
    };
  },
  analyzer: (lab) => ({
    device: new Analyzer(lab, ANALYZER_COMMANDS),
    binding: { driver: "rs-fsv", noiseBandwidth: { ratio: ANALYZER_BANDWIDTH_RATIO }, enr: ENR_TABLE },
  }),
  powerSensor: (lab, options) =>
    options.sensor === "vna"
      ? { binding: { driver: "rs-nrp-via-vna" } }
      : { device: new Sensor(lab, new SensorHead(lab)), binding: { driver: "rs-nrp" } },
};
