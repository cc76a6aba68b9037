import { isInputError, sweep, T0 } from "@noisewave/rf";
import { z } from "zod";
import type { Hook } from "../contracts/hook.js";
import type { Influence } from "../contracts/influence.js";
import type { Method } from "../contracts/method.js";
import type { Limit } from "../contracts/result.js";
import type { Services } from "../contracts/services.js";
import type { Document } from "../contracts/store.js";
import type { Scope } from "../plugins/scope.js";
import { type DataSource, parseData } from "./data-sources.js";
import { parseLimits } from "./limit-keys.js";
import { type CommonKeys, commonKeys, referencedRun, reservedKeys } from "./recipe-schema.js";
import { suggest } from "./suggest.js";
import { type UncertaintyOptions, uncertaintyOf } from "./uncertainty-keys.js";
import { YamlFile } from "./yaml-file.js";

/** A recipe, checked and in SI units, with what its plugins bring. */
export interface Recipe {
  file: YamlFile;
  method: Method;
  /** The name of the plugin that has the method. */
  plugin: string;
  /** All the modules that a worker must import to read this recipe, if it can. */
  modules?: readonly string[];
  /** The method's own keys. */
  options: Record<string, unknown>;
  common: CommonKeys;
  /** As stated. An analysis takes `ambientOf` its dataset. */
  ambientK: number;
  sweepHz?: Float64Array;
  tags: Record<string, string>;
  data: DataSource[];
  reuse?: string;
  uncertainty?: UncertaintyOptions;
  limits: Limit[];
  influences: readonly Influence[];
  hooks: readonly { hook: Hook; options: Record<string, unknown> }[];
  review: Services["review"];
}

function sweepOf({ sweep: given }: CommonKeys): Float64Array | undefined {
  if (Array.isArray(given)) return Float64Array.from(new Set(given)).sort();
  return given && sweep(given.start, given.stop, given.points, given.spacing);
}

function variantOf(method: Method, file: YamlFile): Method {
  try {
    return method.variant?.(file.value) ?? method;
  } catch (error) {
    throw isInputError(error) ? file.error([], error.message) : error;
  }
}

async function methodOf(file: YamlFile, scope: Scope): Promise<Method> {
  const name = file.value.method;
  const method = typeof name === "string" ? await scope.find("methods", name) : undefined;
  if (method) return variantOf(method, file);
  const known = await scope.names("methods");
  if (typeof name === "string")
    throw file.error(["method"], `there is no method "${name}". ${scope.whyMissing() ?? suggest(name, known)}`);
  const misspelt = Object.keys(file.value).find(
    (key) => suggest(key, ["method"]).startsWith("Did") && key !== "method",
  );
  if (misspelt) throw file.error([misspelt], 'is not a known key. Did you mean "method"?');
  throw file.error(["method"], `is missing: choose from ${known.join(", ")}`);
}

function refuseReservedOptions({ name, options }: Method): void {
  const taken = Object.keys(options).find((key) => key in reservedKeys || key === "data");
  if (taken)
    throw new Error(
      `The method ${name} has an option "${taken}", which is a key of every recipe. Its author must rename it.`,
    );
}

/** A reading beside `data`, or an option inside it, is spelt right, so the nearest known key would mislead. */
function refuseMisplacedKeys(file: YamlFile, topKeys: z.ZodRawShape, { readings }: Method): void {
  const onlyIn = (keys: object, others: object) => (key: string) =>
    Object.hasOwn(keys, key) && !Object.hasOwn(others, key);
  const reading = Object.keys(file.value).find(onlyIn(readings, topKeys));
  if (reading) throw file.error([reading], "is a reading: put it under `data`.");
  const option = Object.keys(file.value.data ?? {}).find(onlyIn(topKeys, readings));
  if (option) throw file.error(["data", option], "is not a reading: put it beside `method`, outside `data`.");
}

const picked = (from: Record<string, unknown>, shape: z.ZodRawShape): Record<string, unknown> =>
  Object.fromEntries(Object.keys(shape).map((key) => [key, from[key]]));

export async function parseRecipe(document: Document, scope: Scope): Promise<Recipe> {
  const file = new YamlFile(document);
  const method = await methodOf(file, scope);
  refuseReservedOptions(method);
  const influences = await scope.listed("influences");
  const hooks = await scope.listed("hooks");
  scope.provide({ review: { warnings: () => [] } });

  const shape = commonKeys(method, { influences, hooks });
  const topKeys = { ...shape, ...method.options, data: z.unknown().optional() };
  refuseMisplacedKeys(file, topKeys, method);
  const parsed = file.parse(z.strictObject(topKeys), file.value);
  const common = picked(parsed, shape) as CommonKeys;
  if (common.ambient === undefined && method.usesAmbient !== false) {
    throw file.error(["ambient"], 'is missing: give the room\'s temperature, as in "296.5 K" or "23 °C"');
  }
  return {
    file,
    method,
    plugin: scope.ownerOf("methods", method.name),
    modules: scope.modulesOf([
      scope.ownerOf("methods", String(file.value.method)),
      ...influences.map(({ name }) => scope.ownerOf("influences", name)),
      ...hooks.map(({ name }) => scope.ownerOf("hooks", name)),
    ]),
    options: picked(parsed, method.options),
    common,
    ambientK: typeof common.ambient === "number" ? common.ambient : T0,
    sweepHz: sweepOf(common),
    tags: Object.fromEntries(
      Object.entries(common.tags).map(([key, tag]) => [key, file.typed(["tags", key]) ?? String(tag)]),
    ),
    data: parseData(file, method.readings),
    reuse: referencedRun(common.reuse),
    uncertainty: uncertaintyOf(common.uncertainty, influences),
    limits: [
      ...parseLimits(file, common.limits, method, typeof common.uncertainty === "object"),
      ...(method.limits ?? []),
    ],
    influences,
    hooks: hooks.map((hook) => ({ hook, options: picked(common, hook.options ?? {}) })),
    review: scope.service("review"),
  };
}
