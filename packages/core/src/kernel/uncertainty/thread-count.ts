import { availableParallelism } from "node:os";
import { InputError } from "@noisewave/rf";

/** Each thread holds a copy of the readings. */
const MOST_BY_DEFAULT = 8;

/** How many threads the trials may use: as given, else as the environment says, else one a core. */
export function threadCount(given?: number): number {
  const stated = given ?? (process.env.NOISEWAVE_THREADS || undefined);
  if (stated === undefined) return Math.min(availableParallelism(), MOST_BY_DEFAULT);
  const count = Number(stated);
  if (Number.isInteger(count) && count >= 1) return count;
  const name = given === undefined ? "NOISEWAVE_THREADS" : "The count of threads";
  throw new InputError(`${name} is ${stated}. Give a whole number from 1, or leave it out to use every core.`);
}
