import {
  calibrateReceivers,
  calibration,
  combineFixtures,
  deembedDevice,
  defineMethod,
  deviceReadings,
  hybrid,
} from "@noisewave/core";
import { fitStates, noiseParameters } from "./analysis/fit.js";
import { characteriseReceivers } from "./analysis/receivers.js";
import { betweenCouplers, pullOneReceiver } from "./analysis/single-receiver.js";
import { pullColumns } from "./columns.js";
import { singleReceiverOptions } from "./options.js";
import { pullPlan } from "./plan/pull-plan.js";
import { couplerRoute } from "./plan/routes.js";
import { fittedReceivers, pullFiles } from "./products.js";
import { singleReceiverReadings } from "./readings.js";

/** Thesis 3.2.1.1. */
export const sourcepullCouplers = defineMethod({
  name: "sourcepull-couplers",
  about: "Differential noise parameters with a single tuner and two 180° hybrids",
  options: singleReceiverOptions,
  readings: {
    ...deviceReadings(2),
    inputCoupler: calibration(hybrid("the input hybrid's S-parameters")),
    outputCoupler: calibration(hybrid("the output hybrid's S-parameters")),
    ...singleReceiverReadings,
  },
  columns: pullColumns,
  plan: (plan) => pullPlan(plan, couplerRoute(plan)),
  analysis: (start) =>
    start
      .stage("fixtures", combineFixtures)
      .stage("surroundings", betweenCouplers)
      .stage("device", deembedDevice)
      .stage("receiver gain", calibrateReceivers)
      .stage("receiver noise", characteriseReceivers)
      .stage("states", pullOneReceiver)
      .stage("fit", fitStates)
      .stage("noise parameters", noiseParameters),
  files: (values, context) => pullFiles(values, context),
  derived: (values, context) => fittedReceivers(values, context),
});
