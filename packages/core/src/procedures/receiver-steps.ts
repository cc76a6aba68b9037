import { range } from "@noisewave/rf";
import { z } from "zod";
import type { OptionsOf } from "../kernel/contracts/method.js";
import type { Action, PlanContext, Step } from "../kernel/contracts/plan.js";
import type { Terminal, Wiring } from "../kernel/contracts/wiring.js";
import { calibration, list, optional } from "../kernel/readings/specs.js";
import { powerLevel } from "../kernel/recipes/quantities.js";
import { matchOptions } from "./match-keys.js";
import { operations } from "./operations/index.js";
import { wire } from "./parts.js";
import { adapter } from "./readings/adapter.js";
import { receiver } from "./readings/network.js";
import { coldAndHot, noisePower } from "./readings/power.js";
import { hotTemperature } from "./readings/temperature.js";
import { receiverTone, sourcePower } from "./readings/tones.js";
import { repeatedReadings } from "./receiver-drift.js";
import { onReceiverPorts, receiverPorts, receiverPortsOf, sourcePortOf } from "./receiver-ports.js";
import { networkAction, vnaOptions, vnaReadings } from "./vna.js";

export { onReceiverPorts, receiverPortsOf };

/** The keys of a method that reads noise on the VNA's receivers. */
export const receiverOptions = {
  ...vnaOptions,
  ...matchOptions,
  receiverPorts,
  receiverCalibration: z
    .enum(["power-sensor", "noise-source", "none"])
    .default("power-sensor")
    .describe(
      "How the receivers' gain is found. A noise source gives gain × noise bandwidth; none is for receivers that read true power",
    ),
  calibrationPower: powerLevel.prefault("-10 dBm").describe("Source power on the power sensor"),
  tonePower: powerLevel.prefault("-50 dBm").describe("Source power into the noise receivers"),
  repeatReceivers: z
    .boolean()
    .optional()
    .describe("Read the receivers on matched loads before and after the measurement, and correct their drift"),
};

/** What is known of one or two noise receivers, apart from their noise on matched loads. */
export const receiverReadings = (count: 1 | 2) => ({
  ...vnaReadings,
  sourcePower: calibration(optional(sourcePower("the source's power on the sensor"))),
  receiverTones: calibration(optional(list(receiverTone("the source's tone on each receiver"), count))),
  enr: calibration(optional(hotTemperature("the noise source's ENR table"))),
  receiverColdHot: calibration(optional(list(coldAndHot("the noise source on each receiver, cold and hot"), count))),
  receivers: calibration(
    optional(list(receiver("each receiver's match (.s1p), or its match and noise parameters (.s2p)"), count)),
  ),
  receiverAdapter: calibration(optional(adapter("the adapter between the VNA's cable and a receiver's, or none"))),
  ...repeatedReadings(count),
});

export const receiverNoiseReading = (count: 1 | 2) =>
  calibration(optional(noisePower("the receivers' noise on matched loads", count)));

export type ReceiverPlan = PlanContext<OptionsOf<typeof receiverOptions>>;

const inputOf = (port: number): Terminal => `receiver${port}.1`;

/** The readings that turn a receiver's raw power into kelvin. */
export function gainReadings({ options, has }: ReceiverPlan): string[] {
  const byCalibration = {
    "power-sensor": ["sourcePower", "receiverTones"],
    "noise-source": ["enr", "receiverColdHot"],
    none: [],
  };
  const reusesNoiseSource = options.receiverCalibration !== "none" && has("receiverColdHot") && !has("receiverTones");
  return byCalibration[reusesNoiseSource ? "noise-source" : options.receiverCalibration];
}

/** Reads the noise on the first `count` receivers, at every frequency or at the one with the index `at`. */
export function noiseAction(plan: PlanContext, count: 1 | 2, at?: number): Action {
  const frequencyHz = at === undefined ? plan.frequencyHz : [plan.frequencyHz[at]];
  const receivers = receiverPortsOf(plan, count);
  return operations.measureNoise.request({
    role: "vna",
    receivers,
    frequencyHz,
    ifBandwidthHz: plan.ifBandwidthHz,
    seconds: plan.detectorSeconds,
  });
}

export const enrStep: Step = {
  title: "Read the noise source's ENR table",
  reading: "enr",
  actions: [operations.readEnrTable.request({})],
  support: true,
};

