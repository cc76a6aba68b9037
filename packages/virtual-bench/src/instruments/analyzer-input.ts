// What any spectrum analyzer hears at `analyzer.1`, whoever made it.
import { BOLTZMANN, fromDb, T0 } from "@noisewave/rf";
import { type Fault, ofKind } from "../faults.js";
import { power } from "../physics/complex.js";
import { ripple } from "../physics/front-ends.js";
import type { Random } from "../physics/random.js";
import type { World } from "../physics/world.js";

export interface AnalyzerInput {
  /** Ascending. */
  frequencyHz: readonly number[];
  resolutionHz: number;
  /** The filter's noise bandwidth over `resolutionHz`. */
  bandwidthRatio: number;
  attenuationDb: number;
  preamplifier: boolean;
  faults: readonly Fault[];
}

/** Mean watts, as the analyzer's uncalibrated gain shows them. `floor` is the `noise` of a load at 290 K. */
export interface Level {
  noise: number;
  floor: number;
  tone: number;
}

export function levelsAt(world: World, input: AnalyzerInput): Level[] {
  const { frequencyHz, resolutionHz, bandwidthRatio, attenuationDb, preamplifier, faults } = input;
  const waves = world.waves(frequencyHz);
  const lowestHz = frequencyHz[0] - 5 * resolutionHz;
  const highestHz = frequencyHz[frequencyHz.length - 1] + 5 * resolutionHz;
  const tones = (world.wiring.parts.vna ? world.tones() : [])
    .filter(({ hertz }) => hertz > lowestHz && hertz < highestHz)
    .map(({ port, hertz, watts }) => ({
      hertz,
      watts: watts * power(world.waves([hertz]).transfer("analyzer.1", `vna.${port}`, 0, watts)),
    }));
  const ownKelvin = T0 * (fromDb((preamplifier ? 8 : 21) + attenuationDb) - 1);
  const noiseBandwidthHz = bandwidthRatio * resolutionHz * world.flaws.bandwidth;
  const wattsPerKelvin = BOLTZMANN * noiseBandwidthHz * world.errors.noiseGain("analyzer", 1) * world.interference;
  const burst = fromDb(ofKind(faults, "interference")?.size ?? 0);
  return frequencyHz.map((hertz, p) => {
    const kelvin = waves.covariance("analyzer.1", "analyzer.1", p)[0] + ownKelvin;
    const toneW = tones.reduce(
      (sum, tone) => sum + tone.watts * 0.5 ** (((2 * (tone.hertz - hertz)) / resolutionHz) ** 2),
      0,
    );
    const gain =
      fromDb((preamplifier ? 1.4 : -0.6) + 0.7 * ripple(hertz, 21)) *
      world.drift("analyzer") *
      world.flaws.linearity("analyzer", BOLTZMANN * noiseBandwidthHz * kelvin + toneW);
    const noise = gain * burst * wattsPerKelvin * kelvin;
    return { noise, floor: gain * wattsPerKelvin * (T0 + ownKelvin), tone: gain * toneW };
  });
}

/** What a detector makes of `count` independent samples of noise with unit power. */
export function detect(detector: string, count: number, random: Random): number {
  if (detector === "RMS") return random.gamma(count) / count;
  if (detector === "AVER") return ((count === 1 ? 1 : Math.PI / 4) * random.gamma(count)) / count;
  if (detector === "SAMP") return random.gamma(1);
  if (detector === "NEG") return random.gamma(1) / count;
  return -Math.log(-Math.expm1(Math.log(random.uniform()) / count));
}
