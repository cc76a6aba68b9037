import {
  calibrateReceivers,
  calibration,
  combineFixtures,
  commonModeColumns,
  commonModeNoiseFigure,
  correlationColumns,
  type DeviceShape,
  deembedDevice,
  defineMethod,
  describeReceivers,
  deviceGains,
  deviceOptions,
  deviceReadings,
  deviceStep,
  forDevices,
  gainColumns,
  hybrid,
  loadsOnInputs,
  networkStep,
  noiseFigureColumns,
  noiseFigureOfOutputs,
  noisePower,
  noiseStep,
  outputNoiseColumns,
  outputNoisePowers,
  outputNoiseStep,
  outputsOn,
  primary,
  type ReceiverPlan,
  receiverCalibrationSteps,
  receiverNoiseReading,
  receiverNoiseStep,
  receiverOptions,
  receiverReadings,
  type Step,
  terminateInputs,
  vnaCalibrationStep,
  wire,
} from "@noisewave/core";
import { z } from "zod";
import { judgeCoupler, observeConfigurations, solveCorrelation } from "./two-configurations.js";

function configurationStep(plan: ReceiverPlan, shape: DeviceShape, reading: "straight" | "crossed"): Step {
  const balanced = ["outputCoupler.1", "outputCoupler.2"] as const;
  const wiring = wire([
    ...loadsOnInputs(shape),
    ...outputsOn(shape, reading === "straight" ? balanced : balanced.toReversed()),
    ["outputCoupler.3", "receiver3.1"],
  ]);
  return noiseStep(plan, { title: `Measure the noise through the hybrid, ${reading}`, reading, wiring, count: 1 });
}

const DEVICES = {
  usual: "differential",
  instead: { twoPort: "`cold-source` or `y-factor`", singleOutput: "`cold-source`" },
} as const;

/** Thesis 2.2: a hybrid behind the outputs, connected both ways round, measures their correlation. */
export const coupler = forDevices(DEVICES, (shape) =>
  defineMethod({
    name: "coupler",
    about: "Differential noise figure with one hybrid in two configurations, for any CMRR",
    options: {
      ...receiverOptions,
      ...deviceOptions,
      mismatch: z
        .enum(["correct", "ignore"])
        .default("correct")
        .describe("correct counts every reflection; ignore takes the amplifier's outputs and the hybrid as matched"),
    },
    readings: {
      ...deviceReadings(shape),
      coupler: calibration(hybrid("the hybrid's S-parameters")),
      outputNoise: primary(noisePower("the noise at the amplifier's outputs, with its inputs on matched loads", 2)),
      straight: primary(noisePower("the noise at the hybrid's Δ port, with output + on its port 1", 1)),
      crossed: primary(noisePower("the noise at the hybrid's Δ port, with output + on its port 2", 1)),
      receiverNoise: receiverNoiseReading(2),
      ...receiverReadings(2),
    },
    columns: {
      ...noiseFigureColumns,
      ...gainColumns(shape),
      ...outputNoiseColumns,
      ...correlationColumns,
      ...commonModeColumns,
    },
    bias: ({ mismatch }) =>
      mismatch === "ignore"
        ? "With `mismatch: ignore`, the reflections of the amplifier's outputs, the hybrid and the receivers stay in the result: over 1 dB at 6 dB of return loss. No uncertainty includes this bias."
        : undefined,
    plan: (plan) => [
      vnaCalibrationStep(plan, 4),
      networkStep(plan, {
        title: "Measure the hybrid's S-parameters",
        reading: "coupler",
        part: "outputCoupler",
        ports: 3,
      }),
      deviceStep(plan, shape),
      ...receiverCalibrationSteps(plan, 2),
      receiverNoiseStep(plan, 2),
      outputNoiseStep(plan, shape),
      configurationStep(plan, shape, "straight"),
      configurationStep(plan, shape, "crossed"),
    ],
    analysis: (start) =>
      start
        .stage("fixtures", combineFixtures)
        .stage("device", deembedDevice)
        .stage("gains", deviceGains)
        .stage("hybrid", judgeCoupler)
        .stage("sources", terminateInputs)
        .stage("receiver gain", calibrateReceivers)
        .stage("receiver noise", describeReceivers)
        .stage("readings", observeConfigurations)
        .stage("correlation", solveCorrelation)
        .stage("output noise", outputNoisePowers)
        .stage("noise figure", noiseFigureOfOutputs)
        .stage("common mode", commonModeNoiseFigure),
  }),
);