/** A port cannot measure a reflection through a preamplifier, so a receiver's match is never measured on its own port. */
function matchStep(plan: ReceiverPlan, receiver: number, ports: readonly number[], sourcePort: number): Step {
  const { options } = plan;
  const port = ports[receiver];
  const meter = port === sourcePort ? ports[1 - receiver] : sourcePort;
  const note = ports.includes(meter)
    ? `For this step alone, VNA port ${meter} measures a reflection: take its own preamplifier out of its receiver's path.`
    : undefined;
  const networkPower = Math.min(options.networkPower, 10 * options.tonePower);
  return {
    title: `Measure receiver ${port}'s match`,
    reading: `receivers.${receiver}`,
    wiring: wire([[`vna.${meter}`, inputOf(port)]], { note }),
    actions: [networkAction({ ...plan, options: { ...options, networkPower } }, [meter])],
    uses: ["vnaCalibration", "receiverAdapter"],
  };
}

/** The drift is a small difference of two readings, so they average for longer. */
const REPEAT_AVERAGING = 4;

/** With `repeatReceivers`, their noise on matched loads, now and as the run's last step. */
function repeatedSteps(plan: ReceiverPlan, count: 1 | 2): Step[] {
  if (!plan.options.repeatReceivers) return [];
  const onLoads = {
    wiring: onReceiverPorts(plan, receiversOnLoads(count)),
    actions: [noiseAction({ ...plan, detectorSeconds: REPEAT_AVERAGING * plan.detectorSeconds }, count)],
  };
  return [
    { ...onLoads, title: "Read the receivers on matched loads, to follow their drift", reading: "receiversBefore" },
    { ...onLoads, title: "Read the receivers on matched loads again", reading: "receiversAfter", last: true },
  ];
}

/** Each receiver's gain and match. They run only if a step that is left `uses` them: `gainReadings` and `receivers`. */
export function receiverCalibrationSteps(plan: ReceiverPlan, count: 1 | 2): Step[] {
  const { frequencyHz, options } = plan;
  const ports = receiverPortsOf(plan, count);
  const sourcePort = sourcePortOf(plan, count);
  const tone = { frequencyHz, sourcePort, ifBandwidthHz: options.networkBandwidth };
  const onSensor: Step = {
    title: "Zero the power sensor, and calibrate the source power",
    reading: "sourcePower",
    wiring: wire([[`vna.${sourcePort}`, "sensor.1"]]),
    actions: [
      operations.zeroPowerSensor.request({}),
      operations.measureSourcePower.request({ ...tone, powerW: options.calibrationPower }),
    ],
  };
  const onSource = ports.flatMap((port, receiver): Step[] => {
    const wiring = wire([[`vna.${sourcePort}`, inputOf(port)]]);
    const calibrate = operations.measureReceiverTone.request({
      ...tone,
      powerW: options.tonePower,
      port,
      receiver,
      noiseIfBandwidthHz: plan.ifBandwidthHz,
      calibration: "vnaCalibration",
    });
    return [
      {
        title: `Calibrate receiver ${port}'s power`,
        reading: `receiverTones.${receiver}`,
        wiring,
        actions: [calibrate],
        uses: ["sourcePower", "receiverAdapter"],
      },
      matchStep(plan, receiver, ports, sourcePort),
    ];
  });
  const onNoiseSource = ports.map((port, first): Step => {
    const request = {
      role: "vna",
      receivers: [port],
      first,
      frequencyHz,
      ifBandwidthHz: plan.ifBandwidthHz,
      seconds: plan.detectorSeconds,
    };
    return {
      title: `Calibrate receiver ${port} with the noise source`,
      reading: `receiverColdHot.${first}`,
      wiring: wire([["noiseSource.1", inputOf(port)]]),
      actions: [operations.measureColdAndHot.request(request)],
      uses: ["enr", "receiverAdapter"],
    };
  });
  const calibrations = [enrStep, onSensor, ...onSource, ...onNoiseSource];
  return [...calibrations.map((step) => ({ ...step, support: true })), ...repeatedSteps(plan, count)];
}

export const receiversOnLoads = (count: 1 | 2): Wiring =>
  wire(range(0, count).map((receiver) => [`load${receiver + 1}.1`, inputOf(3 + receiver)]));

/** It runs only if a step that is left `uses` it, unless the receivers' noise would otherwise be unknown. */
export function receiverNoiseStep(plan: ReceiverPlan, count: 1 | 2): Step {
  return {
    title: "Measure the receivers' noise on matched loads",
    reading: "receiverNoise",
    wiring: onReceiverPorts(plan, receiversOnLoads(count)),
    actions: [noiseAction(plan, count)],
    uses: gainReadings(plan),
    support: plan.has("receivers"),
  };
}

/** A reading of a device's noise, on the first `count` receivers, which `wiring` calls `receiver3` and `receiver4`. */
export function noiseStep(
  plan: ReceiverPlan,
  { title, reading, wiring, count }: { title: string; reading: string; wiring: Wiring; count: 1 | 2 },
): Step {
  return {
    title,
    reading,
    wiring: onReceiverPorts(plan, wiring),
    actions: [noiseAction(plan, count)],
    uses: [...gainReadings(plan), "receivers", "receiverNoise"],
  };
}
