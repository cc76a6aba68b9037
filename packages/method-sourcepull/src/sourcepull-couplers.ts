import {
  calibration,
  combineFixtures,
  defineMethod,
  deviceReadings,
  forDevices,
  hybrid,
  type NetworkBlock,
  type ReadingSpec,
} from "@noisewave/core";
import { betweenCouplers, pullOneReceiver } from "./analysis/single-receiver.js";
import { withDeviceAndReceivers, withFit } from "./analysis/stages.js";
import { pullColumns } from "./columns.js";
import { singleReceiverOptions } from "./options.js";
import { pullPlan } from "./plan/pull-plan.js";
import { couplerRoute } from "./plan/routes.js";
import { fittedReceivers, pullFiles } from "./products.js";
import { singleReceiverReadings } from "./readings.js";
import { DIFFERENTIAL_INPUTS } from "./sourcepull.js";

const outputCoupler = calibration(hybrid("the output hybrid's S-parameters"));

/** Thesis 3.2.1.1. A device with a single output needs only the input hybrid. */
export const sourcepullCouplers = forDevices(DIFFERENTIAL_INPUTS, (shape) =>
  defineMethod({
    name: "sourcepull-couplers",
    about: "Differential noise parameters with a single tuner and two 180° hybrids",
    options: singleReceiverOptions,
    readings: {
      ...deviceReadings(shape),
      inputCoupler: calibration(hybrid("the input hybrid's S-parameters")),
      ...((shape.outputs === 2 ? { outputCoupler } : {}) as { outputCoupler: ReadingSpec<NetworkBlock | undefined> }),
      ...singleReceiverReadings(1),
    },
    columns: pullColumns(shape),
    plan: (plan) => pullPlan(plan, couplerRoute(plan, shape)),
    analysis(start) {
      const surrounded = start
        .stage("fixtures", combineFixtures)
        // While readings come in, to ask for one that the method does not have would wait for ever.
        .stage("surroundings", (values, context) => {
          const { inputCoupler, fixtures } = values;
          return betweenCouplers(shape.outputs === 2 ? values : { inputCoupler, fixtures }, context);
        });
      return withFit(withDeviceAndReceivers(surrounded, { inputs: 1, outputs: 1 }).stage("states", pullOneReceiver));
    },
    files: (values, context) => pullFiles(values, context),
    derived: (values, context) => fittedReceivers(values, context),
  }),
);
