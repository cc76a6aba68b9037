import {
  type CoherentPlan,
  coherentCalibrationSteps,
  coherentUses,
  covarianceAction,
  type DeviceShape,
  deviceOnReceivers,
  deviceStep,
  loadsOnInputs,
  onReceiverPorts,
  outputsOn,
  receiverCalibrationSteps,
  type Step,
  splitterStep,
  vnaCalibrationStep,
  wire,
} from "@noisewave/core";

/** The S-parameters come first, since the preamplifiers must be out for them. */
export function correlationSteps(plan: CoherentPlan, shape: DeviceShape, crossOutputs: boolean): Step[] {
  const sampling = { actions: [covarianceAction(plan)], uses: coherentUses(plan) };
  const straight = { title: "Sample the amplifier's outputs", reading: "straight", wiring: deviceOnReceivers(shape) };
  const swapped = wire([...loadsOnInputs(shape), ...outputsOn(shape, ["receiver4.1", "receiver3.1"])]);
  const crossed = { title: "Sample the amplifier's outputs, crossed", reading: "crossed", wiring: swapped };
  return [
    vnaCalibrationStep(plan, 4),
    splitterStep(plan),
    deviceStep(plan, shape),
    ...receiverCalibrationSteps(plan, 2),
    ...coherentCalibrationSteps(plan),
    ...(crossOutputs ? [straight, crossed] : [straight]).map((step) => ({
      ...step,
      ...sampling,
      wiring: onReceiverPorts(plan, step.wiring),
    })),
  ];
}
