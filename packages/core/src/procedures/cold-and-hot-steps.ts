// The readings and steps of the methods with a noise source and an analyzer (thesis 1.4.1).
import type { Method } from "../kernel/contracts/method.js";
import type { PlanContext, Step } from "../kernel/contracts/plan.js";
import type { Wiring } from "../kernel/contracts/wiring.js";
import { calibration, list, optional, primary } from "../kernel/readings/specs.js";
import { temperature } from "../kernel/recipes/quantities.js";
import { matchOptions } from "./match-keys.js";
import { operations } from "./operations/index.js";
import { wire } from "./parts.js";
import { adapter } from "./readings/adapter.js";
import { network, receiver } from "./readings/network.js";
import { coldAndHot } from "./readings/power.js";
import { hotTemperature } from "./readings/temperature.js";
import { enrStep } from "./receiver-steps.js";

export const coldAndHotOptions = {
  hot: temperature.optional().describe("The hot source's temperature, in place of an ENR"),
  cold: temperature.optional().describe("The cold source's temperature; the room's if left out"),
  ...matchOptions,
};

/** `what` lies between the noise source and the analyzer. */
export const coldAndHotReadings = (what: string) => ({
  enr: calibration(hotTemperature("the noise source's ENR table")),
  calibration: calibration(coldAndHot("the noise source on the analyzer, cold and hot")),
  measurement: primary(coldAndHot(`the noise source through ${what}, cold and hot`)),
});

const sourceMatch = network("the noise source's reflection (.s1p) when off, and when on", {
  ports: { output: 1 },
  role: "passive",
});

/** Files that let `describeAnalyzer` correct the mismatch of the noise source and the analyzer, and an adapter between them. */
export const coldAndHotMatchReadings = {
  receiverAdapter: calibration(optional(adapter("the adapter between the noise source and the analyzer, or none"))),
  noiseSourceMatch: calibration(optional({ ...list(sourceMatch), max: 2 })),
  receivers: calibration(
    optional(list(receiver("the analyzer's match (.s1p), or its noise parameters too (.s2p)"), 1)),
  ),
};

/** The method with `enr` optional in a recipe that gives `hot`, and `calibration` in one with `secondStage: none`. */
export function needingOnlyWhatIsUsed(method: Method): Method {
  function variant(this: Method, { hot, secondStage }: Readonly<Record<string, unknown>>): Method {
    const readings = { ...this.readings };
    if (hot !== undefined) readings.enr = optional(readings.enr);
    if (secondStage === "none") readings.calibration = optional(readings.calibration);
    return { ...this, readings };
  }
  return { ...method, variant };
}

const enrUnlessStated = ({ options }: PlanContext): string[] =>
  (options as { hot?: unknown } | undefined)?.hot === undefined ? ["enr"] : [];

/** A cold and a hot sweep of the analyzer, with `wiring` between it and the noise source. */
export function coldAndHotStep(
  plan: PlanContext,
  step: { title: string; reading: string; wiring: Wiring; uses?: string[] },
): Step {
  const { frequencyHz, ifBandwidthHz, detectorSeconds: seconds } = plan;
  const request = { role: "analyzer", receivers: [1], frequencyHz, ifBandwidthHz, seconds };
  const uses = [...enrUnlessStated(plan), ...(step.uses ?? ["calibration"])];
  return { ...step, actions: [operations.measureColdAndHot.request(request)], uses };
}

export function analyzerCalibrationSteps(plan: PlanContext): Step[] {
  const title = "Calibrate the analyzer with the noise source";
  const wiring = wire([["noiseSource.1", "analyzer.1"]]);
  return [enrStep, coldAndHotStep(plan, { title, reading: "calibration", wiring, uses: [] })];
}
