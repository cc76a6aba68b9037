// A store never overwrites a reading. So a second take is stored as `NAME#2`, and the run's record lists what is replaced.
import type { StoredReading } from "../contracts/reading.js";
import type { RunBundle, RunRecord } from "../contracts/store.js";

type Slot = Pick<StoredReading, "name" | "part">;

const currentTake = ({ replaced = [] }: RunRecord, { name, part }: Slot): number =>
  1 + replaced.filter((each) => each.name === name && each.part === part).length;

/** The reading under the name that the store keeps it by. */
export function asStored(run: RunRecord, reading: StoredReading): StoredReading {
  const take = currentTake(run, reading);
  return take === 1 ? reading : { ...reading, name: `${reading.name}#${take}` };
}

/** Sorts what a store gave into the readings that count and those that are replaced, each under its own name. */
export function sortTakes(bundle: RunBundle): RunBundle {
  if (!bundle.run.replaced) return bundle;
  const readings: StoredReading[] = [];
  const replaced: StoredReading[] = [];
  for (const stored of bundle.readings) {
    const [name, take = 1] = stored.name.split("#");
    const reading = { ...stored, name };
    (Number(take) === currentTake(bundle.run, reading) ? readings : replaced).push(reading);
  }
  return { ...bundle, readings, replaced };
}
