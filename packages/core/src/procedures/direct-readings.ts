import {
  add,
  chain,
  coherence,
  type DrivenDevice,
  type Matrix,
  type Observation,
  observe,
  propagate,
  through,
} from "@noisewave/rf";
import type { Step } from "../kernel/contracts/plan.js";
import type { StageContext } from "../kernel/contracts/stage.js";
import type { Wiring } from "../kernel/contracts/wiring.js";
import type { Fixtures } from "./fixtures.js";
import { wire } from "./parts.js";
import type { PowerBlock } from "./readings/power.js";
import type { PowerScale } from "./receiver-gain.js";
import { judgeReadings, type ReceiverModel } from "./receiver-noise.js";
import { noiseStep, type ReceiverPlan } from "./receiver-steps.js";

/** The device between matched loads and the noise receivers. */
export const deviceOnReceivers = (paths: 1 | 2): Wiring =>
  wire(
    paths === 1
      ? [
          ["load1.1", "twoPortDut.1"],
          ["twoPortDut.2", "receiver3.1"],
        ]
      : [
          ["load1.1", "dut.1"],
          ["load2.1", "dut.2"],
          ["dut.3", "receiver3.1"],
          ["dut.4", "receiver4.1"],
        ],
  );

export const outputNoiseStep = (plan: ReceiverPlan, paths: 1 | 2): Step =>
  noiseStep(plan, {
    title: "Measure the amplifier's output noise",
    reading: "outputNoise",
    wiring: deviceOnReceivers(paths),
    count: paths,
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
    const seen = fixtures.output ? through({ s: driven.output, c: driven.source.c }, fixtures.output).s : driven.output;
    judgeReadings(kelvin, seen, receiverModel, context);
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
