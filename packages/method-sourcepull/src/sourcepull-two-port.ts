import { calibrateReceivers, combineFixtures, deembedDevice, defineMethod, deviceReadings } from "@noisewave/core";
import { fitStates, noiseParameters } from "./analysis/fit.js";
import { characteriseReceivers } from "./analysis/receivers.js";
import { pullOneReceiver } from "./analysis/single-receiver.js";
import { pullColumns } from "./columns.js";
import { singleReceiverOptions } from "./options.js";
import { pullPlan } from "./plan/pull-plan.js";
import { twoPortRoute } from "./plan/routes.js";
import { fittedReceivers, pullFiles } from "./products.js";
import { singleReceiverReadings } from "./readings.js";

/** Thesis 1.6. */
export const sourcepullTwoPort = defineMethod({
  name: "sourcepull-two-port",
  about: "Noise parameters of a two-port with a single tuner",
  options: singleReceiverOptions,
  readings: { ...deviceReadings(1), ...singleReceiverReadings },
  columns: pullColumns,
  plan: (plan) => pullPlan(plan, twoPortRoute(plan)),
  analysis: (start) =>
    start
      .stage("fixtures", combineFixtures)
      .stage("surroundings", ({ fixtures }) => ({ surroundings: fixtures }))
      .stage("device", deembedDevice)
      .stage("receiver gain", calibrateReceivers)
      .stage("receiver noise", characteriseReceivers)
      .stage("states", pullOneReceiver)
      .stage("fit", fitStates)
      .stage("noise parameters", noiseParameters),
  files: (values, context) => pullFiles(values, context),
  derived: (values, context) => fittedReceivers(values, context),
});
