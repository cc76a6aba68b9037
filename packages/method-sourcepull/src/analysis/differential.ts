// Differential sources and two receivers (thesis 3.2.2).
import {
  type Blocks,
  type CoherentCalibration,
  coherentEquations,
  InputError,
  type NetworkBlock,
  noteCoherence,
  type OptionsOf,
  type PowerScale,
  type ReceiverModel,
  type StageContext,
  solveBothWays,
  solveWithSignalPhase,
  throughInputFixture,
} from "@noisewave/core";
import {
  cascade,
  chain,
  crossed,
  type DrivenDevice,
  diagonalOf,
  drive,
  inverse,
  type Matrix,
  multiply,
  type NoisyNetwork,
  type NoisySource,
  noiseFactor,
  observe,
  removeAfter,
  type Sides,
  sidesOf,
  solveIndependentInputs,
  toDb,
  Z0,
} from "@noisewave/rf";
import type { differentialOptions } from "../options.js";
import type { differentialReadings } from "../readings.js";
import type { Surroundings } from "./single-receiver.js";
import { addedNoise, judgeOutputs, missingOutput, sourceState } from "./source-state.js";
import type { Sources } from "./sources.js";
import type { Pulled } from "./state.js";

type State = Blocks<typeof differentialReadings>["states"][number];
type Context = StageContext<OptionsOf<typeof differentialOptions>>;

interface Values extends Sources {
  states: State[];
  device: Sides;
  surroundings: Surroundings;
  scale: PowerScale;
  receiverModel: ReceiverModel;
  coherent?: CoherentCalibration;
}

/** The measured cascade holds the fixtures. Its transmission is H times that of the tuner and the input fixture. */
function drivenAsMeasured(
  source: NoisySource,
  tuner: NetworkBlock,
  whole: NetworkBlock,
  { input, output }: Surroundings,
) {
  const before = input ? cascade(sidesOf(tuner.s), input) : sidesOf(tuner.s);
  const { s21, s22 } = output ? removeAfter(sidesOf(whole.s), output) : sidesOf(whole.s);
  return { source, forward: multiply(s21, inverse(before.s21)), output: s22 };
}

function drivenIn(state: State, index: number, values: Values, context: Context): DrivenDevice {
  const { sources, device, surroundings } = values;
  const source = throughInputFixture(sources[index], surroundings);
  const wanted = context.options.cascade;
  if (state.cascade && wanted !== "computed") {
    if (!state.tuner) throw missingOutput(index, "`tuner`, which its `cascade` needs");
    return drivenAsMeasured(source, state.tuner, state.cascade, surroundings);
  }
  if (wanted === "measured") throw missingOutput(index, "`cascade`, which `cascade: measured` needs");
  return drive(source, device);
}

interface Reading {
  state: State;
  index: number;
  driven: DrivenDevice;
  /** The output fixture and the receivers. */
  behind: NoisyNetwork;
}

/** What leaving out the coupling of the outputs may move a noise figure by, without a warning. */
const COUPLING_DB = 0.05;

function warnOfCoupling({ driven, behind }: Reading, kelvin: Float64Array[], noise: Matrix, { warn }: Context): void {
  const exact = solveIndependentInputs(observe(driven.output, behind), driven.forward, kelvin);
  const [without, with34] = [noise, exact].map((c) => noiseFactor(driven, c).factor);
  warn(
    "outputs-coupled",
    `The amplifier's outputs are coupled, and the receivers mismatched, so that correcting each port by itself moves noise figures by over ${COUPLING_DB} dB. Give \`outputMismatch: coupled\`, the default.`,
    (p) => Math.abs(toDb(without[p] / with34[p])) > COUPLING_DB,
  );
}

/**
 * Thesis [3.25] to [3.27]: from the two powers, assuming independent noise at the two inputs. `per-port` is its [3.23],
 * which leaves out what one receiver reflects into the other through S34 and S43.
 */
function inferCorrelation(one: Reading, { scale }: Values, context: Context) {
  const { state, index, driven, behind } = one;
  const reading = state.outputNoise;
  if (!reading) {
    if (!state.outputCovariance) throw missingOutput(index, "`outputNoise`");
    throw new InputError("The states were sampled by coherent receivers: give `correlation: measured`.");
  }
  const kelvin = scale.kelvin(reading);
  const perPort = context.options.outputMismatch === "per-port";
  const seen = observe(perPort ? diagonalOf(driven.output) : driven.output, behind);
  const noise = solveIndependentInputs(seen, driven.forward, kelvin);
  if (perPort && !context.trial) warnOfCoupling(one, kelvin, noise, context);
  noteCoherence(reading, seen, noise, context);
  return { reading, kelvin, seen, noise };
}

/** `swapped` is all that is behind the device with its outputs crossed. */
function measureCorrelation(one: Reading, { coherent }: Values, swapped: NoisyNetwork | undefined, context: Context) {
  const { outputCovariance: reading, crossedCovariance } = one.state;
  if (!reading || !coherent) {
    throw new InputError(
      "`correlation: measured` needs states that a bench sampled with coherent receivers, and their calibration. Leave it out for readings of power.",
    );
  }
  const [read, seen] = [coherent.read(reading), observe(one.driven.output, one.behind)];
  const equations = coherentEquations(seen, read, coherent);
  if (!swapped)
    return { reading, kelvin: read.kelvin, seen, noise: solveWithSignalPhase(equations, one.driven, context) };
  if (!crossedCovariance) throw new InputError("The run has no crossed readings: give `crossOutputs: false`.");
  const others = coherentEquations(observe(one.driven.output, swapped), coherent.read(crossedCovariance), coherent);
  const noise = solveBothWays(equations, others, one.driven, context);
  return { reading, kelvin: read.kelvin, seen, noise };
}

/** The stage that gives the device's differential noise factor in each state. */
export function pullTwoReceivers(values: Values, context: Context): { pulled: Pulled } {
  const { states, receiverModel, surroundings } = values;
  const measured = context.options.correlation === "measured";
  const behind = chain(surroundings.output, receiverModel.all);
  const swapped =
    measured && context.options.crossOutputs ? chain(surroundings.output, crossed(receiverModel.all)) : undefined;
  const pulled = states.map((state, index) => {
    const driven = drivenIn(state, index, values, context);
    const one = { state, index, driven, behind };
    const { reading, kelvin, seen, noise } = measured
      ? measureCorrelation(one, values, swapped, context)
      : inferCorrelation(one, values, context);
    if (index === 0) judgeOutputs(kelvin, driven, values, context);
    return sourceState({ index, reading, driven, seen, kelvin, ...addedNoise(driven, noise) }, values, context);
  });
  return { pulled: { states: pulled, referenceOhm: 2 * Z0, tuned: values.tuned } };
}
