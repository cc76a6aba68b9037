import {
  calibration,
  coldAndHot,
  covariance,
  group,
  list,
  type NetworkBlock,
  network,
  noisePower,
  optional,
  type PowerBlock,
  planOnly,
  primary,
  type ReadingSpecs,
  receiverNoiseReading,
  receiverReadings,
  record,
} from "@noisewave/core";
import { FEWEST_STATES } from "./options.js";

/** What the routes' states have in common. */
export interface TunerState {
  tuner: NetworkBlock;
  receiverNoise?: PowerBlock;
  receiverColdHot?: PowerBlock;
}

/** The readings of a source-pull with this many tuner paths and receivers. `members` are a state's further ones. */
export function pullReadings<Members extends ReadingSpecs>(paths: 1 | 2, members: Members) {
  const ports = { input: paths, output: paths };
  const state = group("the tuner's states: four noise parameters need at least four distinct ones", {
    tuner: network("the tuner's S-parameters in that state", { ports, role: "tuner" }),
    receiverNoise: optional(noisePower("the noise of the tuner straight into the receivers", paths)),
    outputNoise: optional(primary(noisePower("the amplifier's output noise behind the tuner", paths))),
    ...members,
  });
  const characterisation = group("the tuner's characterisation", {
    description: record("the tuner's axes and band"),
    sweeps: optional(list(network("its S-parameters on a grid of positions", { ports, role: "tuner" }))),
  });
  return {
    states: list(state, { min: FEWEST_STATES }),
    receiverNoise: receiverNoiseReading(paths),
    ...receiverReadings(paths),
    tunerCharacterisation: calibration(planOnly(characterisation)),
    constellation: planOnly(record("the tuner's positions for the states")),
    refinement: planOnly(record("the tuner's positions for the states that `refine` adds")),
  };
}

export const singleReceiverReadings = pullReadings(1, {
  receiverColdHot: optional(coldAndHot("the noise source through the tuner into the receiver, cold and hot")),
  outputColdHot: optional(primary(coldAndHot("the noise source through the tuner and the amplifier, cold and hot"))),
});

export const differentialReadings = pullReadings(2, {
  cascade: optional(network("the S-parameters of the tuner and the amplifier", { ports: { input: 2, output: 2 } })),
  outputCovariance: optional(primary(covariance("the amplifier's outputs (+, −) on receivers 3 and 4"))),
  crossedCovariance: optional(primary(covariance("the amplifier's outputs (+, −) on receivers 4 and 3"))),
});
