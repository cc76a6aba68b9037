// How each method wires the tuner.
import {
  type CoherentPlan,
  coherentCalibrationSteps,
  coherentUses,
  covarianceAction,
  deviceStep,
  gainReadings,
  networkAction,
  networkStep,
  noiseAction,
  type OptionsOf,
  onReceiverPorts,
  onVna,
  operations,
  type PlanContext,
  receiverPortsOf,
  splitterStep,
  vnaCalibrationStep,
  type Wiring,
  wire,
} from "@noisewave/core";
import { range } from "@noisewave/rf";
import type { differentialOptions, singleReceiverOptions } from "../options.js";
import type { Pass } from "./passes.js";
import type { Route } from "./pull-plan.js";
import type { PullPlan } from "./request.js";

type Links = Wiring["links"];

function networkPass(plan: PullPlan, member: string, title: string, wiring: Wiring, ports: number): Pass {
  return {
    member,
    title,
    wiring,
    action: (at) => networkAction(plan, range(1, ports + 1), at),
    uses: ["vnaCalibration"],
  };
}

const tunerPass = (plan: PullPlan, part: string, ports: number): Pass =>
  networkPass(plan, "tuner", "Measure the tuner's S-parameters", onVna(part, ports), ports);

const TITLES = {
  receiver: "Measure the receivers' noise behind the tuner",
  output: "Measure the amplifier's output noise",
};

function noisePass(plan: PullPlan, of: keyof typeof TITLES, links: Links, count: 1 | 2): Pass {
  return {
    member: `${of}Noise`,
    title: TITLES[of],
    wiring: onReceiverPorts(plan, wire(links)),
    action: (at) => noiseAction(plan, count, at),
    uses: [...gainReadings(plan), "receivers", "receiverNoise"],
  };
}

/** Both paths from a part's two ports to another's. */
const both = (from: string, first: number, to: readonly [Links[0][1], Links[0][1]]): Links => [
  [`${from}.${first}`, to[0]],
  [`${from}.${first + 1}`, to[1]],
];

const ON_LOADS: Links = [
  ["load1.1", "tuner.1"],
  ["load2.1", "tuner.2"],
];
const INTO_AMPLIFIER = both("tuner", 3, ["dut.1", "dut.2"]);
const RECEIVERS = ["receiver3.1", "receiver4.1"] as const;
const STRAIGHT = [...ON_LOADS, ...INTO_AMPLIFIER, ...both("dut", 3, RECEIVERS)];
const CROSSED = [...ON_LOADS, ...INTO_AMPLIFIER, ...both("dut", 3, [RECEIVERS[1], RECEIVERS[0]])];
const CASCADE = [...both("vna", 1, ["tuner.1", "tuner.2"]), ...INTO_AMPLIFIER, ...both("dut", 3, ["vna.3", "vna.4"])];

function samplingPass(plan: CoherentPlan, member: string, title: string, links: Links): Pass {
  return {
    member,
    title,
    wiring: onReceiverPorts(plan, wire(links)),
    action: (at) => covarianceAction(plan, at),
    uses: coherentUses(plan),
  };
}

export function differentialRoute(plan: PlanContext<OptionsOf<typeof differentialOptions>>): Route {
  const { cascade, correlation, crossOutputs } = plan.options;
  const route: Route = {
    paths: 2,
    networks: [vnaCalibrationStep(plan, 4), deviceStep(plan, 2)],
    tuner: tunerPass(plan, "tuner", 4),
    cascade:
      cascade === "measured"
        ? networkPass(plan, "cascade", "Measure the S-parameters of the tuner and the amplifier", wire(CASCADE), 4)
        : undefined,
    receivers: noisePass(plan, "receiver", [...ON_LOADS, ...both("tuner", 3, RECEIVERS)], 2),
    outputs: [noisePass(plan, "output", STRAIGHT, 2)],
  };
  if (correlation !== "measured") return route;
  const straight = samplingPass(plan, "outputCovariance", "Sample the amplifier's outputs", STRAIGHT);
  const crossed = samplingPass(plan, "crossedCovariance", "Sample the amplifier's outputs, crossed", CROSSED);
  return {
    ...route,
    networks: [...route.networks, splitterStep(plan)],
    calibration: coherentCalibrationSteps(plan),
    outputs: crossOutputs ? [straight, crossed] : [straight],
  };
}

type SingleReceiverPlan = PlanContext<OptionsOf<typeof singleReceiverOptions>>;

function singleReceiverPass(plan: SingleReceiverPlan, of: keyof typeof TITLES, links: Links): Pass {
  if (plan.options.technique === "cold-source") return noisePass(plan, of, [["load1.1", "singleTuner.1"], ...links], 1);
  const { frequencyHz, ifBandwidthHz, detectorSeconds: seconds } = plan;
  return {
    member: `${of}ColdHot`,
    title: `${TITLES[of]}, cold and hot`,
    wiring: onReceiverPorts(plan, wire([["noiseSource.1", "singleTuner.1"], ...links])),
    action: (at) =>
      operations.measureColdAndHot.request({
        role: "vna",
        receivers: receiverPortsOf(plan, 1),
        frequencyHz: at === undefined ? frequencyHz : [frequencyHz[at]],
        ifBandwidthHz,
        seconds,
      }),
    uses: ["enr", "receivers", "receiverNoise"],
  };
}

const singleReceiverRoute = (plan: SingleReceiverPlan, networks: Route["networks"], amplifier: Links): Route => ({
  paths: 1,
  networks,
  tuner: tunerPass(plan, "singleTuner", 2),
  receivers: singleReceiverPass(plan, "receiver", [["singleTuner.2", "receiver3.1"]]),
  outputs: [singleReceiverPass(plan, "output", amplifier)],
});

export const twoPortRoute = (plan: SingleReceiverPlan): Route =>
  singleReceiverRoute(
    plan,
    [vnaCalibrationStep(plan, 2), deviceStep(plan, 1)],
    [
      ["singleTuner.2", "twoPortDut.1"],
      ["twoPortDut.2", "receiver3.1"],
    ],
  );

export function couplerRoute(plan: SingleReceiverPlan): Route {
  const hybrids = ["input", "output"].map((side) =>
    networkStep(plan, {
      title: `Measure the ${side} hybrid's S-parameters`,
      reading: `${side}Coupler`,
      part: `${side}Coupler`,
      ports: 3,
    }),
  );
  return singleReceiverRoute(
    plan,
    [vnaCalibrationStep(plan, 4), deviceStep(plan, 2), ...hybrids],
    [
      ["singleTuner.2", "inputCoupler.3"],
      ...both("inputCoupler", 1, ["dut.1", "dut.2"]),
      ...both("dut", 3, ["outputCoupler.1", "outputCoupler.2"]),
      ["outputCoupler.3", "receiver3.1"],
    ],
  );
}
