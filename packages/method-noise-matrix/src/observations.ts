// From each reading to its equations in the entries of the noise matrix.

import {
  type CoherentCalibration,
  coherentEquations,
  type DetectedBlock,
  type Fixtures,
  InputError,
  judgeReadings,
  kitSources,
  loadsMatch,
  type PowerBlock,
  type PowerScale,
  type ReceiverModel,
  receiverModel,
  refuseOtherHybrids,
  type StageContext,
  scatterOf,
  stateSource,
  throughInputFixture,
} from "@noisewave/core";
import {
  chain,
  crossed,
  type DrivenDevice,
  drive,
  type LinearEquation,
  median,
  type NoisyNetwork,
  noiseEquation,
  normSquared,
  type Observation,
  observe,
  observeWholeMatrix,
  passiveNetwork,
  quotientOf,
  reflectionThrough,
  type Sides,
  type SurveyedEquation,
  thermalSource,
} from "@noisewave/rf";
import { geometricMean } from "./deviations.js";
import type { MatrixReadings } from "./readings.js";

/** One reading, with an equation for each power or cross term in it. */
export interface Observed {
  /** For messages. */
  name: string;
  block: DetectedBlock;
  driven: DrivenDevice;
  seen: Observation;
  equations: SurveyedEquation[];
}

export interface Observations {
  states: Observed[];
  /** Those that show the correlation of two outputs. */
  onLoads: Observed[];
}

type Values = MatrixReadings & {
  device: Sides;
  fixtures: Fixtures;
  scale: PowerScale;
  receiverModel: ReceiverModel;
  coherent?: CoherentCalibration;
};

/** What changing a source typically moves a reading by. It only sets the weights, and what counts as a bad state. */
const CONTACT_SCATTER = 0.001;

/** A reading scatters in proportion to its size. */
function weighted(equation: LinearEquation, sizeK: Float64Array, block: DetectedBlock): SurveyedEquation {
  const scatter = Math.hypot(scatterOf(block), CONTACT_SCATTER);
  const weight = quotientOf(1 / scatter, sizeK);
  return { ...equation, weight, size: sizeK, sensitivity: sizeK, reading: sizeK };
}

const seenThrough = (driven: DrivenDevice, behind: NoisyNetwork) =>
  observeWholeMatrix(driven, observe(driven.output, behind));

function observePowers(name: string, block: PowerBlock, driven: DrivenDevice, behind: NoisyNetwork, scale: PowerScale) {
  const seen = seenThrough(driven, behind);
  const equations = scale
    .kelvin(block)
    .map((kelvin, i) => weighted(noiseEquation(seen, kelvin, [i, i]), kelvin, block));
  return { name, block, driven, seen, equations };
}

export function judgeHybrid({ coupler }: MatrixReadings, context: StageContext): void {
  if (coupler) refuseOtherHybrids(coupler, "coupler", context);
}

type LoadsOf = (block: DetectedBlock) => DrivenDevice;

function throughHybrid(values: Values, onLoads: LoadsOf, { ambientK }: StageContext): Observed[] {
  const { coupler, fixtures, scale } = values;
  return (["straight", "crossed"] as const).flatMap((key) => {
    const block = values[key];
    if (!block) return [];
    if (!coupler) throw new InputError(`\`data.${key}\` needs the hybrid's S-parameters. Give \`data.coupler\`.`);
    const onReceiver = chain(passiveNetwork(coupler.s, ambientK, [0, 1], [2]), values.receiverModel.each[0]);
    const behind = chain(fixtures.output, key === "crossed" ? crossed(onReceiver) : onReceiver);
    return observePowers(block.label, block, onLoads(block), behind, scale);
  });
}

function onCoherentReceivers(values: Values, onLoads: LoadsOf, context: StageContext): Observed[] {
  const { coherent, fixtures, receivers } = values;
  return (["outputCovariance", "crossedCovariance"] as const).flatMap((key) => {
    const block = values[key];
    if (!block) return [];
    if (!coherent)
      throw new InputError(`${block.label} needs the calibration of its coherent receivers. Give \`reuse\`.`);
    const { all } = receiverModel(coherent.onLoads, receivers, context);
    const driven = onLoads(block);
    const seen = seenThrough(driven, chain(fixtures.output, key === "crossedCovariance" ? crossed(all) : all));
    const read = coherent.read(block);
    const [plus, minus] = read.kelvin;
    const sizes = [plus, minus, geometricMean(plus, minus)];
    const equations = coherentEquations(seen, read, coherent).map((one, i) => weighted(one, sizes[i], block));
    return { name: block.label, block, driven, seen, equations };
  });
}

/** The stage that gives the equations of all the readings. */
export function observeReadings(values: Values, context: StageContext): { observations: Observations } {
  const { device, fixtures, scale } = values;
  const fromKit = kitSources(values, context);
  if (fromKit && fromKit.length !== values.states.length)
    throw new InputError("`data.states` and `data.kitStates` must come from the same run.");
  const behind = chain(fixtures.output, values.receiverModel.all);
  const states = values.states.map((state, index) => {
    const source = fromKit?.[index] ?? stateSource(state, index, device.s11.rows, context.ambientK);
    const name = `state ${index + 1} (${fromKit?.[index].name ?? state.outputNoise.label})`;
    return observePowers(name, state.outputNoise, drive(throughInputFixture(source, fixtures), device), behind, scale);
  });
  if (!context.trial) {
    const { equations, driven } = nearestToMatched(states);
    const kelvin = equations.map(({ reading }) => reading);
    judgeReadings(kelvin, reflectionThrough(driven.output, fixtures.output), values.receiverModel, context);
  }
  // A kit's last state is its loads, as the VNA measured them. Of a file's loads nothing is known.
  const onLoads: LoadsOf = ({ calibrated }) =>
    fromKit && !calibrated
      ? states[states.length - 1].driven
      : drive(
          throughInputFixture(thermalSource(loadsMatch(context, device.s11.rows), context.ambientK), fixtures),
          device,
        );
  const correlated = [...throughHybrid(values, onLoads, context), ...onCoherentReceivers(values, onLoads, context)];
  return { observations: { states, onLoads: correlated } };
}

export function nearestToMatched(states: readonly Observed[]): Observed {
  const sizes = states.map(({ driven }) => median(normSquared(driven.source.s)));
  return states[Math.max(0, sizes.indexOf(Math.min(...sizes)))];
}
