import {
  calibrateReceivers,
  combineFixtures,
  deembedDevice,
  defineMethod,
  describeReceivers,
  deviceGains,
  deviceOptions,
  deviceReadings,
  deviceStep,
  forDevices,
  gainColumns,
  noiseFigureColumns,
  noiseFigureOfOutputs,
  noisePower,
  observeOutputs,
  outputNoiseStep,
  primary,
  receiverCalibrationSteps,
  receiverNoiseReading,
  receiverNoiseStep,
  receiverOptions,
  receiverReadings,
  terminateInputs,
  vnaCalibrationStep,
} from "@noisewave/core";
import { real, solveSingleOutput } from "@noisewave/rf";

const DEVICES = {
  usual: "twoPort",
  instead: { singleInput: "`coupler` or `correlation`", differential: "`coupler` or `correlation`" },
} as const;

/** Thesis 1.4.2: the gain comes from the S-parameters, and the noise from one reading with a load on the input. */
export const coldSource = forDevices(DEVICES, (shape) =>
  defineMethod({
    name: "cold-source",
    about: "Noise figure of a device with one output, from the S-parameters and one noise power",
    options: { ...receiverOptions, ...deviceOptions },
    readings: {
      ...deviceReadings(shape),
      outputNoise: primary(noisePower("the noise at the amplifier's output, with its input on a matched load", 1)),
      receiverNoise: receiverNoiseReading(1),
      ...receiverReadings(1),
    },
    columns: {
      ...noiseFigureColumns,
      ...gainColumns(shape),
      outputK: { label: "Output noise", unit: "K", plot: "Output noise" },
    },
    plan: (plan) => [
      vnaCalibrationStep(plan, shape.inputs + 1),
      deviceStep(plan, shape),
      ...receiverCalibrationSteps(plan, 1),
      receiverNoiseStep(plan, 1),
      outputNoiseStep(plan, shape),
    ],
    analysis: (start) =>
      start
        .stage("fixtures", combineFixtures)
        .stage("device", deembedDevice)
        .stage("gain", deviceGains)
        .stage("sources", terminateInputs)
        .stage("receiver gain", calibrateReceivers)
        .stage("receiver noise", describeReceivers)
        .stage("readings", observeOutputs)
        .stage("output noise", ({ direct }) => {
          const outputCovariance = solveSingleOutput(direct, direct.kelvin[0]);
          return { outputCovariance, outputK: real(outputCovariance) };
        })
        .stage("noise figure", noiseFigureOfOutputs),
  }),
);
