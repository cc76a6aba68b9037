// The Y-factor of all that lies between a noise source and an analyzer (thesis 1.4.1).
import { quotientOf, T0 } from "@noisewave/rf";
import type { Column } from "../kernel/contracts/result.js";
import type { StageContext } from "../kernel/contracts/stage.js";
import type { Analyzer, GainAndNoise } from "./analyzer.js";
import { inDb } from "./columns.js";
import type { PowerBlock } from "./readings/power.js";

export const coldAndHotColumns = {
  gainDb: { label: "Gain", unit: "dB", plot: "Gain", headline: true },
  yFactorDb: { label: "Y factor", unit: "dB", diagnostic: true },
  analyzerNfDb: { label: "Analyzer's noise figure", unit: "dB", diagnostic: true },
} satisfies Record<string, Column>;

const LEAST_Y_DB = 0.5;

/** The stage that gives all that lies between the noise source and the analyzer, as `cascade`. */
export function measureCascade(
  { analyzer, measurement }: { analyzer: Analyzer; measurement: PowerBlock },
  { refuse, warn }: StageContext,
): { cascade: GainAndNoise; yFactorDb: Float64Array } {
  const cascade = analyzer.measure(measurement);
  const { gain, teK } = cascade;
  const [cold, hot] = measurement.watts;
  const yFactorDb = inDb(quotientOf(hot, cold));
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
  return { cascade, yFactorDb };
}
