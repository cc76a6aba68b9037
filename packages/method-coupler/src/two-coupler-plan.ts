import {
  analyzerCalibrationSteps,
  coldAndHotOptions,
  coldAndHotStep,
  deviceOptions,
  deviceStep,
  InputError,
  networkStep,
  type OptionsOf,
  type PlanContext,
  type PowerReading,
  type Step,
  vnaCalibrationStep,
  vnaOptions,
  wire,
} from "@noisewave/core";
import { z } from "zod";
import type { Side } from "./hybrid-network.js";

export const twoCouplerOptions = {
  model: z
    .enum(["ideal", "balanced", "fully-differential"])
    .describe(
      "ideal takes the hybrids as perfectly balanced. The others correct their imbalance, for two independent amplifiers or for a high CMRR",
    ),
  couplers: z
    .enum(["s-parameters", "y-factor"])
    .optional()
    .describe(
      "How the hybrids are known: by default as `data` gives them, or else by S-parameters. y-factor needs no VNA",
    ),
  mismatch: z
    .enum(["ignore", "correct"])
    .default("ignore")
    .describe(
      "correct counts the reflections of the hybrids and the amplifier, which the classical equations leave out",
    ),
  ...coldAndHotOptions,
  ...vnaOptions,
  ...deviceOptions,
};

export type TwoCouplerOptions = OptionsOf<typeof twoCouplerOptions>;

export function refuseConflicts({ model, mismatch }: TwoCouplerOptions, byYFactor: boolean): void {
  if (model !== "ideal" && byYFactor) {
    throw new InputError(
      `\`model: ${model}\` needs the hybrids' phases, which Y-factor readings do not give. Use their S-parameters, or \`model: ideal\`.`,
    );
  }
  if (model === "ideal" && mismatch === "correct") {
    throw new InputError(
      "`model: ideal` takes every part as matched. For `mismatch: correct`, use `model: balanced` or `fully-differential`.",
    );
  }
}

/** Thesis figure 2.2: one path at a time, in the direction of use, with a load on the other balanced port. */
function pathSteps(plan: PlanContext, side: Side): Step[] {
  const [part, list] = [`${side}Coupler`, `${side}CouplerYFactor`];
  if (plan.reading<PowerReading>(`${list}.0`)?.calibrated) return [];
  return [1, 2].map((port) =>
    coldAndHotStep(plan, {
      title: `Measure the ${side} hybrid's ${port === 1 ? "0°" : "180°"} path with the noise source`,
      reading: `${list}.${port - 1}`,
      wiring: wire([
        ["noiseSource.1", `${part}.${side === "input" ? 3 : port}`],
        [`${part}.${side === "input" ? port : 3}`, "analyzer.1"],
        side === "input" ? [`${part}.${3 - port}`, "load1.1"] : ["load1.1", `${part}.${3 - port}`],
      ]),
    }),
  );
}

const BETWEEN_HYBRIDS = wire([
  ["noiseSource.1", "inputCoupler.3"],
  ["inputCoupler.1", "dut.1"],
  ["inputCoupler.2", "dut.2"],
  ["dut.3", "outputCoupler.1"],
  ["dut.4", "outputCoupler.2"],
  ["outputCoupler.3", "analyzer.1"],
]);

export function planTwoCoupler(plan: PlanContext<TwoCouplerOptions>): Step[] {
  const { couplers, model } = plan.options;
  const sides: Side[] = ["input", "output"];
  const byYFactor = sides.filter((side) =>
    couplers
      ? couplers === "y-factor"
      : model === "ideal" && plan.has(`${side}CouplerYFactor`) && !plan.has(`${side}Coupler`),
  );
  refuseConflicts(plan.options, byYFactor.length > 0);
  const byVna = sides.filter((side) => !byYFactor.includes(side));
  // The ideal model needs the amplifier's S-parameters only for its checks: not enough to call for a VNA.
  const usesVna = model !== "ideal" || byVna.some((side) => !plan.has(`${side}Coupler`));
  const hybridStep = (side: Side) => {
    const part = `${side}Coupler`;
    return networkStep(plan, { title: `Measure the ${side} hybrid's S-parameters`, reading: part, part, ports: 3 });
  };
  return [
    ...(usesVna ? [vnaCalibrationStep(plan, 4), deviceStep(plan, 2), ...byVna.map(hybridStep)] : []),
    ...analyzerCalibrationSteps(plan),
    ...byYFactor.flatMap((side) => pathSteps(plan, side)),
    coldAndHotStep(plan, {
      title: "Measure the amplifier between the hybrids with the noise source",
      reading: "measurement",
      wiring: BETWEEN_HYBRIDS,
    }),
  ];
}
