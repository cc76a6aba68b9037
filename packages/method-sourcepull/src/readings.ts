import {
  calibration,
  coldAndHot,
  covariance,
  group,
  kitReadings,
  list,
  type NetworkBlock,
  type NetworkReading,
  network,
  noisePower,
  optional,
  type PowerBlock,
  planOnly,
  primary,
  type ReadingKind,
  type ReadingSpecs,
  readingOf,
  receiverNoiseReading,
  receiverReadings,
  record,
  type SourceBlock,
  sourceReading,
  targetSourceReading,
} from "@noisewave/core";
import { type Matrix, sidesOf } from "@noisewave/rf";
import { FEWEST_STATES } from "./options.js";

/** The transmissions are as measured, so that a trial need not draw errors for all of `s` to pass a small reflection on. */
export type TunerBlock = NetworkBlock & { toDevice: Matrix; toLoads: Matrix };

/** What the routes' states have in common. A kit's states have neither `tuner` nor `source`. */
export interface DrivenState {
  tuner?: TunerBlock;
  source?: SourceBlock;
  receiverNoise?: PowerBlock;
  receiverColdHot?: PowerBlock;
}

function tunerReading(about: string, paths: 1 | 2) {
  const spec = network(about, { ports: { input: paths, output: paths }, role: "tuner" });
  const kind = (spec as { leaf: unknown }).leaf as ReadingKind<TunerBlock, NetworkReading>;
  return readingOf<TunerBlock, NetworkReading, unknown>(about, {
    ...kind,
    block(reading, context) {
      const block = kind.block(reading, context);
      const { s21, s12 } = sidesOf(block.s);
      return { ...block, toDevice: s21, toLoads: s12 };
    },
  });
}

/** The readings of a source-pull with this many paths of its sources, and receivers. `members` are a state's further ones. */
function pullReadings<Members extends ReadingSpecs>(paths: 1 | 2, receivers: 1 | 2, members: Members) {
  const state = group(
    "the states. Four noise parameters need at least four distinct sources, such as a load, an open, a short and an open behind a line",
    {
      tuner: optional(tunerReading("the tuner's S-parameters in that state", paths)),
      source: optional(sourceReading("in place of a tuner: what was on the input in that state", paths)),
      receiverNoise: optional(noisePower("the noise of the source straight into the receivers", receivers)),
      outputNoise: optional(primary(noisePower("the amplifier's output noise behind the source", receivers))),
      ...members,
    },
  );
  const characterisation = group("the tuner's characterisation", {
    description: record("the tuner's axes and band"),
    sweeps: optional(list(tunerReading("its S-parameters on a grid of positions", paths))),
  });
  return {
    states: list(state, { min: FEWEST_STATES }),
    targetSource: targetSourceReading(),
    receiverNoise: receiverNoiseReading(receivers),
    ...receiverReadings(receivers),
    ...kitReadings,
    tunerCharacterisation: calibration(planOnly(characterisation)),
    constellation: planOnly(record("the tuner's positions for the states")),
    refinement: planOnly(record("the tuner's positions for the states that `refine` adds")),
  };
}

export const singleReceiverReadings = (paths: 1 | 2) =>
  pullReadings(paths, 1, {
    receiverColdHot: optional(coldAndHot("the noise source through the tuner into the receiver, cold and hot")),
    outputColdHot: optional(primary(coldAndHot("the noise source through the tuner and the amplifier, cold and hot"))),
  });

export type SingleReceiverReadings = ReturnType<typeof singleReceiverReadings>;

export const differentialReadings = pullReadings(2, 2, {
  cascade: optional(network("the S-parameters of the tuner and the amplifier", { ports: { input: 2, output: 2 } })),
  outputCovariance: optional(primary(covariance("the amplifier's outputs (+, −) on receivers 3 and 4"))),
  crossedCovariance: optional(primary(covariance("the amplifier's outputs (+, −) on receivers 4 and 3"))),
});
