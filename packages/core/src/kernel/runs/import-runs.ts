import { isInputError } from "@noisewave/rf";
import type { StoredReading } from "../contracts/reading.js";
import type { RunBundle, Store } from "../contracts/store.js";
import { leafAt, rootOf, within } from "../readings/tree.js";
import type { Path } from "../recipes/issues.js";
import type { Recipe } from "../recipes/recipe.js";
import { findRun } from "./find-run.js";

/** The loads' noise is part of the device's output noise, so that holds for one temperature only. */
const SAME_ROOM_K = 0.5;

/** A run's readings, with those that its method derived in place of raw ones of the same name. */
function offeredBy({ run, readings, result }: RunBundle): StoredReading[] {
  const derived = Object.entries(result?.derived ?? {}).map(([name, reading]): StoredReading => {
    const base = readings.find((stored) => stored.name === name)?.origin ?? readings[0].origin;
    const { ambientK, instruments, takenAt } = base;
    return {
      name,
      part: 0,
      reading,
      origin: { source: "derived", run: run.id, takenAt, ambientK, instruments, simulated: run.simulated },
    };
  });
  return [...readings.filter(({ name }) => !derived.some((other) => other.name === name)), ...derived];
}

const identity = ({ origin }: StoredReading): string => `${origin.run} ${origin.takenAt}`;

/** The readings that `data` and `reuse` take from earlier runs, with those that they cannot be understood without. */
export async function importRuns(recipe: Recipe, store: () => Promise<Store>): Promise<StoredReading[]> {
  const { data, file, method, reuse } = recipe;
  const taken = new Map<string, StoredReading>();
  const namedInRecipe = (name: string) => data.some((entry) => rootOf(entry.name) === rootOf(name));

  async function take(
    reference: string,
    path: Path,
    wanted: (stored: StoredReading) => boolean,
    what: string,
  ): Promise<void> {
    const bundle = await findRun(await store(), reference).catch((error) => {
      throw isInputError(error) ? file.error(path, error.message) : error;
    });
    const offered = offeredBy(bundle).filter(({ name }) => leafAt(method.readings, name));
    const chosen = new Set(offered.filter(wanted));
    if (chosen.size === 0)
      throw file.error(
        path,
        `run ${bundle.run.id} has no ${what}. \`noisewave show ${bundle.run.id}\` lists its readings`,
      );
    const followed = new Set<string>();
    for (const stored of chosen) {
      for (const root of stored.origin.uses ?? []) {
        if (followed.has(root) || namedInRecipe(root)) continue;
        followed.add(root);
        for (const other of offered) if (within(other.name, root) && other.reading.kind !== "record") chosen.add(other);
      }
      const key = `${stored.name} ${stored.part}`;
      if (identity(taken.get(key) ?? stored) !== identity(stored)) {
        throw file.error(
          path,
          `run ${bundle.run.id} and run ${taken.get(key)?.origin.run} each bring their own ${stored.name}. Take the readings that share a calibration from one run`,
        );
      }
      const { ambientK, source } = stored.origin;
      if (
        source !== "derived" &&
        recipe.common.ambient !== "measured" &&
        leafAt(method.readings, stored.name)?.setsFrequencies &&
        Math.abs(ambientK - recipe.ambientK) > SAME_ROOM_K
      ) {
        throw file.error(
          path,
          `${stored.name} was taken at ${ambientK} K, but \`ambient\` is ${recipe.ambientK} K. State that temperature, or measure it again`,
        );
      }
      taken.set(key, stored);
    }
  }

  for (const entry of data) {
    if ("run" in entry)
      await take(entry.run, entry.path, ({ name }) => within(name, entry.name), `reading ${entry.name}`);
  }
  if (reuse) {
    const isCalibration = ({ name }: StoredReading) =>
      !!leafAt(method.readings, name)?.calibration && !namedInRecipe(name);
    await take(reuse, ["reuse"], isCalibration, "calibration that this method can use");
  }
  return [...taken.values()];
}
