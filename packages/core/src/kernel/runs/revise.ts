import { isDeepStrictEqual } from "node:util";
import { InputError } from "@noisewave/rf";
import { parseDocument } from "yaml";
import type { StoredReading } from "../contracts/reading.js";
import type { Document, RunBundle } from "../contracts/store.js";
import { leafAt, within } from "../readings/tree.js";
import type { FileReader } from "../recipes/files.js";
import type { Recipe } from "../recipes/recipe.js";
import { importFiles } from "./import-files.js";

/** Values by key, as in `{ ambient: "298 K", "uncertainty.trials": 5000 }`. Null removes a key. */
export type RecipeChanges = Readonly<Record<string, unknown>>;

/** The recipe's text with the changes, and its comments kept. */
export function reviseDocument(document: Document, changes: RecipeChanges): Document {
  const parsed = parseDocument(document.text.replace(/^\uFEFF/, ""));
  for (const [key, value] of Object.entries(changes)) {
    const path = key.split(".");
    for (let depth = 1; depth < path.length; depth++) {
      const parent = parsed.getIn(path.slice(0, depth));
      if (parent !== undefined && typeof parent !== "object") parsed.deleteIn(path.slice(0, depth));
    }
    if (value !== null) parsed.setIn(path, parsed.createNode(value));
    else if (parsed.hasIn(path)) parsed.deleteIn(path);
  }
  return { ...document, text: parsed.toString() };
}

const READING_FILES = ["files", "ports", "noiseBandwidth", "ifBandwidth", "detectorTime"] as const;
const MEASURING = ["ifBandwidth", "detectorTime"] as const;

/**
 * The parent's readings as the revised recipe sees them. Files are read again only where the recipe now reads them
 * otherwise, and one that has changed since is refused.
 */
export async function reviseReadings(
  parent: RunBundle,
  before: Recipe,
  after: Recipe,
  runId: string,
  read: FileReader,
): Promise<StoredReading[]> {
  const changed = (key: keyof Recipe["common"]) => !isDeepStrictEqual(before.common[key], after.common[key]);
  const sourceOf = ({ data }: Recipe, name: string) => {
    const entry = data.find((each) => each.name === name);
    return entry && ("run" in entry ? entry.run : entry.source);
  };
  const differs = (name: string) => !isDeepStrictEqual(sourceOf(before, name), sourceOf(after, name));
  const fixed = MEASURING.find(changed);
  if (fixed && parent.readings.some(({ origin }) => origin.source === "bench")) {
    throw after.file.error([fixed], "cannot change after the bench has measured: start a new run");
  }
  if (changed("ambient") && after.common.ambient === "measured")
    throw after.file.error(["ambient"], "cannot be measured afterwards: give the room's temperature");
  if (changed("reuse") || after.data.some((entry) => "run" in entry && differs(entry.name))) {
    throw new InputError(
      "A new analysis cannot take readings from other runs. Write a recipe whose `data` names them, as `run:ID`.",
    );
  }
  const imported = await importFiles(after, runId, read, (name) => READING_FILES.some(changed) || differs(name));
  for (const { name, origin } of imported) {
    const then = parent.readings.find((stored) => stored.name === name)?.origin.files ?? {};
    const altered = Object.keys(then).find((path) => (origin.files?.[path] ?? then[path]) !== then[path]);
    if (altered)
      throw new InputError(
        `${altered} has changed since run ${parent.run.id} read it. Start a new run to use it as it is now.`,
      );
  }
  const replaced = [...imported, ...before.data.filter(({ name }) => differs(name))].map(({ name }) => name);
  const kept = parent.readings.filter(({ name }) => !replaced.some((root) => within(name, root)));
  // A corrected room temperature holds for the readings that were taken in that room.
  const corrected = (stored: StoredReading) => ({ ...stored, origin: { ...stored.origin, ambientK: after.ambientK } });
  // The run that read the device's noise is not the parent, if that is itself a new analysis.
  const ofDevice = kept.filter(({ name }) => leafAt(before.method.readings, name)?.setsFrequencies);
  const sessions = [parent.run.id, ...ofDevice.map(({ origin }) => origin.run)];
  const inThatRoom = ({ origin }: StoredReading) =>
    before.common.ambient === "measured" ? sessions.includes(origin.run) : origin.ambientK === before.ambientK;
  return [
    ...kept.map((stored) => (changed("ambient") && inThatRoom(stored) ? corrected(stored) : stored)),
    ...imported,
  ];
}
