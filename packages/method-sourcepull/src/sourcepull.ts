import {
  calibrateCoherence,
  calibrateReceivers,
  coherentReadings,
  combineFixtures,
  deembedDevice,
  defineMethod,
  deviceReadings,
  mixedModeGains,
  type OptionsOf,
} from "@noisewave/core";
import { pullTwoReceivers } from "./analysis/differential.js";
import { fitStates, noiseParameters } from "./analysis/fit.js";
import { characteriseReceivers } from "./analysis/receivers.js";
import { pullColumns } from "./columns.js";
import { differentialOptions } from "./options.js";
import { pullPlan } from "./plan/pull-plan.js";
import { differentialRoute } from "./plan/routes.js";
import { fittedReceivers, pullFiles } from "./products.js";
import { differentialReadings } from "./readings.js";

const LEAST_CMRR_DB = 20;

function bias({ correlation, crossOutputs }: OptionsOf<typeof differentialOptions>): string | undefined {
  if (correlation === "inferred") {
    return "Source-pull without a coupler assumes independent noise at the two inputs, which its own data cannot check. At high CMRR, NFmin reads high by the common-mode output noise (0.1 to 0.2 dB on a simulated pair); at poor CMRR it can read low, by decibels. No uncertainty includes this bias; `correlation: measured` does not have it.";
  }
  return crossOutputs
    ? undefined
    : "Without the crossed readings, the phase of the outputs' correlation is taken from the S-parameters. That is exact for a symmetric amplifier, and its own data cannot check it. No uncertainty includes this; leave out `crossOutputs: false` to measure it.";
}

/** Thesis 3.2.2 and 3.2.4. */
export const sourcepull = defineMethod({
  name: "sourcepull",
  about: "Differential noise parameters with a differential tuner and no coupler",
  options: differentialOptions,
  readings: { ...deviceReadings(2), ...differentialReadings, ...coherentReadings },
  columns: pullColumns,
  bias,
  plan: (plan) => pullPlan(plan, differentialRoute(plan)),
  analysis: (start) =>
    start
      .stage("fixtures", combineFixtures)
      .stage("surroundings", ({ fixtures }) => ({ surroundings: fixtures }))
      .stage("device", deembedDevice)
      .stage("common-mode rejection", ({ device }, { options, trial, warn }) => {
        if (trial || options.correlation === "measured") return;
        const { cmrrDb } = mixedModeGains({ device });
        const message = `The CMRR is under ${LEAST_CMRR_DB} dB, where the inferred correlation can be wrong by decibels. Use \`correlation: measured\`, or \`method: sourcepull-couplers\`.`;
        warn("low-cmrr", message, (p) => cmrrDb[p] < LEAST_CMRR_DB);
      })
      .stage("receiver gain", calibrateReceivers)
      .stage("coherence", (values, context) =>
        context.options.correlation === "measured" ? calibrateCoherence(values, context) : { coherent: undefined },
      )
      .stage("receiver noise", characteriseReceivers)
      .stage("states", pullTwoReceivers)
      .stage("fit", fitStates)
      .stage("noise parameters", noiseParameters),
  files: (values, context) => pullFiles(values, context, bias(context.options)),
  derived: (values, context) => fittedReceivers(values, context),
});
