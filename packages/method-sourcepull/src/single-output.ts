import { combineFixtures, type DeviceShape, defineMethod, deviceReadings } from "@noisewave/core";
import { pullOneReceiver } from "./analysis/single-receiver.js";
import { withDeviceAndReceivers, withFit } from "./analysis/stages.js";
import { pullColumns } from "./columns.js";
import { singleReceiverOptions } from "./options.js";
import { pullPlan } from "./plan/pull-plan.js";
import { singleOutputRoute } from "./plan/routes.js";
import { fittedReceivers, pullFiles } from "./products.js";
import { singleReceiverReadings } from "./readings.js";

/** A source on each input, and one receiver on the only output, so that nothing is inferred. */
export const singleOutputPull = (name: string, about: string, shape: DeviceShape) =>
  defineMethod({
    name,
    about,
    options: singleReceiverOptions,
    readings: { ...deviceReadings(shape), ...singleReceiverReadings(shape.inputs) },
    columns: pullColumns(shape),
    plan: (plan) => pullPlan(plan, singleOutputRoute(plan, shape)),
    analysis(start) {
      const surrounded = start
        .stage("fixtures", combineFixtures)
        .stage("surroundings", ({ fixtures }) => ({ surroundings: fixtures }));
      return withFit(withDeviceAndReceivers(surrounded, shape).stage("states", pullOneReceiver));
    },
    files: (values, context) => pullFiles(values, context),
    derived: (values, context) => fittedReceivers(values, context),
  });
