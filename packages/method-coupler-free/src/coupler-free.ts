import {
  calibrateReceivers,
  combineFixtures,
  deembedDevice,
  defineMethod,
  describeReceivers,
  deviceOptions,
  deviceReadings,
  deviceStep,
  forDevices,
  mixedModeColumns,
  mixedModeGains,
  noiseFigureColumns,
  noiseFigureOfOutputs,
  noisePower,
  noteCoherence,
  observeOutputs,
  outputNoiseColumns,
  outputNoisePowers,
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
import { solveIndependentInputs } from "@noisewave/rf";

const LEAST_CMRR_DB = 20;

const DEVICES = {
  usual: "differential",
  instead: {
    twoPort: "`cold-source` or `y-factor`",
    singleOutput: "`cold-source`",
    singleInput: "`coupler` or `correlation`",
  },
} as const;

/** Thesis 3.1: the correlation of the outputs is inferred from their two powers and the S-parameters. */
export const couplerFree = forDevices(DEVICES, (shape) =>
  defineMethod({
    name: "coupler-free",
    about: "Differential noise figure from the two output noise powers, with no coupler",
    options: { ...receiverOptions, ...deviceOptions },
    readings: {
      ...deviceReadings(shape),
      outputNoise: primary(noisePower("the noise at the amplifier's outputs, with its inputs on matched loads", 2)),
      receiverNoise: receiverNoiseReading(2),
      ...receiverReadings(2),
    },
    columns: { ...noiseFigureColumns, ...mixedModeColumns, ...outputNoiseColumns },
    bias: () =>
      "The coupler-free method assumes independent noise at the two inputs, which its own data cannot check. At high CMRR it reads high by the common-mode output noise (0.07 to 0.4 dB on simulated pairs); at poor CMRR it can read low, by decibels. No uncertainty includes this bias; the coupler and correlation methods do not have it.",
    plan: (plan) => [
      vnaCalibrationStep(plan, 4),
      deviceStep(plan, shape),
      ...receiverCalibrationSteps(plan, 2),
      receiverNoiseStep(plan, 2),
      outputNoiseStep(plan, shape),
    ],
    analysis: (start) =>
      start
        .stage("fixtures", combineFixtures)
        .stage("device", deembedDevice)
        .stage("gains", mixedModeGains)
        .stage("common-mode rejection", ({ cmrrDb }, { warn }) => {
          const message = `The CMRR is under ${LEAST_CMRR_DB} dB, where this method can be wrong by decibels. Use \`method: coupler\` or \`correlation\`.`;
          warn("low-cmrr", message, (p) => cmrrDb[p] < LEAST_CMRR_DB);
        })
        .stage("sources", terminateInputs)
        .stage("receiver gain", calibrateReceivers)
        .stage("receiver noise", describeReceivers)
        .stage("readings", observeOutputs)
        .stage("correlation", ({ direct, driven, outputNoise }, context) => {
          const outputCovariance = solveIndependentInputs(direct, driven.forward, direct.kelvin);
          noteCoherence(outputNoise, direct, outputCovariance, context);
          return { outputCovariance };
        })
        .stage("output noise", outputNoisePowers)
        .stage("noise figure", noiseFigureOfOutputs),
  }),
);
