import { sweep, T0 } from "@noisewave/rf";
import { z } from "zod";
import type { Accuracy } from "../contracts/accuracy.js";
import type { Method } from "../contracts/method.js";
import type { Limit } from "../contracts/result.js";
import type { Document } from "../contracts/store.js";
import type { Scope } from "../plugins/scope.js";
import { type DataSource, parseData } from "./data-sources.js";
import { parseLimits } from "./limit-keys.js";
import { type CommonKeys, commonKeys, referencedRun } from "./recipe-schema.js";
import { suggest } from "./suggest.js";
import { YamlFile } from "./yaml-file.js";

export interface UncertaintyOptions {
  trials: number;
  seed: number;
  overrides: Partial<Accuracy>;
}

/** A recipe, checked and in SI units. */
export interface Recipe {
  file: YamlFile;
  method: Method;
  /** The method's own keys. */
  options: Record<string, unknown>;
  common: CommonKeys;
  ambientK: number;
  sweepHz?: Float64Array;
  tags: Record<string, string>;
  data: DataSource[];
  reuse?: string;
  uncertainty?: UncertaintyOptions;
  limits: Limit[];
}

function uncertaintyOf({ uncertainty: given }: CommonKeys): UncertaintyOptions | undefined {
  if (typeof given !== "object") return undefined;
  const sizes: Partial<Accuracy> = {
    radiometer: given.radiometer,
    sourcePowerDb: given.sourcePower,
    receiverPowerDb: given.receiverPower,
    noiseBandwidth: given.noiseBandwidth,
    reflection: given.reflection,
    transmissionDb: given.transmission,
    transmissionDeg: given.transmissionPhase,
    traceNoise: given.traceNoise,
    ambientK: given.ambient,
    enrDb: given.enr,
    tunerRepeatability: given.tunerRepeatability,
    connectorDb: given.connectors,
  };
  const overrides = Object.fromEntries(Object.entries(sizes).filter(([, size]) => size !== undefined));
  return { trials: given.trials, seed: given.seed, overrides };
}

function sweepOf({ sweep: given }: CommonKeys): Float64Array | undefined {
  if (Array.isArray(given)) return Float64Array.from(new Set(given)).sort();
  return given && sweep(given.start, given.stop, given.points, given.spacing);
}

async function methodOf(file: YamlFile, scope: Scope): Promise<Method> {
  const name = file.value.method;
  const method = typeof name === "string" ? await scope.find("methods", name) : undefined;
  if (method) return method;
  const known = await scope.names("methods");
  if (typeof name === "string")
    throw file.error(["method"], `there is no method "${name}". ${scope.whyMissing() ?? suggest(name, known)}`);
  const misspelt = Object.keys(file.value).find(
    (key) => suggest(key, ["method"]).startsWith("Did") && key !== "method",
  );
  if (misspelt) throw file.error([misspelt], 'is not a known key. Did you mean "method"?');
  throw file.error(["method"], `is missing: choose from ${known.join(", ")}`);
}

export async function parseRecipe(document: Document, scope: Scope): Promise<Recipe> {
  const file = new YamlFile(document);
  const method = await methodOf(file, scope);
  const taken = Object.keys(method.options).find((key) => key in commonKeys || key === "data");
  if (taken)
    throw new Error(
      `The method ${method.name} has an option "${taken}", which is a key of every recipe. Its author must rename it.`,
    );
  const parsed = file.parse(
    z.strictObject({ ...commonKeys, ...method.options, data: z.unknown().optional() }),
    file.value,
  );
  const common = parsed as CommonKeys;
  if (common.ambient === undefined && method.usesAmbient !== false) {
    throw file.error(["ambient"], 'is missing: give the room\'s temperature, as in "296.5 K" or "23 °C"');
  }
  return {
    file,
    method,
    options: Object.fromEntries(
      Object.keys(method.options).map((key) => [key, (parsed as Record<string, unknown>)[key]]),
    ),
    common,
    ambientK: common.ambient ?? T0,
    sweepHz: sweepOf(common),
    tags: Object.fromEntries(
      Object.entries(common.tags).map(([key, tag]) => [key, file.typed(["tags", key]) ?? String(tag)]),
    ),
    data: parseData(file, method.readings),
    reuse: referencedRun(common.reuse),
    uncertainty: uncertaintyOf(common),
    limits: parseLimits(file, common.limits, method, typeof common.uncertainty === "object"),
  };
}
