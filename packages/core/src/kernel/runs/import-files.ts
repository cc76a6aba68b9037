import { createHash } from "node:crypto";
import { InputError, isInputError, type Warning } from "@noisewave/rf";
import type { StoredReading } from "../contracts/reading.js";
import type { ImportContext } from "../contracts/reading-spec.js";
import { isStampedSimulated } from "../export/stamp.js";
import { type FileReader, readRelative } from "../recipes/files.js";
import type { Recipe } from "../recipes/recipe.js";
import { readTableFile } from "../recipes/workbook.js";

/** The shared `frequencyUnit` is for the files that name none: a spectrometer's MHz must not replace a VNA's Hz. */
function fileOptionsOf({ files = {} }: Recipe["common"]): ImportContext["fileOptions"] {
  const { encoding, decimal, frequencyUnit: defaultFrequencyUnit, reference, modes, rn, ...ofTraces } = files;
  const table = { encoding, decimal, defaultFrequencyUnit };
  return { table, traces: { ...table, ...ofTraces }, network: { ...table, reference, modes, rn } };
}

/** Reads the recipe's files into readings. `wanted` picks them by name. */
export async function importFiles(
  { data, file, common, ambientK }: Recipe,
  runId: string,
  read: FileReader,
  wanted: (name: string) => boolean = () => true,
): Promise<StoredReading[]> {
  const { ports, noiseBandwidth: noiseBandwidthHz, ifBandwidth = noiseBandwidthHz, detectorTime } = common;
  const samples = ifBandwidth && detectorTime && ifBandwidth * detectorTime;
  const imported: StoredReading[] = [];
  const stated = new Map<string, { value: string; path: string }>();
  function requireSame(what: string, value: string, path: string, remedy = ""): void {
    const first = stated.get(what) ?? { value, path };
    stated.set(what, first);
    if (first.value === value) return;
    throw new InputError(
      `${what} is ${value} in ${path}, but ${first.value} in ${first.path}. Take them with the same settings. ${remedy}`.trim(),
    );
  }
  for (const entry of data) {
    if ("run" in entry || !wanted(entry.name)) continue;
    const files: Record<string, string> = {};
    const warnings: Warning[] = [];
    let simulated = false;
    async function readBytes(path: string) {
      const bytes = await readRelative(read, file.document.directory, path);
      files[path] = createHash("sha256").update(bytes).digest("hex");
      simulated ||= isStampedSimulated(bytes);
      return bytes;
    }
    try {
      const reading = await entry.importer.load(entry.source, {
        readFile: (path, as) => (as === "table" ? readTableFile(path, readBytes) : readBytes(path)),
        fileOptions: fileOptionsOf(common),
        requireSame,
        warn: (warning) => warnings.push(warning),
        ports,
        noiseBandwidthHz,
        samples,
      });
      const origin = {
        source: "file",
        run: runId,
        takenAt: new Date().toISOString(),
        ambientK,
        files,
        warnings,
        simulated: simulated || undefined,
      } as const;
      imported.push({ name: entry.name, part: 0, reading, origin });
    } catch (error) {
      throw isInputError(error) ? file.error(entry.path, error.message) : error;
    }
  }
  return imported;
}
