import {
  calibrateReceivers,
  coldAndHotColumns,
  combineFixtures,
  deembedDevice,
  defineMethod,
  describeReceivers,
  deviceOptions,
  deviceReadings,
  deviceStep,
  inDb,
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
import { magnitudeSquared, real, solveSingleOutput } from "@noisewave/rf";

/** Thesis 1.4.2: the gain comes from the S-parameters, and the noise from one reading with a load on the input. */
export const coldSource = defineMethod({
  name: "cold-source",
  about: "Two-port noise figure from the S-parameters and one output noise power",
  options: { ...receiverOptions, ...deviceOptions },
  readings: {
    ...deviceReadings(1),
    outputNoise: primary(noisePower("the noise at the amplifier's output, with its input on a matched load", 1)),
    receiverNoise: receiverNoiseReading(1),
    ...receiverReadings(1),
  },
  columns: {
    ...noiseFigureColumns,
    gainDb: coldAndHotColumns.gainDb,
    outputK: { label: "Output noise", unit: "K", plot: "Output noise" },
  },
  plan: (plan) => [
    vnaCalibrationStep(plan, 2),
    deviceStep(plan, 1),
    ...receiverCalibrationSteps(plan, 1),
    receiverNoiseStep(plan, 1),
    outputNoiseStep(plan, 1),
  ],
  analysis: (start) =>
    start
      .stage("fixtures", combineFixtures)
      .stage("device", deembedDevice)
      .stage("gain", ({ device }) => ({ gainDb: inDb(magnitudeSquared(device.s21)) }))
      .stage("sources", terminateInputs)
      .stage("receiver gain", calibrateReceivers)
      .stage("receiver noise", describeReceivers)
      .stage("readings", observeOutputs)
      .stage("output noise", ({ direct }) => {
        const outputCovariance = solveSingleOutput(direct, direct.kelvin[0]);
        return { outputCovariance, outputK: real(outputCovariance) };
      })
      .stage("noise figure", noiseFigureOfOutputs),
});
