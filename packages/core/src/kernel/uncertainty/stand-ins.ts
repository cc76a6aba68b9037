// What a recording's pass starts from: the readings and the surveys, in all the trials of one frequency that may be any.
import type { Recording } from "@noisewave/rf/internal/recording";
import type { Nominal } from "./nominal.js";
import { type Placed, placed } from "./placed.js";

const membersOf = (value: object): string[] =>
  Object.keys(value).slice(value instanceof Float64Array ? value.length : 0);

const isData = (value: unknown): value is Record<string, unknown> =>
  Array.isArray(value) ||
  (typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype);

/**
 * `whole` is a value for the whole sweep, and `single` the same for one frequency. An array that has as many numbers for
 * each frequency gets a stand-in. All else must be the same in both, or it would hold what a recording cannot follow.
 */
function standingFor(whole: unknown, single: unknown, recording: Recording): unknown {
  const members = (keys: string[]) =>
    Object.fromEntries(
      keys.map((key) => [
        key,
        standingFor(Reflect.get(whole as object, key), Reflect.get(single as object, key), recording),
      ]),
    );
  if (Object.is(whole, single)) return whole;
  if (
    whole instanceof Float64Array &&
    single instanceof Float64Array &&
    whole.length === single.length * recording.frequencies
  )
    return Object.assign(recording.standFor(whole), members(membersOf(single)));
  if (isData(whole) && isData(single) && `${membersOf(whole)}` === `${membersOf(single)}`) {
    if (Array.isArray(whole)) return Object.values(members(membersOf(whole)));
    if (whole.points !== recording.frequencies || single.points !== 1) return members(membersOf(whole));
    return { ...members(membersOf(whole).filter((key) => key !== "points")), points: recording.trials };
  }
  return recording.giveUp(
    "A block holds something that varies with its frequencies, and is no Float64Array or Matrix of them",
  );
}

export function standInsOf(nominal: Nominal<Placed>, recording: Recording): Placed {
  const { sweep } = nominal;
  const single = placed(nominal, [sweep.width - 1], 1);
  const standIn = <Value>(part: (of: Placed) => Value) => standingFor(part(sweep), part(single), recording) as Value;
  return {
    ...standIn(({ frequencyHz, ambientK, surveys, coherences }) => ({ frequencyHz, ambientK, surveys, coherences })),
    inputs: sweep.inputs.map((input, n) => ({ ...input, block: standIn(({ inputs }) => inputs[n].block) })),
    trials: recording.trials,
    width: 1,
  };
}
