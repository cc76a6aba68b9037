import {
  coherentCalibrationSteps,
  coherentUses,
  covarianceAction,
  type DeviceShape,
  devicePart,
  deviceStep,
  type Fixtures,
  gainReadings,
  InputError,
  type KitPass,
  kitPlan,
  networkStep,
  noiseAction,
  outputsOn,
  type PlanContext,
  receiverCalibrationSteps,
  receiverNoiseStep,
  type Step,
  splitterStep,
  type Terminal,
  vnaCalibrationStep,
} from "@noisewave/core";
import { range, type Sides } from "@noisewave/rf";
import type { MatrixOptions } from "./readings.js";

type Plan = PlanContext<MatrixOptions>;

/** What a route adds: S-parameters, the receivers' calibration, and readings with the kit on the device's inputs. */
interface Route {
  networks: Step[];
  calibration: Step[];
  passes: Omit<KitPass, "terminals">[];
}

const RECEIVERS = ["receiver3.1", "receiver4.1"] as const;
const BALANCED = ["outputCoupler.1", "outputCoupler.2"] as const;

const powerUses = (plan: Plan) => [...gainReadings(plan), "receivers", "receiverNoise"];

function hybridRoute(plan: Plan, shape: DeviceShape): Route {
  const pass = (member: string, terminals: readonly Terminal[]): Route["passes"][number] => ({
    member,
    onLoads: true,
    title: `Measure the noise through the hybrid, ${member}`,
    links: [...outputsOn(shape, terminals), ["outputCoupler.3", RECEIVERS[0]]],
    action: noiseAction(plan, 1),
    uses: powerUses(plan),
  });
  const title = "Measure the hybrid's S-parameters";
  return {
    networks: [networkStep(plan, { title, reading: "coupler", part: "outputCoupler", ports: 3 })],
    calibration: [],
    passes: [pass("straight", BALANCED), pass("crossed", BALANCED.toReversed())],
  };
}

function coherentRoute(plan: Plan, shape: DeviceShape): Route {
  const pass = (member: string, title: string, terminals: readonly Terminal[]): Route["passes"][number] => ({
    member,
    onLoads: true,
    title,
    links: outputsOn(shape, terminals),
    action: covarianceAction(plan),
    uses: coherentUses(plan),
  });
  return {
    networks: [splitterStep(plan)],
    calibration: coherentCalibrationSteps(plan),
    passes: [
      pass("outputCovariance", "Sample the amplifier's outputs", RECEIVERS),
      pass("crossedCovariance", "Sample the amplifier's outputs, crossed", RECEIVERS.toReversed()),
    ],
  };
}

function correlationRoute(plan: Plan, shape: DeviceShape): Route {
  const measured = plan.options.correlation === "measured";
  if (shape.outputs === 2) return measured ? coherentRoute(plan, shape) : hybridRoute(plan, shape);
  if (measured)
    throw new InputError("A device with one output has no correlation to measure. Leave out `correlation`.");
  return { networks: [], calibration: [], passes: [] };
}

export function matrixPlan(plan: Plan, shape: DeviceShape): Step[] {
  const { inputs, outputs } = shape;
  const route = correlationRoute(plan, shape);
  const vna = vnaCalibrationStep(plan, outputs === 2 ? 4 : inputs + 1);
  const receivers = receiverCalibrationSteps(plan, outputs);
  // States from files stand by themselves.
  if (plan.has("states") && !plan.has("kitStates")) return [vna, deviceStep(plan, shape), ...receivers];
  const states = {
    member: "outputNoise",
    title: "Measure the amplifier's output noise",
    links: outputsOn(shape, RECEIVERS),
    action: noiseAction(plan, outputs),
    uses: powerUses(plan),
  };
  const terminals = range(1, inputs + 1).map((port): Terminal => `${devicePart(shape)}.${port}`);
  return kitPlan(plan, {
    kit: plan.options.sources,
    paths: inputs,
    pairs: "unequal",
    networks: [vna, ...route.networks, deviceStep(plan, shape)],
    amplifier: ({ device, fixtures }) => ({ device: device as Sides, before: (fixtures as Fixtures).input }),
    calibration: [...receivers, ...route.calibration, receiverNoiseStep(plan, outputs)],
    passes: [states, ...route.passes].map((pass) => ({ ...pass, terminals })),
  });
}
