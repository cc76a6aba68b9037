import {
  calibrateCoherence,
  coherentReadings,
  combineFixtures,
  type DeviceShape,
  defineMethod,
  deviceReadings,
  forDevices,
  mixedModeGains,
  type OptionsOf,
} from "@noisewave/core";
import { pullTwoReceivers } from "./analysis/differential.js";
import { withDeviceAndReceivers, withFit } from "./analysis/stages.js";
import { pullColumns } from "./columns.js";
import { differentialOptions } from "./options.js";
import { pullPlan } from "./plan/pull-plan.js";
import { differentialRoute } from "./plan/routes.js";
import { fittedReceivers, pullFiles } from "./products.js";
import { differentialReadings } from "./readings.js";
import { singleOutputPull } from "./single-output.js";

const NAME = "sourcepull";
const ABOUT = "Differential noise parameters with a differential tuner or pairs of terminations, and no coupler";

export const DIFFERENTIAL_INPUTS = {
  usual: "differential",
  instead: { twoPort: "`sourcepull-two-port`", singleInput: "`noise-matrix`" },
} as const;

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
const withTwoOutputs = (shape: DeviceShape) =>
  defineMethod({
    name: NAME,
    about: ABOUT,
    options: differentialOptions,
    readings: { ...deviceReadings(shape), ...differentialReadings, ...coherentReadings },
    columns: pullColumns(shape),
    bias,
    plan: (plan) => pullPlan(plan, differentialRoute(plan)),
    analysis(start) {
      const surrounded = start
        .stage("fixtures", combineFixtures)
        .stage("surroundings", ({ fixtures }) => ({ surroundings: fixtures }));
      const pulled = withDeviceAndReceivers(surrounded, shape)
        .stage("common-mode rejection", ({ device }, { options, trial, warn }) => {
          if (trial || options.correlation === "measured") return;
          const { cmrrDb } = mixedModeGains({ device });
          const message = `The CMRR is under ${LEAST_CMRR_DB} dB, where the inferred correlation can be wrong by decibels. Use \`correlation: measured\`, or \`method: sourcepull-couplers\`.`;
          warn("low-cmrr", message, (p) => cmrrDb[p] < LEAST_CMRR_DB);
        })
        .stage("coherence", (values, context) =>
          context.options.correlation === "measured" ? calibrateCoherence(values, context) : { coherent: undefined },
        )
        .stage("states", pullTwoReceivers);
      return withFit(pulled);
    },
    files: (values, context) => pullFiles(values, context, bias(context.options)),
    derived: (values, context) => fittedReceivers(values, context),
  });

export const sourcepull = forDevices(DIFFERENTIAL_INPUTS, (shape) =>
  shape.outputs === 2 ? withTwoOutputs(shape) : singleOutputPull(NAME, ABOUT, shape),
);
