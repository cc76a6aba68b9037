import {
  type CoherentCalibration,
  calibrateCoherence,
  calibrateReceivers,
  coherentOptions,
  coherentReadings,
  combineFixtures,
  commonModeColumns,
  commonModeNoiseFigure,
  correlationColumns,
  covariance,
  deembedDevice,
  defineMethod,
  deviceGains,
  deviceOptions,
  deviceReadings,
  forDevices,
  gainColumns,
  InputError,
  noiseFigureColumns,
  noiseFigureOfOutputs,
  optional,
  outputNoiseColumns,
  outputNoisePowers,
  primary,
  receiverModel,
  receiverOptions,
  receiverReadings,
  terminateInputs,
} from "@noisewave/core";
import { type Matrix, pointwise } from "@noisewave/rf";
import { z } from "zod";
import { solveOutputs } from "./output-noise.js";
import { correlationSteps } from "./steps.js";

const inDegrees = ({ points, data }: Matrix) =>
  pointwise(points, (p) => (Math.atan2(data[2 * p + 1], data[2 * p]) * 180) / Math.PI);

function required(calibration?: CoherentCalibration): CoherentCalibration {
  if (calibration) return calibration;
  throw new InputError("The run has no calibration of its coherent receivers. Measure on a bench, or give `reuse`.");
}

const DEVICES = {
  usual: "differential",
  instead: { twoPort: "`cold-source` or `y-factor`", singleOutput: "`cold-source`" },
} as const;

/** ⟨b3·b4*⟩ is measured directly, from the complex samples of two receivers. */
export const correlation = forDevices(DEVICES, (shape) =>
  defineMethod({
    name: "correlation",
    about: "Differential noise figure from the measured correlation of two coherent receivers",
    options: {
      ...receiverOptions,
      ...deviceOptions,
      ...coherentOptions,
      crossOutputs: z
        .boolean()
        .default(true)
        .describe(
          "Also read with the outputs crossed. Without that, the correlation's phase comes from the S-parameters",
        ),
    },
    readings: {
      ...deviceReadings(shape),
      straight: primary(covariance("the amplifier's outputs (+, −) on receivers 3 and 4")),
      crossed: optional(primary(covariance("the amplifier's outputs (+, −) on receivers 4 and 3"))),
      ...receiverReadings(2),
      ...coherentReadings,
    },
    columns: {
      ...noiseFigureColumns,
      ...gainColumns(shape),
      ...outputNoiseColumns,
      ...correlationColumns,
      ...commonModeColumns,
      phaseBeforeMixersDeg: { label: "Phase before the mixers", unit: "°", plot: "Receiver phases", diagnostic: true },
      phaseAfterMixersDeg: { label: "Phase behind the mixers", unit: "°", plot: "Receiver phases", diagnostic: true },
    },
    bias: ({ crossOutputs }) =>
      crossOutputs
        ? undefined
        : "Without the crossed reading, the phase of the outputs' correlation is taken from the S-parameters. That is exact for a symmetric amplifier, and its own data cannot check it. No uncertainty includes this; leave out `crossOutputs: false` to measure it.",
    plan: (plan) => correlationSteps(plan, shape, plan.options.crossOutputs),
    analysis: (start) =>
      start
        .stage("fixtures", combineFixtures)
        .stage("device", deembedDevice)
        .stage("gains", deviceGains)
        .stage("sources", terminateInputs)
        .stage("receiver gain", calibrateReceivers)
        .stage("coherence", calibrateCoherence)
        .stage("receiver noise", ({ coherent, receivers }, context) => {
          const calibration = required(coherent);
          return { calibration, receiverModel: receiverModel(calibration.onLoads, receivers, context) };
        })
        .stage("receiver phases", ({ calibration: { phases } }, { trial }) =>
          trial ? {} : { phaseBeforeMixersDeg: inDegrees(phases.before), phaseAfterMixersDeg: inDegrees(phases.after) },
        )
        .stage("correlation", solveOutputs)
        .stage("output noise", outputNoisePowers)
        .stage("noise figure", noiseFigureOfOutputs)
        .stage("common mode", commonModeNoiseFigure),
  }),
);
