// Reflections that no reading gives. A result takes them as zero, and each Monte Carlo trial draws them at any phase.
import { blockDiagonal, type Matrix, range, zeros } from "@noisewave/rf";
import { defineInfluence } from "../kernel/contracts/influence.js";
import type { Errors } from "../kernel/contracts/reading-spec.js";
import type { StageContext } from "../kernel/contracts/stage.js";
import { anyPhase } from "./draws.js";
import { type MatchKey, statedMatch } from "./match-keys.js";
import type { NetworkBlock } from "./readings/network-block.js";

/** Each kind of reflection, with its key under `match` and its typical rms magnitude. docs/uncertainty.md gives the reasons. */
const KINDS = {
  source: { key: "source", typical: 0.05 },
  vnaSource: { key: "source", typical: 0.1 },
  sourceChange: { key: "sourceChange", typical: 0.03 },
  input: { key: "input", typical: 0.3 },
  output: { key: "output", typical: 0.3 },
  receiver: { key: "receiver", typical: 0.2 },
  loads: { key: "loads", typical: 0.02 },
} as const satisfies Record<string, { key: MatchKey; typical: number }>;

export type MatchKind = keyof typeof KINDS;

/** Keeps the rare large draw about a typical value passive. */
const LARGEST_TYPICAL = 0.9;

const drawKey = (kind: string, part: string): string => `match ${kind}: ${part}`;

export const mismatch = defineInfluence({
  name: "mismatch",
  label: "Mismatch",
  sizes: { mismatch: { typical: 1 } },
  advice:
    "State the reflections under `match`, or give them as files. A pad behind the noise source, better loads and an isolator before the receiver make them smaller.",
  review({ options, drawn }) {
    const stated = statedMatch({ options });
    const used = Object.entries(KINDS)
      .filter(([kind]) => drawn.some((key) => key.startsWith(drawKey(kind, ""))))
      .map(([, kind]) => kind);
    const unused = Object.keys(stated).filter((key) => !used.some((kind) => kind.key === key));
    return {
      assumed: used.filter(({ key }) => !(key in stated)).map(({ key, typical }) => `match.${key} (${typical})`),
      warnings: unused.map((key) => ({
        code: "match-unused",
        message: `\`match.${key}\` has no effect on this measurement: it has no such part, or a reading gives that reflection.`,
      })),
    };
  },
});

/** The trials' draws, unless this is no trial or a budget leaves mismatch out. */
export const mismatchErrors = ({ errors }: StageContext): Errors | undefined =>
  errors && mismatch.sizesIn(errors).mismatch > 0 ? errors : undefined;

/** True in trials that count mismatch. They should also count the measured reflections that a result leaves out. */
export const drawsMismatch = (context: StageContext): boolean => mismatchErrors(context) !== undefined;

/**
 * In Monte Carlo trials, a part's reflection as a 1×1 matrix, and otherwise undefined. One name gives the same draw in
 * every stage. A stated magnitude is taken as it is. A typical one is itself unknown, and scatters about its rms value.
 */
export function unknownMatch(context: StageContext, kind: MatchKind, part: string): Matrix | undefined {
  const errors = mismatchErrors(context);
  if (!errors) return undefined;
  const { key, typical } = KINDS[kind];
  const stated = statedMatch(context)[key];
  return anyPhase(errors, drawKey(kind, part), (rayleigh) => stated ?? Math.min(typical * rayleigh, LARGEST_TYPICAL));
}

/** The reflection of one 50 Ω load on each of `paths`: zero, or in trials a draw for each. */
export function loadsMatch(context: StageContext, paths: number): Matrix {
  const loads = range(0, paths).flatMap((path) => unknownMatch(context, "loads", `load ${path}`) ?? []);
  return loads.length > 0 ? blockDiagonal(loads) : zeros(context.points, paths);
}

/** A receiver's match as measured. An unknown one is zero, or in trials a draw. */
export const receiverMatch = (receivers: readonly NetworkBlock[] | undefined, index: number, context: StageContext) =>
  receivers?.[index].s ?? unknownMatch(context, "receiver", `receiver ${index}`) ?? zeros(context.points, 1);
