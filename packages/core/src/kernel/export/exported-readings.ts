// A run's raw readings as a folder of files, with a recipe that gives the same result again.
import { createHash } from "node:crypto";
import { posix } from "node:path";
import { InputError, isInputError } from "@noisewave/rf";
import { z } from "zod";
import type { Json } from "../contracts/json.js";
import type { Origin, StoredReading } from "../contracts/reading.js";
import type { RunBundle } from "../contracts/store.js";
import { messageOf } from "../errors.js";
import { ReadingSet } from "../readings/reading-set.js";
import { leafAt, rootOf } from "../readings/tree.js";
import { type FileReader, readRelative } from "../recipes/files.js";
import { temperature } from "../recipes/quantities.js";
import type { Recipe } from "../recipes/recipe.js";
import { YamlFile } from "../recipes/yaml-file.js";
import { reviseDocument } from "../runs/revise.js";
import { readReading, writeReading } from "./reading-file.js";
import { stampOf } from "./stamp.js";

const LIST = "readings.json";

const origin = z.looseObject({
  source: z.enum(["file", "bench", "derived"]),
  run: z.string(),
  takenAt: z.string(),
  ambientK: z.number(),
});

const list = z.object({
  format: z.literal(1),
  run: z.string(),
  /** The recipe's, if it stated one. */
  ambientK: z.number().optional(),
  readings: z.array(
    z.object({
      name: z.string(),
      file: z.string().optional(),
      sha256: z.string().optional(),
      reading: z.looseObject({ kind: z.string() }),
      origin,
    }),
  ),
});

/** Whatever line ends a version control system has given the file. */
const digestOf = (contents: string | Uint8Array): string =>
  createHash("sha256").update(Buffer.from(contents).toString("latin1").replaceAll("\r", ""), "latin1").digest("hex");

/** By file name. A reading that was taken a frequency at a time is one file. */
export function exportReadings({ run, readings }: RunBundle): Record<string, string> {
  const files: Record<string, string> = {};
  const set = new ReadingSet(readings);
  const entries = set.names.map((name) => {
    const { reading, origin } = set.get(name) as StoredReading;
    const { rest, file } = writeReading(reading);
    if (!file) return { name, reading: rest, origin };
    const path = `${name.replace(/[^\w.-]/g, "_")}.${file.extension}`;
    files[path] = stampOf(run, file.extension === "csv" ? "#" : "!") + file.text;
    return { name, file: path, sha256: digestOf(files[path]), reading: rest, origin };
  });
  // Analysing it again makes no new unit of a lot.
  const { lot: _, family: __, ...tags } = run.tags;
  const changes = { data: null, reuse: null, readings: LIST, tags: Object.keys(tags).length > 0 ? tags : null };
  const ambientK = temperature.safeParse(new YamlFile(run.recipe).value.ambient).data;
  const { id, simulated } = run;
  return {
    ...files,
    [LIST]: `${JSON.stringify({ format: 1, run: id, serial: tags.serial, simulated, ambientK, readings: entries }, null, 1)}\n`,
    "recipe.yaml": stampOf(run, "#") + reviseDocument(run.recipe, changes).text,
  };
}

async function load(path: string, recipe: Recipe, read: FileReader): Promise<StoredReading[]> {
  const readFile = (name: string) => readRelative(read, recipe.file.document.directory, name);
  const text = new TextDecoder().decode(await readFile(path));
  const exported = await Promise.resolve()
    .then(() => list.parse(JSON.parse(text)))
    .catch((error) => {
      const cause =
        error instanceof z.ZodError
          ? `${error.issues[0].path.join(".")}: ${error.issues[0].message}`
          : messageOf(error);
      throw new InputError(`${path} is not a list of readings as \`--out\` writes it (${cause}).`);
    });
  const named = new Set(recipe.data.map(({ name }) => rootOf(name)));
  const wanted = exported.readings.filter(
    ({ name }) => !named.has(rootOf(name)) && leafAt(recipe.method.readings, name),
  );
  const readings: StoredReading[] = [];
  for (const { name, file, sha256, reading, origin } of wanted) {
    const filePath = file && posix.join(posix.dirname(path.replaceAll("\\", "/")), file);
    const contents = filePath ? { name: filePath, bytes: await readFile(filePath) } : undefined;
    const stored: Origin = { ...origin };
    // A corrected room temperature holds for the readings that were taken in that room.
    if (origin.ambientK === exported.ambientK) stored.ambientK = recipe.ambientK;
    if (contents && digestOf(contents.bytes) !== sha256) {
      const message = `${filePath} has been changed since it was exported from run ${exported.run}.`;
      stored.warnings = [...(stored.warnings ?? []), { code: "reading-edited", message }];
    }
    readings.push({ name, part: 0, reading: readReading(reading as Json, contents), origin: stored });
  }
  return readings;
}

/** What the recipe's `readings` lists, except what its `data` names. Each keeps its origin, so raw stays raw and simulated simulated. */
export async function importExported(recipe: Recipe, read: FileReader): Promise<StoredReading[]> {
  const { readings: path } = recipe.common;
  if (path === undefined) return [];
  return load(path, recipe, read).catch((error) => {
    throw isInputError(error) ? recipe.file.error(["readings"], error.message) : error;
  });
}
