// The noise that a receiver sends back to the device is a guess, unless its noise parameters are known.
import { fuse, type NoisyNetwork } from "@noisewave/rf";
import { z } from "zod";
import { defineInfluence } from "../kernel/contracts/influence.js";
import type { StageContext } from "../kernel/contracts/stage.js";
import { anyPhase, eachTrial } from "./draws.js";

export const backNoise = defineInfluence({
  name: "backNoise",
  label: "Receivers' backward noise",
  sizes: { backNoise: { recipe: { key: "backNoise", schema: z.number().min(0).max(1) }, typical: 0.25 } },
  advice: "Give `data.receivers` as .s2p files with noise parameters, or put isolators before the receivers.",
});

const drawnWaves = fuse((passiveK, ownK, factor, correlation) => {
  const backK = passiveK.realPart().times(factor);
  const both = backK.times(ownK.realPart());
  return [backK, correlation.times(both.ifAtLeast(0, both, 0).root())];
});

/**
 * In trials, a guessed receiver with ⟨|c1|²⟩ off by the factor exp(size·z), and with an rms correlation of `size` between
 * c1 and c2. The typical size is a preamplifier's, as a bench's steps ask for. Other receivers need a stated one.
 */
export function withUnknownBackNoise(
  guessed: NoisyNetwork,
  { index, onBench }: { index: number; onBench: boolean },
  { errors }: StageContext,
): NoisyNetwork {
  if (!errors || !(onBench || errors.stated?.has("backNoise"))) return guessed;
  const size = backNoise.sizesIn(errors).backNoise;
  const draws = errors.shared(`receiver ${index} back noise`);
  const factor = eachTrial(errors, (t) => Math.exp(size * draws[t]));
  const correlation = anyPhase(errors, `receiver ${index} correlation`, (rayleigh) => Math.min(1, size * rayleigh));
  const [c11, c12] = drawnWaves(guessed.c11, guessed.c22, factor, correlation);
  return { ...guessed, c11, c12 };
}
