import {
  type CoherentPlan,
  coherentCalibrationSteps,
  coherentUses,
  covarianceAction,
  deviceOnReceivers,
  deviceStep,
  receiverCalibrationSteps,
  type Step,
  splitterStep,
  vnaCalibrationStep,
  wire,
} from "@noisewave/core";

const CROSSED = wire([
  ["load1.1", "dut.1"],
  ["load2.1", "dut.2"],
  ["dut.3", "receiver4.1"],
  ["dut.4", "receiver3.1"],
]);

/** The S-parameters come first, since the preamplifiers must be out for them. */
export function correlationSteps(plan: CoherentPlan, crossOutputs: boolean): Step[] {
  const sampling = { actions: [covarianceAction(plan)], uses: coherentUses(plan) };
  const straight = { title: "Sample the amplifier's outputs", reading: "straight", wiring: deviceOnReceivers(2) };
  const crossed = { title: "Sample the amplifier's outputs, crossed", reading: "crossed", wiring: CROSSED };
  return [
    vnaCalibrationStep(plan, 4),
    splitterStep(plan),
    deviceStep(plan, 2),
    ...receiverCalibrationSteps(plan, 2),
    ...coherentCalibrationSteps(plan),
    ...(crossOutputs ? [straight, crossed] : [straight]).map((step) => ({ ...step, ...sampling })),
  ];
}
