// How a recipe names a source: `open.s1p`, `200 ohm`, `{ file: hot.s1p, enr: 8 dB, behind: [cable.s2p] }`, or a pair of these.
import { hotKelvin, InputError } from "@noisewave/rf";
import { z } from "zod";
import type { NetworkReading, Reading, TemperatureReading } from "../../kernel/contracts/reading.js";
import type { ImportContext, ReadingKind } from "../../kernel/contracts/reading-spec.js";
import { filePath, fileSource } from "../../kernel/readings/sources.js";
import { decibels, quantity, temperature } from "../../kernel/recipes/quantities.js";
import { loadNetwork, type NetworkFile, networkFileOptions, readNetworkFile } from "./network-file.js";
import { hotTemperature } from "./temperature.js";

/** A network with its name in the recipe. Parts of one name were measured once, and share their errors. */
export type NamedNetwork = NetworkReading & { name: string };

export interface StoredPath {
  /** Its S-parameters, or its resistance in ohms. */
  termination: NamedNetwork | number;
  temperatureK?: number;
  /** Of a noise source that is on: its hot temperature in kelvin, or a table of that. */
  hot?: number | TemperatureReading;
  behind: NamedNetwork[];
}

export interface SourceReading extends Reading {
  kind: "source";
  /** One path for all of the device's inputs, or one each in the order (+, −). */
  paths: StoredPath[];
}

export const enrTable = (hotTemperature("") as { leaf: unknown }).leaf as Required<
  ReadingKind<Float64Array, TemperatureReading>
>;

const resistance = quantity(
  "a resistance",
  "200 ohm",
  { ohm: 1, ohms: 1, Ω: 1, kohm: 1e3, kΩ: 1e3 },
  (ohms) => ohms >= 0,
);
const section = fileSource({ ...networkFileOptions, temperature: temperature.optional() });
const surroundings = {
  temperature: temperature.optional(),
  enr: z.union([decibels, enrTable.file.schema]).optional(),
  behind: z.union([z.array(section), section.transform((one) => [one])]).optional(),
};
const measured = z.strictObject({
  file: filePath,
  encoding: z.string().optional(),
  ...networkFileOptions,
  ...surroundings,
});
const ideal = z.strictObject({ resistance, ...surroundings });
type PathSource = z.output<typeof measured | typeof ideal>;

/** A number, with at most a word after it. A file's name has an extension. */
const QUANTITY = /^[+-]?\d+(\.\d+)?(e[+-]?\d+)?\s*\p{L}*$/iu;

const shorthand = z.union([z.string(), z.number()]).transform((value, context): PathSource => {
  const isResistance = typeof value === "number" || QUANTITY.test(value.trim());
  const parsed = isResistance ? ideal.safeParse({ resistance: value }) : measured.safeParse({ file: value });
  if (parsed.success) return parsed.data;
  context.issues.push({ code: "custom", message: parsed.error.issues[0].message, input: value });
  return z.NEVER;
});
const path = z.union([shorthand, measured, ideal]);

export const sourceSchema = z.union([
  shorthand,
  measured,
  ideal,
  z.array(path).min(1).max(2, "is one source, or a pair in the order (+, −)"),
]);

/** How many ports the recipe takes from a file. */
async function portsTaken(source: NetworkFile, context: ImportContext) {
  const { file, ports } = source;
  if (ports) return Object.values(ports).flat().length;
  const inName = /\.s(\d+)p$/i.exec(file);
  if (inName) return Number(inName[1]);
  return (await readNetworkFile(source, context, { passive: true })).s.rows;
}

async function loadTermination(source: NetworkFile, most: number, context: ImportContext): Promise<NamedNetwork> {
  const input = most === 1 ? 1 : Math.min(await portsTaken(source, context), most);
  const network = await loadNetwork(source, { input }, context);
  return { ...network, noise: undefined, name: `${source.file} ${network.filePorts}` };
}

async function loadSection(source: z.output<typeof section>, lines: number, context: ImportContext) {
  const paths = lines === 2 && (await portsTaken(source, context)) === 4 ? 2 : 1;
  const network = await loadNetwork(source, { input: paths, output: paths }, context);
  return { ...network, noise: undefined, temperatureK: source.temperature, name: source.file };
}

async function loadPath(source: PathSource, mostPorts: number, context: ImportContext): Promise<StoredPath> {
  const { temperature: temperatureK, enr } = source;
  if (temperatureK !== undefined && enr !== undefined) {
    throw new InputError("A source has `temperature` or, if it is a noise source that is on, `enr`. Give only one.");
  }
  const termination = "file" in source ? await loadTermination(source, mostPorts, context) : source.resistance;
  const lines = typeof termination === "number" ? mostPorts : termination.s.rows;
  const behind: NamedNetwork[] = [];
  for (const one of source.behind ?? []) behind.push(await loadSection(one, lines, context));
  if (enr === undefined) return { termination, temperatureK, behind };
  return {
    termination,
    behind,
    hot: typeof enr === "number" ? hotKelvin(enr) : await enrTable.file.load(enr, context),
  };
}

export async function loadSource(
  source: z.output<typeof sourceSchema>,
  mostInputs: 1 | 2,
  context: ImportContext,
): Promise<SourceReading> {
  const given = [source].flat();
  if (given.length > mostInputs) throw new InputError("This method has one input, so a source cannot be a pair.");
  const paths: StoredPath[] = [];
  for (const one of given) paths.push(await loadPath(one, given.length === 2 ? 1 : mostInputs, context));
  return { kind: "source", paths };
}
