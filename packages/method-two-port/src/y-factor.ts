import {
  analyzerCalibrationSteps,
  calibrateAnalyzer,
  coldAndHotColumns,
  coldAndHotReadings,
  coldAndHotStep,
  combineFixtures,
  deembedCascade,
  defineMethod,
  fixtureReadings,
  inDb,
  matchedDevice,
  measureCascade,
  noiseFigure,
  noiseFigureColumns,
  warnOfSourceMismatch,
  wire,
} from "@noisewave/core";
import { identity } from "@noisewave/rf";

/** Thesis 1.4.1. With no S-parameters of the amplifier, it takes its output as matched. */
export const yFactor = defineMethod({
  name: "y-factor",
  about: "Two-port noise figure and gain with a noise source and an analyzer",
  readings: { ...coldAndHotReadings("the amplifier"), ...fixtureReadings(1) },
  columns: { ...noiseFigureColumns, ...coldAndHotColumns },
  plan: (plan) => [
    ...analyzerCalibrationSteps(plan),
    coldAndHotStep(plan, {
      title: "Measure the amplifier with the noise source",
      reading: "measurement",
      wiring: wire([
        ["noiseSource.1", "twoPortDut.1"],
        ["twoPortDut.2", "analyzer.1"],
      ]),
    }),
  ],
  analysis: (start) =>
    start
      .stage("fixtures", combineFixtures)
      .stage("analyzer", calibrateAnalyzer)
      .stage("Y factor", measureCascade)
      .stage("noise figure", ({ cascade, fixtures }, context) => {
        warnOfSourceMismatch(fixtures, context);
        const device = matchedDevice(identity(context.points, 1));
        const model = { before: fixtures.input, device, after: fixtures.output, gainUnknown: true };
        const { factor, gain } = deembedCascade(cascade, model, context);
        return { ...noiseFigure(factor, context), gainDb: inDb(gain) };
      }),
});
