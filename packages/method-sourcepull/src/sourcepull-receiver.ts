import {
  defineMethod,
  group,
  list,
  matchOptions,
  noisePower,
  optional,
  primary,
  receiver,
  sourceReading,
  targetSourceReading,
} from "@noisewave/core";
import { noiseParameters } from "./analysis/fit.js";
import { behindTarget } from "./analysis/target.js";
import { fitSpectra, readSpectra, surveySpectra } from "./analysis/whole-receiver.js";
import { fitColumns, targetColumns } from "./columns.js";
import { FEWEST_STATES, fitOptions } from "./options.js";
import { wholeReceiverFile } from "./products.js";

const state = group(
  "the sources with their spectra. Four noise parameters and the gain need five sources: four with reflections well apart, such as a load, an open, a short and an open behind a line, and one at another temperature",
  {
    source: sourceReading("what was on the receiver's input", 1),
    outputNoise: primary(noisePower("the receiver's spectrum, in any linear unit", 1)),
  },
);

export const sourcepullReceiver = defineMethod({
  name: "sourcepull-receiver",
  about: "Noise parameters of a whole receiver of unknown gain, from its spectra",
  options: { ...fitOptions, ...matchOptions },
  readings: {
    receivers: optional(list(receiver("the match of the receiver's input"), 1)),
    states: list(state, { min: FEWEST_STATES + 1 }),
    targetSource: targetSourceReading(1),
  },
  columns: {
    ...fitColumns,
    ...targetColumns,
    receiverGainDb: { label: "Gain, as the spectra's unit per kelvin", unit: "dB", diagnostic: true },
  },
  analysis: (start) =>
    start
      .stage("spectra", readSpectra)
      .survey("weights", surveySpectra)
      .stage("fit", fitSpectra)
      .stage("noise parameters", noiseParameters)
      .stage("target", ({ targetSource, form }, context) => behindTarget({ targetSource, form }, context)),
  files: ({ receivers }, context) => (receivers ? wholeReceiverFile(receivers[0].s, context) : {}),
});
