import {
  add,
  chain,
  coherence,
  type DrivenDevice,
  type Matrix,
  type Observation,
  observe,
  propagate,
  range,
  reflectionThrough,
} from "@noisewave/rf";
import type { Step } from "../kernel/contracts/plan.js";
import type { StageContext } from "../kernel/contracts/stage.js";
import type { Terminal, Wiring } from "../kernel/contracts/wiring.js";
import { type DeviceShape, devicePart, shapeOf } from "./device-shape.js";
import type { Fixtures } from "./fixtures.js";
import { wire } from "./parts.js";
import type { PowerBlock } from "./readings/power.js";
import type { PowerScale } from "./receiver-gain.js";
import { judgeReadings, type ReceiverModel } from "./receiver-noise.js";
import { noiseStep, type ReceiverPlan } from "./receiver-steps.js";

/** Each of the device's inputs on a matched load. */
export const loadsOnInputs = (shape: DeviceShape): Wiring["links"] =>
  range(1, shape.inputs + 1).map((input) => [`load${input}.1`, `${devicePart(shape)}.${input}`]);

/** The device's outputs, in the order (+, −), on these terminals. */
export const outputsOn = (shape: DeviceShape, terminals: readonly Terminal[]): Wiring["links"] =>
  range(0, shape.outputs).map((output) => [`${devicePart(shape)}.${shape.inputs + output + 1}`, terminals[output]]);

/** The device between matched loads and the noise receivers. */
export function deviceOnReceivers(device: 1 | 2 | DeviceShape): Wiring {
  const shape = shapeOf(device);
  return wire([...loadsOnInputs(shape), ...outputsOn(shape, ["receiver3.1", "receiver4.1"])]);
}

export const outputNoiseStep = (plan: ReceiverPlan, device: 1 | 2 | DeviceShape): Step =>
  noiseStep(plan, {
    title: "Measure the amplifier's output noise",
    reading: "outputNoise",
    wiring: deviceOnReceivers(device),
    count: shapeOf(device).outputs,
  });

export interface DirectReadings extends Observation {
  /** One a receiver. */
  kelvin: Float64Array[];
}

/** The stage that relates the receivers' readings of the outputs, through the output fixture, to the device's noise. */
export function observeOutputs(
  {
    outputNoise,
    scale,
    driven,
    fixtures,
    receiverModel,
  }: {
    outputNoise: PowerBlock;
    scale: PowerScale;
    driven: DrivenDevice;
    fixtures: Fixtures;
    receiverModel: ReceiverModel;
  },
  context: StageContext,
): { direct: DirectReadings } {
  const kelvin = scale.kelvin(outputNoise);
  if (!context.trial) {
    judgeReadings(kelvin, reflectionThrough(driven.output, fixtures.output), receiverModel, context);
  }
  return { direct: { ...observe(driven.output, chain(fixtures.output, receiverModel.all)), kelvin } };
}

/** Tells the uncertainty how far two direct readings fluctuate together, once the output noise is known. */
export function noteCoherence(
  reading: PowerBlock,
  { transfer, known }: Observation,
  outputCovariance: Matrix,
  context: StageContext,
): void {
  context.fluctuateTogether(reading, () => coherence(add(propagate(transfer, outputCovariance), known)));
}
