// What the methods with a noise source and an analyzer share (thesis 1.4.1).
import { InputError, pointwise, T0 } from "@noisewave/rf";
import type { PlanContext, Step } from "../kernel/contracts/plan.js";
import type { Column } from "../kernel/contracts/result.js";
import type { StageContext } from "../kernel/contracts/stage.js";
import type { Wiring } from "../kernel/contracts/wiring.js";
import { calibration, primary } from "../kernel/readings/specs.js";
import { inDb } from "./columns.js";
import { operations } from "./operations/index.js";
import { wire } from "./parts.js";
import { coldAndHot, type PowerBlock } from "./readings/power.js";
import { hotTemperature } from "./readings/temperature.js";
import { enrStep } from "./receiver-steps.js";

/** `what` lies between the noise source and the analyzer. */
export const coldAndHotReadings = (what: string) => ({
  enr: calibration(hotTemperature("the noise source's ENR table")),
  calibration: calibration(coldAndHot("the noise source on the analyzer, cold and hot")),
  measurement: primary(coldAndHot(`the noise source through ${what}, cold and hot`)),
});

/** A cold and a hot sweep of the analyzer, with `wiring` between it and the noise source. */
export function coldAndHotStep(
  { frequencyHz, ifBandwidthHz, detectorSeconds: seconds }: PlanContext,
  step: { title: string; reading: string; wiring: Wiring },
): Step {
  const request = { role: "analyzer", receivers: [1], frequencyHz, ifBandwidthHz, seconds };
  return { ...step, actions: [operations.measureColdAndHot.request(request)], uses: ["enr", "calibration"] };
}

export function analyzerCalibrationSteps(plan: PlanContext): Step[] {
  const title = "Calibrate the analyzer with the noise source";
  const wiring = wire([["noiseSource.1", "analyzer.1"]]);
  return [enrStep, { ...coldAndHotStep(plan, { title, reading: "calibration", wiring }), uses: ["enr"] }];
}

/** A two-port between a matched source and a matched load. */
export interface GainAndNoise {
  gain: Float64Array;
  /** Referred to its input. */
  teK: Float64Array;
}

export interface Analyzer {
  /** Its own noise temperature. */
  teK: Float64Array;
  /** What lies between the noise source and the analyzer in that reading, with the second-stage correction. */
  measure(reading: PowerBlock): GainAndNoise;
}

/** No analyzer is quieter than nothing; this leaves room for the scatter of a very quiet one. */
const LOWEST_ANALYZER_K = -10;

/**
 * A reading is gain·(T + Te) for a source at T, so that gain = (hot − cold)/(Th − Tc) and Te = (Th − Y·Tc)/(Y − 1).
 * Tc is the room's temperature when that reading was taken.
 */
function lineThrough({ watts: [cold, hot], ambientOffsetK }: PowerBlock, hotK: Float64Array, ambientK: Float64Array) {
  const gain = pointwise(cold.length, (p) => (hot[p] - cold[p]) / (hotK[p] - ambientK[p] - ambientOffsetK));
  return { gain, teK: pointwise(cold.length, (p) => cold[p] / gain[p] - ambientK[p] - ambientOffsetK) };
}

function requireAlike(reading: PowerBlock, calibration: PowerBlock): void {
  const both = `${reading.label} and ${calibration.label}`;
  if (reading.calibrated !== calibration.calibrated) {
    throw new InputError(
      `Of ${both}, one is from a file and one from the bench, so their scales can differ. Take both from files, or both on the bench.`,
    );
  }
  if (reading.noiseBandwidthHz !== calibration.noiseBandwidthHz) {
    throw new InputError(
      `${both} differ in bandwidth or in unit, which would be read as gain. Take both with the same settings.`,
    );
  }
}

/** The stage that gives the `analyzer`. Friis's formula takes it off a reading: Te = Te(all) − Te(analyzer)/gain. */
export function calibrateAnalyzer(
  { enr, calibration }: { enr: Float64Array; calibration: PowerBlock },
  { points, ambientK, refuse }: StageContext,
): { analyzer: Analyzer; analyzerNfDb: Float64Array } {
  refuse(
    "hot-not-above-cold",
    "By the ENR table, the noise source's hot temperature is not above the room's. Check `data.enr` and `ambient`.",
    (p) => enr[p] <= ambientK[p],
  );
  const own = lineThrough(calibration, enr, ambientK);
  refuse(
    "analyzer-below-thermal",
    `In ${calibration.label}, hot is further above cold than the ENR table allows. Check that the table is this noise source's.`,
    (p) => own.teK[p] < LOWEST_ANALYZER_K,
  );
  function measure(reading: PowerBlock): GainAndNoise {
    requireAlike(reading, calibration);
    const all = lineThrough(reading, enr, ambientK);
    const gain = pointwise(points, (p) => all.gain[p] / own.gain[p]);
    return { gain, teK: pointwise(points, (p) => all.teK[p] - own.teK[p] / gain[p]) };
  }
  return { analyzer: { teK: own.teK, measure }, analyzerNfDb: inDb(pointwise(points, (p) => 1 + own.teK[p] / T0)) };
}

export const coldAndHotColumns = {
  gainDb: { label: "Gain", unit: "dB", plot: "Gain", headline: true },
  yFactorDb: { label: "Y factor", unit: "dB", diagnostic: true },
  analyzerNfDb: { label: "Analyzer's noise figure", unit: "dB", diagnostic: true },
} satisfies Record<string, Column>;

const LEAST_Y_DB = 0.5;

/** The stage that gives all that lies between the noise source and the analyzer, as `cascade`. */
export function measureCascade(
  { analyzer, measurement }: { analyzer: Analyzer; measurement: PowerBlock },
  { points, refuse, warn }: StageContext,
): { cascade: GainAndNoise; yFactorDb: Float64Array } {
  const { gain, teK } = analyzer.measure(measurement);
  const [cold, hot] = measurement.watts;
  const yFactorDb = inDb(pointwise(points, (p) => hot[p] / cold[p]));
  refuse(
    "below-analyzer-noise",
    `The cold power of ${measurement.label} is below the analyzer's own noise. Check that \`calibration\` and \`measurement\` are not swapped, and that the analyzer had the same settings for both.`,
    (p) => teK[p] <= -T0,
  );
  warn(
    "weak-hot-reading",
    `Hot is less than ${LEAST_Y_DB} dB above cold, so small errors weigh heavily. Use a noise source with a higher ENR, and check that the amplifier is powered.`,
    (p) => yFactorDb[p] < LEAST_Y_DB,
  );
  warn(
    "large-second-stage",
    "The analyzer's noise is above the amplifier's output noise, so small errors weigh heavily. Switch on its preamplifier, and check that the amplifier is powered.",
    (p) => analyzer.teK[p] > gain[p] * (teK[p] + T0),
  );
  return { cascade: { gain, teK }, yFactorDb };
}
