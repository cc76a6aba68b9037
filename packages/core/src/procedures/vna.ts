import { range } from "@noisewave/rf";
import { z } from "zod";
import type { OptionsOf } from "../kernel/contracts/method.js";
import type { Action, PlanContext, Step } from "../kernel/contracts/plan.js";
import type { Terminal, Wiring } from "../kernel/contracts/wiring.js";
import { calibration, planOnly, record } from "../kernel/readings/specs.js";
import { frequency, powerLevel } from "../kernel/recipes/quantities.js";
import { operations } from "./operations/index.js";
import { wire } from "./parts.js";

export const vnaOptions = {
  calGroup: z
    .string()
    .regex(/^[\w .()+-]+$/, "must be a cal group's name, without a folder")
    .optional()
    .describe("A calibration stored on the VNA, in place of the cal unit"),
  networkPower: powerLevel.prefault("-30 dBm").describe("Source power for S-parameters"),
  networkBandwidth: frequency.prefault("1 kHz").describe("IF bandwidth for S-parameters and calibration tones"),
};

export const vnaReadings = { vnaCalibration: calibration(planOnly(record("the name of the VNA's cal group"))) };

export type VnaPlan = PlanContext<OptionsOf<typeof vnaOptions>>;

const sweepOf = ({ frequencyHz, options }: VnaPlan, ports: readonly number[]) => ({
  frequencyHz,
  ports,
  ifBandwidthHz: options.networkBandwidth,
  powerW: options.networkPower,
});

/** The calibration of the VNA's first `count` ports, which runs only if S-parameters are left to measure. */
export function vnaCalibrationStep(plan: VnaPlan, count: number): Step {
  const { calGroup } = plan.options;
  const step = { reading: "vnaCalibration", support: true };
  if (calGroup)
    return {
      ...step,
      title: `Check the cal group ${calGroup}`,
      actions: [operations.recallVnaCalibration.request({ name: calGroup })],
    };
  const ports = range(1, count + 1);
  return {
    ...step,
    title: "Calibrate the VNA (UOSM)",
    wiring: wire(
      ports.map((port): [Terminal, Terminal] =>
        port <= 2 ? [`vna.${port}`, `calUnit.${port}`] : [`calUnit.${port}`, `vna.${port}`],
      ),
    ),
    actions: [operations.calibrateVna.request(sweepOf(plan, ports))],
  };
}

/** Measures the S-parameters on these VNA ports, at every frequency or at the one with the index `at`. */
export function networkAction(plan: VnaPlan, ports: readonly number[], at?: number): Action {
  const frequencyHz = at === undefined ? plan.frequencyHz : [plan.frequencyHz[at]];
  return operations.measureNetwork.request({ ...sweepOf(plan, ports), frequencyHz, calibration: "vnaCalibration" });
}

/** Each port n of a part on the VNA's port n. */
export function onVna(part: string, ports: number): Wiring {
  const links = range(1, ports + 1).map((port): [Terminal, Terminal] =>
    port <= Math.ceil(ports / 2) ? [`vna.${port}`, `${part}.${port}`] : [`${part}.${port}`, `vna.${port}`],
  );
  return wire(links);
}

/** The S-parameters of one of `PARTS` by itself. */
export function networkStep(
  plan: VnaPlan,
  { title, reading, part, ports }: { title: string; reading: string; part: string; ports: number },
): Step {
  return {
    title,
    reading,
    wiring: onVna(part, ports),
    actions: [networkAction(plan, range(1, ports + 1))],
    uses: ["vnaCalibration"],
  };
}
