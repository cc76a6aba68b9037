import type { JsonObject, PartSimulation } from "@noisewave/core";
import type { Options } from "../options.js";
import type { ScpiDevice } from "../scpi/device.js";
import type { Listener } from "../servers/listen.js";
import type { VirtualState } from "../start.js";
import type { Lab } from "./lab.js";
import { PowerMeter } from "./power-meter/power-meter.js";
import { Sensor } from "./sensor.js";
import { SensorHead } from "./sensor-head.js";
import { noiseSourceFitting, noiseSupplyFitting, supplyFitting } from "./supply/fitting.js";
import { analyzerFitting } from "./swept/fitting.js";
import { switchFitting } from "./switch/fitting.js";
import { Multimeter } from "./thermometer/multimeter.js";
import { vnaCommands } from "./vna/commands.js";
import { VNA_MODELS } from "./vna/models.js";
import { Vna } from "./vna/vna.js";

/** What fills one role of the rack. */
export interface Fitting {
  /** Served on every transport. Left out, it is reached through another instrument. */
  device?: ScpiDevice;
  /** What a lab would write in its bench file, without the address. Its accuracies are the driver's defaults. */
  binding: { driver: string } & JsonObject;
  /** In place of `device`: a protocol of its own, and the driver's options for the `HOST:PORT` that it gets. */
  server?: { start(): Promise<Listener>; optionsAt(address: string): JsonObject };
  /** What it adds to the bench's `state()`. */
  state?(): Partial<VirtualState>;
  /** The parts that follow its state, by name. Call `world.changed()` when that state changes. */
  parts?: Readonly<Record<string, PartSimulation>>;
}

/** The options, with the defaults that depend on the sweep. */
export type RackOptions = Options & { kitLine: number };

/** The built-in instruments by role, in the order of their VXI-11 names. Undefined leaves a role unbound. */
export const FITTINGS: Record<string, (lab: Lab, options: RackOptions) => Fitting | undefined> = {
  vna(lab, options) {
    const model = VNA_MODELS[options.vna];
    const sensor = options.sensor === "vna" ? new SensorHead(lab) : undefined;
    return {
      device: new Vna(lab, model, vnaCommands(model), options.sampling === "simultaneous", sensor),
      binding: { driver: "rs-vna", noiseBandwidth: { ratio: model.noiseBandwidthRatio, sidebands: 2 } },
    };
  },
  analyzer: analyzerFitting,
  powerSensor(lab, { sensor }) {
    if (sensor === "vna") return { binding: { driver: "rs-nrp-via-vna" } };
    if (sensor === "lan") return { device: new Sensor(lab, new SensorHead(lab)), binding: { driver: "rs-nrp" } };
    return { device: new PowerMeter(lab, sensor), binding: { driver: "keysight-power-meter" } };
  },
  supply: supplyFitting,
  thermometer: (lab, { thermometer }) =>
    thermometer === "none"
      ? undefined
      : { device: new Multimeter(lab, thermometer), binding: { driver: "scpi-thermometer" } },
  noiseSupply: noiseSupplyFitting,
  noiseSource: noiseSourceFitting,
  switch: (lab, { kitLine }) => switchFitting(lab, kitLine),
};
