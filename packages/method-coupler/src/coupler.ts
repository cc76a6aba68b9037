import {
  calibrateReceivers,
  calibration,
  combineFixtures,
  correlationColumns,
  deembedDevice,
  defineMethod,
  describeReceivers,
  deviceOptions,
  deviceReadings,
  deviceStep,
  hybrid,
  mixedModeColumns,
  mixedModeGains,
  networkStep,
  noiseFigureColumns,
  noiseFigureOfOutputs,
  noisePower,
  noiseStep,
  outputNoiseColumns,
  outputNoisePowers,
  outputNoiseStep,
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

function configurationStep(plan: ReceiverPlan, reading: "straight" | "crossed"): Step {
  const [plus, minus] = reading === "straight" ? [1, 2] : [2, 1];
  const wiring = wire([
    ["load1.1", "dut.1"],
    ["load2.1", "dut.2"],
    ["dut.3", `outputCoupler.${plus}`],
    ["dut.4", `outputCoupler.${minus}`],
    ["outputCoupler.3", "receiver3.1"],
  ]);
  return noiseStep(plan, { title: `Measure the noise through the hybrid, ${reading}`, reading, wiring, count: 1 });
}

/** Thesis 2.2: a hybrid behind the outputs, connected both ways round, measures their correlation. */
export const coupler = defineMethod({
  name: "coupler",
  about: "Differential noise figure with one hybrid in two configurations, for any CMRR",
  options: {
    ...receiverOptions,
    ...deviceOptions,
    mismatch: z
      .enum(["correct", "ignore"])
      .default("correct")
      .describe("ignore takes the amplifier's outputs and the hybrid as matched, as the thesis's [2.17] does"),
  },
  readings: {
    ...deviceReadings(2),
    coupler: calibration(hybrid("the hybrid's S-parameters")),
    outputNoise: primary(noisePower("the noise at the amplifier's outputs, with its inputs on matched loads", 2)),
    straight: primary(noisePower("the noise at the hybrid's Δ port, with output + on its port 1", 1)),
    crossed: primary(noisePower("the noise at the hybrid's Δ port, with output + on its port 2", 1)),
    receiverNoise: receiverNoiseReading(2),
    ...receiverReadings(2),
  },
  columns: { ...noiseFigureColumns, ...mixedModeColumns, ...outputNoiseColumns, ...correlationColumns },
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
    deviceStep(plan, 2),
    ...receiverCalibrationSteps(plan, 2),
    receiverNoiseStep(plan, 2),
    outputNoiseStep(plan, 2),
    configurationStep(plan, "straight"),
    configurationStep(plan, "crossed"),
  ],
  analysis: (start) =>
    start
      .stage("fixtures", combineFixtures)
      .stage("device", deembedDevice)
      .stage("gains", mixedModeGains)
      .stage("hybrid", judgeCoupler)
      .stage("sources", terminateInputs)
      .stage("receiver gain", calibrateReceivers)
      .stage("receiver noise", describeReceivers)
      .stage("readings", observeConfigurations)
      .stage("correlation", solveCorrelation)
      .stage("output noise", outputNoisePowers)
      .stage("noise figure", noiseFigureOfOutputs),
});
