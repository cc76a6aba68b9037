// A single tuner path and one receiver: a two-port (thesis 1.6), or a differential amplifier between hybrids (3.2.1.1).
import {
  type Blocks,
  type Fixtures,
  type NetworkBlock,
  type PowerScale,
  type ReceiverModel,
  refuseOtherHybrids,
  type StageContext,
} from "@noisewave/core";
import {
  add,
  chain,
  type DrivenDevice,
  drive,
  identity,
  magnitudeSquared,
  multiply,
  type NoisyNetwork,
  noiseFactor,
  normSquared,
  type Observation,
  observe,
  passiveNetwork,
  pick,
  pointwise,
  propagate,
  real,
  roundTrips,
  type Sides,
  scale as scaleBy,
  through,
  Z0,
} from "@noisewave/rf";
import type { singleReceiverReadings } from "../readings.js";
import type { Pulled } from "./fit.js";
import { withCommonModeInSource } from "./mode-conversion.js";
import { judgeOutputs, missingOutput, sourceState, tunerSource } from "./source-state.js";
import { coldKelvin } from "./y-factor.js";

/** All that lies between the tuner and the device, and between the device and the receivers. */
export type Surroundings = Fixtures;

/** The stage that gives the `surroundings` of the coupler route. */
export function betweenCouplers(
  values: { inputCoupler: NetworkBlock; outputCoupler: NetworkBlock; fixtures: Fixtures },
  context: StageContext,
): { surroundings: Surroundings } {
  const { inputCoupler, outputCoupler, fixtures } = values;
  refuseOtherHybrids(inputCoupler, "inputCoupler", context);
  refuseOtherHybrids(outputCoupler, "outputCoupler", context);
  const input = passiveNetwork(inputCoupler.s, context.ambientK, [2], [0, 1]);
  const output = passiveNetwork(outputCoupler.s, context.ambientK, [0, 1], [2]);
  return {
    surroundings: {
      input: fixtures.input ? chain(input, fixtures.input) : input,
      output: chain(fixtures.output, output),
    },
  };
}

/**
 * One reading leaves one unknown: the device's own noise is taken as a temperature T at each input, so that
 * C = H·(Cs + T·I)·Hᴴ. That is exact for a two-port. Between hybrids, what it gets wrong is common-mode noise, of which
 * only the output hybrid's imbalance passes. With balanced hybrids it is thesis [3.6] to [3.14].
 */
function solveInputNoise({ source, forward }: DrivenDevice, { transfer, known }: Observation, kelvin: Float64Array) {
  const toReceiver = multiply(transfer, forward);
  const [gain, fromSource, rest] = [normSquared(toReceiver), real(propagate(toReceiver, source.c)), real(known)];
  const ownK = pointwise(kelvin.length, (p) => (kelvin[p] - rest[p] - fromSource[p]) / gain[p]);
  return propagate(forward, add(source.c, scaleBy(identity(kelvin.length, forward.cols), ownK)));
}

/** From the tuner's load side to the receiver. */
function sourceGain(tuner: NetworkBlock, input: NoisyNetwork | undefined, driven: DrivenDevice, seen: Observation) {
  const tuned = pick(tuner.s, [1], [0]);
  const atDevice = input ? multiply(input.s21, roundTrips(pick(tuner.s, [1]), input.s11), tuned) : tuned;
  return magnitudeSquared(multiply(seen.transfer, driven.forward, atDevice));
}

interface Values extends Pick<Blocks<typeof singleReceiverReadings>, "states" | "enr"> {
  device: Sides;
  surroundings: Surroundings;
  scale: PowerScale;
  receiverModel: ReceiverModel;
}

/** The stage that gives the device's noise factor in each state, from cold readings or from cold and hot ones. */
export function pullOneReceiver(
  { states, enr, device, surroundings, scale, receiverModel }: Values,
  context: StageContext,
): { pulled: Pulled } {
  const { input, output } = surroundings;
  const behind = chain(output, receiverModel.all);
  const pulled = states.map((state, index) => {
    const reading = state.outputColdHot ?? state.outputNoise;
    if (!reading) throw missingOutput(index, "`outputNoise` or `outputColdHot`");
    const source = tunerSource(state, context.ambientK);
    const driven = drive(input ? through(source, input) : source, device);
    const seen = observe(driven.output, behind);
    const { kelvin, scatter } = state.outputColdHot
      ? coldKelvin(reading, sourceGain(state.tuner, input, driven, seen), enr, context.ambientK)
      : { kelvin: scale.kelvin(reading)[0], scatter: undefined };
    if (index === 0) judgeOutputs([kelvin], driven, { surroundings, receiverModel }, context);
    const found = noiseFactor(driven, solveInputNoise(driven, seen, kelvin));
    const plain = sourceState(
      { index, reading, driven, seen, kelvin: [kelvin], factor: found.factor, scatter },
      context,
    );
    return device.s11.rows === 1
      ? plain
      : { ...plain, ...withCommonModeInSource(driven, device.s11, found, context.ambientK) };
  });
  return { pulled: { states: pulled, referenceOhm: Z0 * device.s11.rows } };
}
