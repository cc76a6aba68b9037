// One receiver: a two-port (thesis 1.6), a device with a single output, or a differential one between hybrids (3.2.1.1).
import {
  type Blocks,
  type Fixtures,
  type NetworkBlock,
  type PowerScale,
  type ReceiverModel,
  refuseOtherHybrids,
  type StageContext,
  throughInputFixture,
} from "@noisewave/core";
import {
  add,
  chain,
  type DrivenDevice,
  differenceOf,
  drive,
  identity,
  multiply,
  type NoisySource,
  normSquared,
  type Observation,
  observe,
  passiveNetwork,
  propagate,
  quotientOf,
  real,
  type Sides,
  scale as scaleBy,
  sumOf,
  Z0,
} from "@noisewave/rf";
import type { SingleReceiverReadings } from "../readings.js";
import { withCommonModeInSource } from "./mode-conversion.js";
import { addedNoise, judgeOutputs, missingOutput, sourceState } from "./source-state.js";
import type { Sources } from "./sources.js";
import type { Pulled } from "./state.js";
import { coldKelvin } from "./y-factor.js";

/** All that lies between the source and the device, and between the device and the receivers. */
export type Surroundings = Fixtures;

/** The stage that gives the `surroundings` of the coupler route. A single output needs no hybrid. */
export function betweenCouplers(
  values: { inputCoupler: NetworkBlock; outputCoupler?: NetworkBlock; fixtures: Fixtures },
  context: StageContext,
): { surroundings: Surroundings } {
  const { inputCoupler, outputCoupler, fixtures } = values;
  refuseOtherHybrids(inputCoupler, "inputCoupler", context);
  if (outputCoupler) refuseOtherHybrids(outputCoupler, "outputCoupler", context);
  const input = passiveNetwork(inputCoupler.s, context.ambientK, [2], [0, 1]);
  const output = outputCoupler && passiveNetwork(outputCoupler.s, context.ambientK, [0, 1], [2]);
  return {
    surroundings: {
      input: fixtures.input ? chain(input, fixtures.input) : input,
      output: output ? chain(fixtures.output, output) : fixtures.output,
    },
  };
}

/**
 * One reading leaves one unknown: the device's own noise is taken as a temperature T at each input, so that
 * C = H·(Cs + T·I)·Hᴴ. That is exact for a single output. Between hybrids, what it gets wrong is common-mode noise, of
 * which only the output hybrid's imbalance passes. With balanced hybrids it is thesis [3.6] to [3.14].
 */
function solveInputNoise({ source, forward }: DrivenDevice, { transfer, known }: Observation, kelvin: Float64Array) {
  const toReceiver = multiply(transfer, forward);
  const [gain, fromSource, rest] = [normSquared(toReceiver), real(propagate(toReceiver, source.c)), real(known)];
  const ownK = quotientOf(differenceOf(kelvin, sumOf(rest, fromSource)), gain);
  return propagate(forward, add(source.c, scaleBy(identity(kelvin.length, forward.cols), ownK)));
}

interface Values extends Pick<Blocks<SingleReceiverReadings>, "states">, Sources {
  device: Sides;
  surroundings: Surroundings;
  scale: PowerScale;
  receiverModel: ReceiverModel;
}

/** The stage that gives what the device adds in each state, from cold readings or from cold and hot ones. */
export function pullOneReceiver(values: Values, context: StageContext): { pulled: Pulled } {
  const { states, sources, hotSources, tuned, device, surroundings, scale, receiverModel } = values;
  const behind = chain(surroundings.output, receiverModel.all);
  function drivenBy(source: NoisySource) {
    const driven = drive(throughInputFixture(source, surroundings), device);
    return { driven, seen: observe(driven.output, behind) };
  }
  function delivered({ driven, seen }: ReturnType<typeof drivenBy>): Float64Array {
    return real(add(propagate(multiply(seen.transfer, driven.forward), driven.source.c), seen.known));
  }
  const pulled = states.map((state, index) => {
    const reading = state.outputColdHot ?? state.outputNoise;
    if (!reading) throw missingOutput(index, "`outputNoise` or `outputColdHot`");
    const switched = state.outputColdHot && hotSources(index, reading);
    const { driven, seen } = drivenBy(switched?.cold ?? sources[index]);
    const { kelvin, scatter } = switched
      ? coldKelvin(reading, delivered({ driven, seen }), delivered(drivenBy(switched.hot)))
      : { kelvin: scale.kelvin(reading)[0], scatter: undefined };
    if (index === 0) judgeOutputs([kelvin], driven, values, context);
    const plain = addedNoise(driven, solveInputNoise(driven, seen, kelvin));
    const throughHybrid = device.s11.rows > sources[index].s.rows;
    const found = throughHybrid ? withCommonModeInSource(driven, device.s11, plain, context.ambientK) : plain;
    return sourceState({ index, reading, driven, seen, kelvin: [kelvin], scatter, ...found }, values, context);
  });
  return { pulled: { states: pulled, referenceOhm: Z0 * device.s11.rows, tuned } };
}
