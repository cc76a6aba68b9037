import {
  combineFixtures,
  defineMethod,
  deviceOptions,
  fixtureReadings,
  InputError,
  network,
  optional,
  primary,
  resistance,
  withoutFixtures,
} from "@noisewave/core";
import { renormalise, Z0 } from "@noisewave/rf";
import { z } from "zod";
import { fitStates, noiseParameters, surveyPulled } from "./analysis/fit.js";
import { fitColumns } from "./columns.js";
import { fitOptions } from "./options.js";
import { amplifierFile } from "./products.js";
import { withoutFixtureNoise } from "./table/deembed.js";
import { noiseFigureTable, stateOfRow } from "./table/reading.js";
import { referredTo } from "./table/reference.js";

export const noiseFit = defineMethod({
  name: "noise-fit",
  about: "Noise parameters from a table of source reflections and noise figures",
  usesAmbient: false,
  options: {
    referenceOhm: z
      .union([z.number().positive(), resistance])
      .default(Z0)
      .describe("What the table's reflections are referred to: 100 for a differential device"),
    ...fitOptions,
    ...deviceOptions,
  },
  readings: {
    table: primary(noiseFigureTable),
    dut: optional(
      network("the device's S-parameters, as a two-port", { ports: { input: 1, output: 1 }, role: "device" }),
    ),
    ...fixtureReadings(1),
  },
  columns: fitColumns,
  analysis: (start) =>
    start
      .stage("fixtures", combineFixtures)
      // At 100 Ω a fixture is one path of two, and the differential mode sees that path's 50 Ω S-parameters.
      .stage("device", ({ dut, fixtures }, { options }) => {
        const ohm = options.referenceOhm;
        if ((fixtures.input || fixtures.output) && ohm !== Z0 && ohm !== 2 * Z0) {
          throw new InputError(
            "Fixtures need a table at `referenceOhm` 50, or at 100 with each file as one path of two.",
          );
        }
        if (fixtures.output && !dut) {
          throw new InputError(
            "`outputFixture` counts through the device's gain: give its S-parameters as `data.dut`.",
          );
        }
        return {
          device: dut && withoutFixtures({ ...dut, s: renormalise(dut.s, [Z0, Z0], [ohm, ohm]) }, fixtures, options),
        };
      })
      .stage("states", ({ table, fixtures, device }, { options: { referenceOhm }, trial }) => {
        const states = table
          .map((row) => referredTo(row, referenceOhm))
          .map((row, i) =>
            stateOfRow(fixtures.input || fixtures.output ? withoutFixtureNoise(row, fixtures, device) : row, i, trial),
          );
        return { pulled: { states, referenceOhm, tuned: false } };
      })
      .survey("weights", surveyPulled)
      .stage("fit", fitStates)
      .stage("noise parameters", noiseParameters),
  files: ({ device }, context) => (device ? amplifierFile(device, context.options.referenceOhm, context) : {}),
});
