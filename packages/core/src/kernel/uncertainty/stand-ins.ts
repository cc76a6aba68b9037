// What a recording's pass starts from: the readings and the surveys, in all the trials of one frequency that may be any.
import type { Recording } from "@noisewave/rf/internal/recording";
import type { Nominal } from "./nominal.js";
import { type Placed, placed } from "./placed.js";

type Members = Record<string, unknown>;

const isData = (value: unknown): value is Members =>
  Array.isArray(value) || (value instanceof Object && Object.getPrototypeOf(value) === Object.prototype);

function membersOf(keys: readonly string[], whole: object, single: object, recording: Recording): Members {
  const member = (key: string) => standingFor((whole as Members)[key], (single as Members)[key], recording);
  return Object.fromEntries(keys.map((key) => [key, member(key)]));
}

/** An array may have members besides its numbers, as a hot temperature has its reflections. */
function arrayStandIn(whole: Float64Array, single: Float64Array, recording: Recording): Float64Array {
  if (whole.length !== single.length * recording.frequencies) recording.giveUp("An array is not one of the points");
  const keys = Object.keys(single).slice(single.length);
  return Object.assign(recording.standFor(whole), membersOf(keys, whole, single, recording));
}

function dataStandIn(whole: Members, single: Members, recording: Recording): unknown {
  const keys = Object.keys(whole);
  if (`${keys}` !== `${Object.keys(single)}`) recording.giveUp("A list or an object varies with the frequencies");
  const isMatrix = whole.points === recording.frequencies && single.points === 1;
  const members = membersOf(
    keys.filter((key) => !isMatrix || key !== "points"),
    whole,
    single,
    recording,
  );
  if (Array.isArray(whole)) return Object.values(members);
  return isMatrix ? { ...members, points: recording.trials } : members;
}

/**
 * `whole` is a value for the whole sweep, and `single` the same for one frequency. An array that has as many numbers for
 * each frequency gets a stand-in. All else must be the same in both, or it would hold what a recording cannot follow.
 */
function standingFor(whole: unknown, single: unknown, recording: Recording): unknown {
  if (Object.is(whole, single)) return whole;
  if (whole instanceof Float64Array && single instanceof Float64Array) return arrayStandIn(whole, single, recording);
  if (isData(whole) && isData(single)) return dataStandIn(whole, single, recording);
  return recording.giveUp("A block holds something that varies with its frequencies, and is no Float64Array");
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
