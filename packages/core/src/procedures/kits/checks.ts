// What is decided from the kit's reflections, before the amplifier is put on them.

import {
  blockDiagonal,
  distanceFromCircle,
  formatHz,
  fromDb,
  type Gamma,
  InputError,
  type Matrix,
  range,
  reflectionThrough,
  type Sides,
  scale,
  unstableBehind,
  type Warning,
} from "@noisewave/rf";
import { WarningCollector } from "../../kernel/analysis/warning-collector.js";
import type { StageContext } from "../../kernel/contracts/stage.js";
import type { NetworkBlock } from "../readings/network-block.js";
import { type KitKind, type KitState, lineAdvice, stateInWords } from "./kit.js";
import { type KitValues, terminationsOf } from "./readings.js";

export interface DrivenByKit {
  device: Sides;
  /** What lies between the kit and the device. */
  before?: Sides;
}

/** The values that pads are sold in. */
const PADS_DB = [1, 2, 3, 4, 5, 6, 8, 10, 20];
/** A pad must do with this much less, for its own tolerance and match. */
const PAD_MARGIN_DB = 0.3;
const MOST_NAMED = 3;

/** A matched pad of a dB weakens a reflection twice: Γ·10^(−a/10). */
export function refuseUnstableSources(
  { kit, states }: { kit: KitKind; states: readonly KitState[] },
  terminations: NetworkBlock[][],
  { device, before }: DrivenByKit,
  frequencyHz: readonly number[],
): void {
  const reflectionOf = (state: KitState): Matrix =>
    blockDiagonal(state.map((position, path) => terminations[path][position - 1].s));
  const firstUnstable = (state: KitState, padDb: number) =>
    unstableBehind(reflectionThrough(scale(reflectionOf(state), fromDb(-padDb)), before), device).indexOf(1);
  const unstable = states.filter((state) => firstUnstable(state, 0) >= 0);
  if (unstable.length === 0) return;
  const padDb = PADS_DB.find((db) => states.every((state) => firstUnstable(state, db - PAD_MARGIN_DB) < 0));
  const where = kit === "switch" ? "on each switch's common port" : "in front of each termination";
  const remedy = padDb
    ? `A ${padDb} dB pad ${where} would do. Fit it, and measure the sources again with it, without \`reuse\`.`
    : "No pad would do: check the amplifier's S-parameters and `ports`.";
  const examples = unstable
    .slice(-MOST_NAMED)
    .map((state) => `${stateInWords(state)} at ${formatHz(frequencyHz[firstUnstable(state, 0)])}`);
  throw new InputError(
    `The amplifier can be unstable behind ${unstable.length} of the ${states.length} sources, such as ${examples.join("; ")}. ${remedy}`,
  );
}

/** The r.m.s. distance from one circle under which a fit is singular, and under which errors grow about tenfold. */
const FROM_CIRCLE = { singular: 0.005, weak: 0.03 };

function degeneracyOf(terminations: NetworkBlock[][], frequencyHz: ArrayLike<number>) {
  const gammaAt = ({ s }: NetworkBlock, p: number): Gamma => [s.data[2 * p], s.data[2 * p + 1]];
  const distances = range(0, frequencyHz.length).map((p) =>
    Math.min(...terminations.map((path) => distanceFromCircle(path.map((one) => gammaAt(one, p))))),
  );
  const message = `The sources are degenerate: they lie so nearly on one circle of the Smith chart that the noise parameters are poor or empty. ${lineAdvice(frequencyHz)}`;
  return { distances, message, isWeak: (p: number) => distances[p] < FROM_CIRCLE.weak };
}

/** Sources on one circle of the Smith chart cannot tell the noise parameters apart. Refuses if that is so everywhere. */
export function degenerateFrequencies(terminations: NetworkBlock[][], frequencyHz: readonly number[]): Warning[] {
  const { distances, message, isWeak } = degeneracyOf(terminations, frequencyHz);
  if (distances.every((distance) => distance < FROM_CIRCLE.singular)) throw new InputError(message);
  const points = range(0, distances.length).filter(isWeak);
  return new WarningCollector(Float64Array.from(frequencyHz))
    .add({ code: "sources-degenerate", message, cause: message, effect: "warn", points })
    .warnings();
}

/** The stage that puts `degenerateFrequencies` in the result. */
export function judgeKit(values: KitValues, context: StageContext): void {
  const { kitStates } = values;
  if (context.trial || !kitStates) return;
  const terminations = terminationsOf(values, kitStates.kit).slice(0, kitStates.states[0].length);
  const { message, isWeak } = degeneracyOf(terminations, context.frequencyHz);
  context.warn("sources-degenerate", message, isWeak);
}
