import {
  type Blocks,
  calibration,
  coherentOptions,
  coherentReadings,
  covariance,
  type DeviceShape,
  deviceOptions,
  deviceReadings,
  group,
  hybrid,
  kitReadings,
  list,
  network,
  noisePower,
  type OptionsOf,
  optional,
  primary,
  receiverNoiseReading,
  receiverOptions,
  receiverReadings,
  sourceReading,
  targetSourceReading,
} from "@noisewave/core";
import { z } from "zod";

export const matrixOptions = {
  sources: z
    .enum(["terminations", "switch"], {
      error: "write terminations or switch. A tuner's states can come from files, or serve a source-pull",
    })
    .default("terminations")
    .describe("terminations: the operator changes them. switch: an RF switch on each input selects them"),
  correlation: z
    .enum(["hybrid", "measured"])
    .default("hybrid")
    .describe("How a bench finds the correlation of two outputs: through a hybrid, or on coherent receivers"),
  ...receiverOptions,
  ...deviceOptions,
  ...coherentOptions,
};

export type MatrixOptions = OptionsOf<typeof matrixOptions>;

/** What shows the correlation of two outputs, with the inputs on matched loads. */
const correlationReadings = {
  coupler: calibration(optional(hybrid("the hybrid's S-parameters"))),
  straight: optional(primary(noisePower("the noise at the hybrid's Δ port, with output + on its port 1", 1))),
  crossed: optional(primary(noisePower("the noise at the hybrid's Δ port, with output + on its port 2", 1))),
  outputCovariance: optional(primary(covariance("the amplifier's outputs (+, −) on receivers 3 and 4"))),
  crossedCovariance: optional(primary(covariance("the amplifier's outputs (+, −) on receivers 4 and 3"))),
  ...coherentReadings,
};

export function matrixReadings(shape: DeviceShape) {
  const { inputs, outputs } = shape;
  const state = group("each source, with the amplifier's output noise behind it", {
    source: optional(sourceReading("what is on the inputs: a one-port, a pair of them, or a two-port", inputs)),
    tuner: optional(
      network("a tuner's S-parameters, in place of a source", {
        ports: { input: inputs, output: inputs },
        role: "tuner",
      }),
    ),
    outputNoise: primary(noisePower("the amplifier's output noise behind that source", outputs)),
  });
  return {
    ...deviceReadings(shape),
    states: list(state),
    targetSource: targetSourceReading(inputs),
    // With one output they are left out, and a stage finds them undefined as it does any optional reading.
    ...((outputs === 2 ? correlationReadings : {}) as typeof correlationReadings),
    receiverNoise: receiverNoiseReading(outputs),
    ...receiverReadings(outputs),
    ...kitReadings,
  };
}

export type MatrixReadings = Blocks<ReturnType<typeof matrixReadings>>;
