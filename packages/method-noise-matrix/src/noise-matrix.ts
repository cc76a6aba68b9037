import {
  calibrateCoherence,
  calibrateReceivers,
  combineFixtures,
  deembedDevice,
  defineMethod,
  describeReceivers,
  deviceGains,
  deviceMatches,
  forDevices,
  judgeKit,
} from "@noisewave/core";
import { matrixColumns } from "./columns.js";
import { matchedFigures, prepareFigures, targetFigures } from "./figures.js";
import { matrixFiles } from "./files.js";
import { noiseParameters } from "./noise-parameters.js";
import { judgeHybrid, observeReadings } from "./observations.js";
import { judgePhysical } from "./physical.js";
import { matrixPlan } from "./plan.js";
import { matrixOptions, matrixReadings } from "./readings.js";
import { solveMatrix } from "./solve.js";
import { surveyReadings } from "./survey.js";

/** Every reading is linear in the n² real numbers of the noise matrix, so enough different sources give them all. */
export const noiseMatrix = forDevices({ usual: "differential" }, (shape) =>
  defineMethod({
    name: "noise-matrix",
    about: "The whole noise matrix of two, three or four ports, from passive terminations",
    options: matrixOptions,
    readings: matrixReadings(shape),
    columns: matrixColumns(shape),
    plan: (plan) => matrixPlan(plan, shape),
    analysis: (start) =>
      start
        .stage("fixtures", combineFixtures)
        .stage("device", deembedDevice)
        .stage("gains", deviceGains)
        .stage("matches", deviceMatches)
        .stage("hybrid", judgeHybrid)
        .survey("kit", judgeKit)
        .stage("receiver gain", calibrateReceivers)
        .stage("coherence", calibrateCoherence)
        .stage("receiver noise", describeReceivers)
        .stage("readings", observeReadings)
        .survey("states", surveyReadings)
        .stage("noise matrix", solveMatrix)
        .stage("physical", judgePhysical)
        .stage("sources", prepareFigures)
        .stage("noise figures", matchedFigures)
        .stage("noise parameters", noiseParameters)
        .stage("target", targetFigures),
    files: matrixFiles,
  }),
);
