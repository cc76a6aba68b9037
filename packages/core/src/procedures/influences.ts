import { fuse } from "@noisewave/rf";
import { z } from "zod";
import type { Accuracy } from "../kernel/contracts/accuracy.js";
import type { Influence } from "../kernel/contracts/influence.js";
import type { Errors } from "../kernel/contracts/reading-spec.js";
import { degrees, percentage, temperatureDifference } from "../kernel/recipes/quantities.js";
import { backNoise } from "./back-noise.js";
import { compression } from "./compression.js";
import { extraTerms, sizeDb } from "./extra-terms.js";
import { fixtureTemperature } from "./fixture-errors.js";
import { mismatch } from "./mismatch.js";
import { drift, linearity } from "./readings/detector-errors.js";
import { adapterInfluence } from "./receiver-adapter.js";
import { statedTemperatures } from "./stated-temperatures.js";
import { calibrationMismatch } from "./tone-mismatch.js";

export const DEFAULT_ACCURACY: Readonly<Accuracy> = {
  sourcePowerDb: 0.03,
  receiverPowerDb: 0.02,
  noiseBandwidth: 0.01,
  reflection: 0.003,
  transmissionDb: 0.02,
  transmissionDeg: 0.2,
  traceNoise: 0.0003,
  ambientK: 0.5,
  enrDb: 0.07,
  tunerRepeatability: 0.001,
  connectorDb: 0.003,
};

const waveRatio = z.number().min(0).max(0.5);

/** One of `Accuracy`, with its key under a recipe's `uncertainty`. */
const size = (name: keyof Accuracy, key: string, schema: z.ZodType<number>): Influence["sizes"] => ({
  [name]: { recipe: { key, schema }, typical: DEFAULT_ACCURACY[name] },
});

const shifted = fuse((kelvin, size, draw) => [kelvin.plus(size.times(draw)).real()]);

const perturbAmbient = (kelvin: Float64Array, { accuracy, shared }: Errors): Float64Array =>
  shifted(kelvin, accuracy.ambientK, { perTrial: shared("ambient") })[0];

export const INFLUENCES: readonly Influence[] = [
  {
    name: "radiometer",
    label: "Radiometer noise",
    sizes: size("radiometer", "radiometer", percentage),
    advice: "Average longer or widen the IF bandwidth: four times either halves it. Quieter receivers help too.",
  },
  {
    name: "sourcePower",
    label: "Source power calibration",
    sizes: size("sourcePowerDb", "sourcePower", sizeDb),
    advice: "Use a better-calibrated power sensor.",
  },
  {
    name: "receiverPower",
    label: "Receiver power calibration",
    sizes: size("receiverPowerDb", "receiverPower", sizeDb),
    advice: "Calibrate the receivers just before measuring, at a level nearer to the noise, or with a noise source.",
  },
  {
    name: "noiseBandwidth",
    label: "Noise bandwidth",
    sizes: size("noiseBandwidth", "noiseBandwidth", percentage),
    advice:
      "Measure the IF filter's noise bandwidth more closely, or calibrate the receivers with a well-known noise source.",
  },
  {
    name: "sParameters",
    label: "S-parameters",
    sizes: {
      ...size("reflection", "reflection", waveRatio),
      ...size("transmissionDb", "transmission", sizeDb),
      ...size("transmissionDeg", "transmissionPhase", degrees),
      ...size("traceNoise", "traceNoise", waveRatio),
    },
    advice: "Calibrate the VNA again, with stable cables and a better cal unit.",
  },
  {
    name: "ambient",
    label: "Ambient temperature",
    sizes: size("ambientK", "ambient", temperatureDifference),
    advice: "Put a thermometer on the loads.",
    perturb: { ambient: perturbAmbient },
  },
  {
    name: "enr",
    label: "ENR",
    sizes: size("enrDb", "enr", sizeDb),
    advice: "Use a noise source with a tighter calibration.",
  },
  {
    name: "tuner",
    label: "Tuner repeatability",
    sizes: size("tunerRepeatability", "tunerRepeatability", waveRatio),
    advice: "Use more states, or have the tuner serviced.",
  },
  {
    name: "connectors",
    label: "Connector repeatability",
    sizes: size("connectorDb", "connectors", sizeDb),
    advice: "Clean the connectors, and use a torque wrench.",
  },
  mismatch,
  calibrationMismatch,
  adapterInfluence,
  compression,
  backNoise,
  linearity,
  drift,
  fixtureTemperature,
  statedTemperatures,
  extraTerms,
];
