// The stages that the source-pulls share, before and after each finds what the device adds in a state.
import {
  type Analysis,
  type Blocks,
  calibrateReceivers,
  type DeviceShape,
  deembedDevice,
  deviceGains,
  deviceMatches,
  type Fixtures,
  judgeKit,
  type NetworkBlock,
  type OptionsOf,
  type SourceBlock,
} from "@noisewave/core";
import type { Sides } from "@noisewave/rf";
import type { pullOptions } from "../options.js";
import type { DrivenState, SingleReceiverReadings } from "../readings.js";
import { fitStates, noiseParameters, surveyPulled } from "./fit.js";
import { findReceiverStates } from "./receiver-states.js";
import { characteriseReceivers, surveyReceivers } from "./receivers.js";
import { findSources } from "./sources.js";
import type { Pulled } from "./state.js";
import { behindTarget } from "./target.js";

type Options = OptionsOf<typeof pullOptions>;
type Readings = Omit<Blocks<SingleReceiverReadings>, "states"> & { states: DrivenState[]; dut: NetworkBlock };

/** `ports` counts those of the sources, and the receivers. */
export function withDeviceAndReceivers<Values extends Readings & { fixtures: Fixtures }, Own extends Options>(
  analysis: Analysis<Values, Own>,
  ports: Pick<DeviceShape, "inputs" | "outputs">,
) {
  return analysis
    .stage("device", deembedDevice)
    .stage("gain", deviceGains)
    .stage("match", deviceMatches)
    .stage("receiver gain", calibrateReceivers)
    .survey("kit", judgeKit)
    .stage("sources", (values, context) => findSources(values, ports.inputs, context))
    .stage("receiver states", (values, context) => findReceiverStates(values, ports.outputs, context))
    .survey("receiver weights", surveyReceivers)
    .stage("receiver noise", characteriseReceivers);
}

export function withFit<
  Values extends { pulled: Pulled; device: Sides; targetSource?: SourceBlock },
  Own extends Options,
>(analysis: Analysis<Values, Own>) {
  return analysis
    .survey("weights", surveyPulled)
    .stage("fit", fitStates)
    .stage("noise parameters", noiseParameters)
    .stage("target", behindTarget);
}
