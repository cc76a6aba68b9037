import { z } from "zod";
import type { BenchProvider, Bindings } from "../contracts/bench.js";
import type { Driver } from "../contracts/instrument.js";
import type { Document } from "../contracts/store.js";
import type { Scope } from "../plugins/scope.js";
import { suggest } from "./suggest.js";
import { YamlFile } from "./yaml-file.js";

export interface Binding {
  driver: Driver;
  options: unknown;
}

/** `instruments` binds roles to drivers. One other key may name a bench provider, whose roles those then override. */
export interface BenchFile {
  file: YamlFile;
  instruments: Map<string, Binding>;
  /** Readings that describe the bench, written as in a recipe. */
  data: Record<string, unknown>;
  provider?: { definition: BenchProvider; options: unknown };
}

const bindings = z.record(z.string(), z.looseObject({ driver: z.string() }));

const benchData = z
  .record(z.string(), z.unknown())
  .describe("Readings that describe the bench, for every recipe that does not give them");

export async function bind(
  file: YamlFile,
  entries: Bindings,
  scope: Scope,
  key = "instruments",
): Promise<Map<string, Binding>> {
  const bound = new Map<string, Binding>();
  for (const [role, { driver: name, ...options }] of Object.entries(entries)) {
    const driver = await scope.find("instruments", name);
    if (!driver) {
      const remedy = scope.whyMissing() ?? suggest(name, await scope.names("instruments"));
      throw file.error([key, role, "driver"], `there is no driver "${name}". ${remedy}`);
    }
    bound.set(role, { driver, options: file.parse(driver.options, options, [key, role]) });
  }
  return bound;
}

export async function parseBenchFile(document: Document, scope: Scope): Promise<BenchFile> {
  const file = new YamlFile(document);
  const { instruments = {}, data, $schema: _, ...others } = file.value;
  const bench: BenchFile = { file, instruments: new Map(), data: file.parse(benchData, data ?? {}, ["data"]) };
  for (const [name, options] of Object.entries(others)) {
    const definition = await scope.find("benches", name);
    if (!definition) {
      const known = ["instruments", "data", ...(await scope.names("benches"))];
      const isRole = typeof options === "object" && options !== null && "driver" in options;
      throw file.error(
        [name],
        `is not a known key. ${isRole ? "Put each role under `instruments:`." : suggest(name, known)}`,
      );
    }
    if (bench.provider) throw file.error([name], `cannot stand beside \`${bench.provider.definition.name}\`: keep one`);
    bench.provider = { definition, options: file.parse(definition.options, options ?? {}, [name]) };
  }
  bench.instruments = await bind(file, file.parse(bindings, instruments, ["instruments"]) as Bindings, scope);
  return bench;
}

/** A JSON Schema of bench files, for editors. */
export function benchJsonSchema(
  drivers: readonly Driver[],
  providers: readonly BenchProvider[],
): Record<string, unknown> {
  const plain = (schema: z.ZodType) => {
    const { $schema: _, ...rest } = z.toJSONSchema(schema, { io: "input", unrepresentable: "any" });
    return rest;
  };
  const entries = drivers.map(({ name, about, options }) => {
    const { properties, required = [], ...rest } = plain(options);
    return {
      ...rest,
      properties: { driver: { const: name, description: about }, ...properties },
      required: ["driver", ...required],
    };
  });
  return {
    $schema: "https://json-schema.org/draft/2020-12/schema",
    type: "object",
    properties: {
      $schema: { type: "string" },
      instruments: { type: "object", additionalProperties: { anyOf: entries } },
      data: plain(benchData),
      ...Object.fromEntries(providers.map(({ name, options }) => [name, plain(options)])),
    },
    additionalProperties: false,
  };
}
