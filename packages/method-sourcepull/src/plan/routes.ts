// Each method's route.
import {
  coherentCalibrationSteps,
  coherentUses,
  covarianceAction,
  type DeviceShape,
  devicePart,
  deviceStep,
  gainReadings,
  InputError,
  type NetworkReading,
  networkStep,
  noiseAction,
  type OptionsOf,
  operations,
  outputsOn,
  type PlanContext,
  receiverCalibrationSteps,
  receiverPortsOf,
  splitterStep,
  type Terminal,
  vnaCalibrationStep,
} from "@noisewave/core";
import { range } from "@noisewave/rf";
import type { differentialOptions, singleReceiverOptions } from "../options.js";
import type { PullPlan } from "./request.js";
import type { Load, NoisePass, Route } from "./route.js";

const RECEIVERS = ["receiver3.1", "receiver4.1"] as const;
const DIFFERENTIAL: DeviceShape = { inputs: 2, outputs: 2 };

const TITLES = {
  receiver: "Measure the receivers' noise behind the source",
  output: "Measure the amplifier's output noise",
};

/** The amplifier, with its outputs on these terminals. */
const amplifierInto = (shape: DeviceShape, outputs: readonly Terminal[]): Load => ({
  terminals: range(1, shape.inputs + 1).map((port): Terminal => `${devicePart(shape)}.${port}`),
  links: outputsOn(shape, outputs),
});

function noisePass(plan: PullPlan, of: keyof typeof TITLES, load: Load, receivers: 1 | 2): NoisePass {
  return {
    ...load,
    member: `${of}Noise`,
    title: TITLES[of],
    action: (at) => noiseAction(plan, receivers, at),
    uses: [...gainReadings(plan), "receivers", "receiverNoise"],
  };
}

const receiversKnown = (plan: PullPlan, count: number): boolean =>
  range(0, count).every((i) => plan.reading<NetworkReading>(`receivers.${i}`)?.noise);

export function differentialRoute(plan: PlanContext<OptionsOf<typeof differentialOptions>>): Route {
  const { cascade, correlation, crossOutputs } = plan.options;
  const straight = amplifierInto(DIFFERENTIAL, RECEIVERS);
  const route: Route = {
    paths: 2,
    networks: [vnaCalibrationStep(plan, 4), deviceStep(plan, 2)],
    calibration: receiverCalibrationSteps(plan, 2),
    cascade: cascade === "measured" ? amplifierInto(DIFFERENTIAL, ["vna.3", "vna.4"]) : undefined,
    receivers: receiversKnown(plan, 2)
      ? undefined
      : noisePass(plan, "receiver", { terminals: RECEIVERS, links: [] }, 2),
    outputs: [noisePass(plan, "output", straight, 2)],
  };
  if (correlation !== "measured") return route;
  const sampling = (member: string, title: string, load: Load): NoisePass => ({
    ...load,
    member,
    title,
    action: (at) => covarianceAction(plan, at),
    uses: coherentUses(plan),
  });
  const passes = [
    sampling("outputCovariance", "Sample the amplifier's outputs", straight),
    sampling(
      "crossedCovariance",
      "Sample the amplifier's outputs, crossed",
      amplifierInto(DIFFERENTIAL, RECEIVERS.toReversed()),
    ),
  ];
  return {
    ...route,
    networks: [...route.networks, splitterStep(plan)],
    calibration: [...route.calibration, ...coherentCalibrationSteps(plan)],
    outputs: passes.slice(0, crossOutputs ? 2 : 1),
  };
}

type SingleReceiverPlan = PlanContext<OptionsOf<typeof singleReceiverOptions>>;

function singleReceiverPass(plan: SingleReceiverPlan, of: keyof typeof TITLES, load: Load): NoisePass {
  if (plan.options.technique === "cold-source") return noisePass(plan, of, load, 1);
  const { frequencyHz, ifBandwidthHz, detectorSeconds: seconds } = plan;
  return {
    ...load,
    coldAndHot: true,
    member: `${of}ColdHot`,
    title: `${TITLES[of]}, cold and hot`,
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

function singleReceiverRoute(plan: SingleReceiverPlan, networks: Route["networks"], amplifier: Load): Route {
  const paths = amplifier.terminals.length === 2 ? 2 : 1;
  if (paths === 2 && plan.options.technique === "y-factor") {
    throw new InputError(
      "`technique: y-factor` has one noise source, and the device two inputs. Leave it out, or use `method: sourcepull-couplers`.",
    );
  }
  const receiver: Load = { terminals: [RECEIVERS[0]], links: [] };
  return {
    paths,
    networks,
    calibration: receiverCalibrationSteps(plan, 1),
    receivers: receiversKnown(plan, 1) ? undefined : singleReceiverPass(plan, "receiver", receiver),
    outputs: [singleReceiverPass(plan, "output", amplifier)],
  };
}

export function singleOutputRoute(plan: SingleReceiverPlan, shape: DeviceShape): Route {
  const vnaPorts = plan.options.sources === "tuner" ? 2 * shape.inputs : shape.inputs + 1;
  const networks = [vnaCalibrationStep(plan, vnaPorts), deviceStep(plan, shape)];
  return singleReceiverRoute(plan, networks, amplifierInto(shape, RECEIVERS));
}

export function couplerRoute(plan: SingleReceiverPlan, shape: DeviceShape): Route {
  const twoOutputs = shape.outputs === 2;
  const hybrids = (twoOutputs ? ["input", "output"] : ["input"]).map((side) =>
    networkStep(plan, {
      title: `Measure the ${side} hybrid's S-parameters`,
      reading: `${side}Coupler`,
      part: `${side}Coupler`,
      ports: 3,
    }),
  );
  const amplifier = amplifierInto(shape, twoOutputs ? ["outputCoupler.1", "outputCoupler.2"] : RECEIVERS);
  return singleReceiverRoute(plan, [vnaCalibrationStep(plan, 2 + shape.outputs), deviceStep(plan, shape), ...hybrids], {
    terminals: ["inputCoupler.3"],
    links: [
      ...amplifier.terminals.map((input, i) => [`inputCoupler.${i + 1}`, input] as const),
      ...amplifier.links,
      ...(twoOutputs ? [["outputCoupler.3", RECEIVERS[0]] as const] : []),
    ],
  });
}
