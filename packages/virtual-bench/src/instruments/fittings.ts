import type { Fitting, RackOptions } from "./fitting.js";
import type { Lab } from "./lab.js";
import { pnaFitting } from "./pna/fitting.js";
import { PowerMeter } from "./power-meter/power-meter.js";
import { Sensor } from "./sensor.js";
import { SensorHead } from "./sensor-head.js";
import { noiseSourceFitting, noiseSupplyFitting, supplyFitting } from "./supply/fitting.js";
import { analyzerFitting } from "./swept/fitting.js";
import { switchFitting } from "./switch/fitting.js";
import { Multimeter } from "./thermometer/multimeter.js";
import { vnaCommands } from "./vna/commands.js";
import { equipped, VNA_MODELS } from "./vna/models.js";
import { Vna } from "./vna/vna.js";

/** The built-in instruments by role, in the order of their VXI-11 names. Undefined leaves a role unbound. */
export const FITTINGS: Record<string, (lab: Lab, options: RackOptions) => Fitting | undefined> = {
  vna(lab, options) {
    const { vnaOptions: installed, vnaPorts: ports } = options;
    const simultaneous = options.sampling === "simultaneous";
    if (options.vna === "pna") return pnaFitting(lab, ports, simultaneous);
    const model = equipped(VNA_MODELS[options.vna], { installed, ports, realistic: lab.world.flaws.realistic });
    const sensor = options.sensor === "vna" ? new SensorHead(lab) : undefined;
    return {
      device: new Vna(lab, model, vnaCommands(model), simultaneous, sensor),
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
      : {
          device: new Multimeter(lab, thermometer),
          binding: { driver: "scpi-thermometer", probe: thermometer === "thermistor" ? "thermistor" : "pt100" },
        },
  noiseSupply: noiseSupplyFitting,
  noiseSource: noiseSourceFitting,
  switch: (lab, { kitLine }) => switchFitting(lab, kitLine),
};
