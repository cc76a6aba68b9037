import {
  analyzerCalibrationSteps,
  coldAndHotColumns,
  coldAndHotMatchReadings,
  coldAndHotOptions,
  coldAndHotReadings,
  coldAndHotStep,
  combineFixtures,
  defineMethod,
  describeAnalyzer,
  deviceOptions,
  deviceReadings,
  enrStep,
  forDevices,
  measureCascade,
  needingOnlyWhatIsUsed,
  noiseFigureColumns,
  optional,
  type PlanContext,
  type Step,
  wire,
} from "@noisewave/core";
import { z } from "zod";
import { amplifierNoiseFigure, receiverNoiseFigure } from "./y-factor-device.js";

const secondStage = z
  .enum(["analyzer", "none"])
  .default("analyzer")
  .describe("none measures a receiver or an SDR whole: it needs no calibration, and gives no gain");

function plan(plan: PlanContext<{ secondStage: z.output<typeof secondStage> }>): Step[] {
  const reading = "measurement";
  if (plan.options.secondStage === "none") {
    const wiring = wire([["noiseSource.1", "analyzer.1"]]);
    return [
      enrStep,
      coldAndHotStep(plan, { title: "Measure the analyzer with the noise source", reading, wiring, uses: [] }),
    ];
  }
  const wiring = wire([
    ["noiseSource.1", "twoPortDut.1"],
    ["twoPortDut.2", "analyzer.1"],
  ]);
  const title = "Measure the amplifier with the noise source";
  return [...analyzerCalibrationSteps(plan), coldAndHotStep(plan, { title, reading, wiring })];
}

const DEVICES = {
  usual: "twoPort",
  instead: {
    singleInput: "`coupler` or `correlation`",
    singleOutput: "`cold-source`",
    differential: "`two-coupler` or `coupler`",
  },
} as const;

const { dut, ...fixtures } = deviceReadings({ inputs: 1, outputs: 1, instead: DEVICES.instead });

/** Thesis 1.4.1. The mismatch of the noise source, the amplifier and the analyzer is corrected as far as files give it. */
export const yFactor = forDevices(DEVICES, () =>
  needingOnlyWhatIsUsed(
    defineMethod({
      name: "y-factor",
      about: "Two-port noise figure and gain with a noise source and an analyzer",
      options: { secondStage, ...coldAndHotOptions, ...deviceOptions },
      readings: { ...coldAndHotReadings("the amplifier"), ...fixtures, dut: optional(dut), ...coldAndHotMatchReadings },
      columns: { ...noiseFigureColumns, ...coldAndHotColumns },
      plan,
      analysis: (start) =>
        start
          .stage("fixtures", combineFixtures)
          .stage("analyzer", describeAnalyzer)
          .stage("Y factor", measureCascade)
          .stage("noise figure", (values, context) =>
            context.options.secondStage === "none"
              ? receiverNoiseFigure(values, context)
              : amplifierNoiseFigure(values, context),
          ),
    }),
  ),
);
