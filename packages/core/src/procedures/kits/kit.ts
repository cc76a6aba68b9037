// A kit is a few passive terminations for each input, which the operator changes or a switch selects.
import { formatHz, range } from "@noisewave/rf";
import type { Action } from "../../kernel/contracts/plan.js";
import type { Terminal, Wiring } from "../../kernel/contracts/wiring.js";
import { selectSources } from "../operations/switch.js";

export type KitKind = "terminations" | "switch";

/** One position a path, in the order (+, −). Positions count from 1, as a switch's do. */
export type KitState = readonly number[];

/** By position. Only a switch has the last. */
const TERMINATIONS = [
  { part: "load", words: "load" },
  { part: "open", words: "open" },
  { part: "short", words: "short" },
  { part: "lineOpen", words: "line with open" },
  { part: "lineShort", words: "line with short" },
  { part: undefined, words: "mismatched load" },
];

const LOAD = 1;
const OPEN = 2;
const SHORT = 3;
const LINE_OPEN = 4;
const LINE_SHORT = 5;
const MISMATCHED = 6;

/** Four noise parameters need four sources. */
export const POSITIONS = { fewest: 4, terminations: 5, switch: TERMINATIONS.length };

/** As in "open, load". */
export const stateInWords = (state: KitState): string =>
  state.map((position) => TERMINATIONS[position - 1].words).join(", ");

/** Each termination on both inputs, each against a load, and three mixed pairs. Each differs from the last in one input. */
const SIXTEEN_PAIRS: readonly KitState[] = [
  [LINE_OPEN, LOAD],
  [LINE_OPEN, LINE_OPEN],
  [OPEN, LINE_OPEN],
  [LOAD, LINE_OPEN],
  [LOAD, OPEN],
  [OPEN, OPEN],
  [OPEN, SHORT],
  [SHORT, SHORT],
  [LINE_SHORT, SHORT],
  [LOAD, SHORT],
  [LOAD, LINE_SHORT],
  [LINE_SHORT, LINE_SHORT],
  [LINE_SHORT, LOAD],
  [SHORT, LOAD],
  [OPEN, LOAD],
  [LOAD, LOAD],
];

/** The states of a kit with that many positions, in the order of fewest changes. They end on the loads. */
export function statesOf(positions: number, paths: 1 | 2, pairs: "equal" | "unequal"): readonly KitState[] {
  const each = range(1, positions + 1).reverse();
  if (paths === 1) return each.map((position) => [position]);
  if (pairs === "equal") return each.map((position) => [position, position]);
  if (positions < LINE_SHORT) return each.flatMap((plus) => each.map((minus) => [plus, minus]));
  if (positions < MISMATCHED) return SIXTEEN_PAIRS;
  return [[MISMATCHED, MISMATCHED], [MISMATCHED, LOAD], [LOAD, MISMATCHED], ...SIXTEEN_PAIRS];
}

/** What puts a state on these terminals, one a path or only the first: links for the operator, and actions for the switch. */
export function kitOn(
  kit: KitKind,
  state: KitState,
  terminals: readonly Terminal[],
): { links: Wiring["links"]; actions: Action[] } {
  const partAt = (position: number) => (kit === "switch" ? "switch" : TERMINATIONS[position - 1].part);
  return {
    links: terminals.slice(0, state.length).map((terminal, path) => [`${partAt(state[path])}${path + 1}.1`, terminal]),
    actions: kit === "switch" ? [selectSources.request({ positions: state })] : [],
  };
}

/** In solid PTFE, at 0.7 of the speed of light. */
const METRES_PER_SECOND = 0.7 * 299_792_458;
/** Over this ratio of frequencies, the best line turns a reflection by under 20° or over 160° at the band's ends. */
const WIDEST_BAND = 8;

/**
 * An eighth of a wavelength turns a reflection by 90°, midway between the open and the short. At the middle of the band,
 * it leaves both ends equally far from 0° and 180°, where the line adds no new source.
 */
export function lineAdvice(frequencyHz: ArrayLike<number>): string {
  const lowest = frequencyHz[0];
  const highest = frequencyHz[frequencyHz.length - 1];
  const middle = (lowest + highest) / 2;
  const seconds = 1 / (8 * middle);
  const rounded = (value: number) => Number(value.toPrecision(3));
  const length = `The band needs lines of an eighth of a wavelength at ${formatHz(middle)}: ${rounded(seconds * 1e12)} ps, or ${rounded(seconds * METRES_PER_SECOND * 1e3)} mm of PTFE cable.`;
  if (highest <= WIDEST_BAND * lowest) return length;
  return `${length} One length serves ${WIDEST_BAND}:1 at most, so measure this sweep in parts, each with its own.`;
}

/** For the operator, when the kit is first connected. */
export function kitNote(kit: KitKind, positions: number, frequencyHz: readonly number[]): string {
  const held = range(1, positions + 1).map((position) => `${position} ${stateInWords([position])}`);
  const what =
    kit === "switch"
      ? `A switch's positions must hold: ${held.join(", ")}.`
      : "Mark each termination, the loads too: it must later go on the input that it is measured for, A on + and B on −.";
  return `${what} ${lineAdvice(frequencyHz)}`;
}
