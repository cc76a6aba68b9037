// The readings and steps of two receivers that sample together.
import { z } from "zod";
import type { OptionsOf } from "../kernel/contracts/method.js";
import type { Action, PlanContext, Step } from "../kernel/contracts/plan.js";
import type { Terminal, Wiring } from "../kernel/contracts/wiring.js";
import { calibration, group, optional } from "../kernel/readings/specs.js";
import { operations } from "./operations/index.js";
import { wire } from "./parts.js";
import { covariance } from "./readings/covariance.js";
import { network } from "./readings/network.js";
import { sidebandTones } from "./readings/sideband-tones.js";
import { onReceiverPorts, receiverPortsOf, sourcePortOf } from "./receiver-ports.js";
import { gainReadings, type receiverOptions, receiversOnLoads } from "./receiver-steps.js";
import { networkStep } from "./vna.js";

/** With fewer, common noise cannot show that the receivers sample together. */
const FEWEST_SAMPLES = 1000;

export const coherentOptions = {
  samples: z
    .int()
    .min(FEWEST_SAMPLES)
    .optional()
    .describe("Pairs of complex samples a point. The default is ifBandwidth × detectorTime"),
};

export const coherentReadings = {
  splitter: calibration(
    optional(network("the splitter's S-parameters", { ports: { outputs: 2, input: 1 }, role: "passive" })),
  ),
  sidebandTones: calibration(optional(sidebandTones("a tone through the splitter, in both sidebands"))),
  commonNoise: calibration(
    optional(
      group("the noise source through the splitter", {
        hot: covariance("the noise source through the splitter, switched on"),
        cold: covariance("the noise source through the splitter, switched off"),
      }),
    ),
  ),
  receiverCovariance: calibration(optional(covariance("the receivers' noise and cross term on matched loads"))),
};

export type CoherentPlan = PlanContext<OptionsOf<typeof receiverOptions & typeof coherentOptions>>;

const pairOf = (plan: CoherentPlan) => receiverPortsOf(plan, 2) as [number, number];

/** What a step with a `covarianceAction` uses. */
export const coherentUses = (plan: CoherentPlan): string[] => [
  ...gainReadings(plan),
  "receivers",
  ...Object.keys(coherentReadings),
];

/** Samples both receivers, at every frequency or at the one with the index `at`. */
export function covarianceAction(plan: CoherentPlan, at?: number): Action {
  const { frequencyHz, ifBandwidthHz, detectorSeconds, options } = plan;
  return operations.measureCovariance.request({
    frequencyHz: at === undefined ? frequencyHz : [frequencyHz[at]],
    receivers: pairOf(plan),
    ifBandwidthHz,
    samples: options.samples ?? Math.max(FEWEST_SAMPLES, Math.round(ifBandwidthHz * detectorSeconds)),
  });
}

/** It belongs with the other S-parameters, before the preamplifiers go in. */
export const splitterStep = (plan: CoherentPlan): Step => ({
  ...networkStep(plan, {
    title: "Measure the splitter's S-parameters",
    reading: "splitter",
    part: "splitter",
    ports: 3,
  }),
  support: true,
});

const throughSplitter = (source: Terminal): Wiring =>
  wire(
    [
      [source, "splitter.3"],
      ["splitter.1", "receiver3.1"],
      ["splitter.2", "receiver4.1"],
    ],
    { note: "The receivers' cables are calibrated in phase from here on: bend them little, and exchange none." },
  );

/** The receivers' phases, the proof that they sample together, and their own noise. They run only if a step `uses` them. */
export function coherentCalibrationSteps(plan: CoherentPlan): Step[] {
  const { frequencyHz, options } = plan;
  const sourcePort = sourcePortOf(plan, 2);
  const tone = { frequencyHz, sourcePort, powerW: options.tonePower, ifBandwidthHz: options.networkBandwidth };
  const commonNoise = (state: "hot" | "cold"): Step => ({
    title: `Check that the receivers sample together, with the noise source ${state}`,
    reading: `commonNoise.${state}`,
    wiring: onReceiverPorts(plan, throughSplitter("noiseSource.1")),
    actions: [operations.switchNoiseSource.request({ on: state === "hot" }), covarianceAction(plan)],
    uses: ["sidebandTones"],
  });
  const steps: Step[] = [
    {
      title: "Calibrate the receivers' phase in both sidebands",
      reading: "sidebandTones",
      wiring: onReceiverPorts(plan, throughSplitter(`vna.${sourcePort}`)),
      actions: [operations.measureSidebandTones.request({ ...tone, receivers: pairOf(plan) })],
      uses: ["splitter", "receivers"],
    },
    // Cold comes last, and so leaves the source off.
    commonNoise("hot"),
    commonNoise("cold"),
    {
      title: "Measure the receivers' noise and cross term on matched loads",
      reading: "receiverCovariance",
      wiring: onReceiverPorts(plan, receiversOnLoads(2)),
      actions: [covarianceAction(plan)],
      uses: gainReadings(plan),
    },
  ];
  return steps.map((step) => ({ ...step, support: true }));
}
