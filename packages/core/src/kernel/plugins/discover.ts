import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError } from "@noisewave/rf";
import type { Plugin } from "../contracts/plugin.js";
import type { ContributionKind } from "./tokens.js";

/** A plugin that is known of, but not yet imported. */
export interface PluginEntry {
  name: string;
  version?: string;
  /** What its package.json lists under `noisewave`. Without that list it is imported by every run. */
  provides?: Partial<Record<ContributionKind, string[]>>;
  /** The versions of core that it accepts. */
  coreRange?: string;
  /** `url` names the module whose default export it is. A plugin that was given as an object has none. */
  load(): Promise<{ plugin: Plugin; url?: string }>;
}

interface Manifest {
  name?: string;
  version?: string;
  main?: string;
  exports?: unknown;
  keywords?: string[];
  noisewave?: PluginEntry["provides"];
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
}

const CORE = "@noisewave/core";

function manifestIn(directory: string): Manifest | undefined {
  try {
    return JSON.parse(readFileSync(join(directory, "package.json"), "utf8").replace(/^\uFEFF/, ""));
  } catch {
    return undefined;
  }
}

function findUp(start: string, path: string): string | undefined {
  for (let directory = start; ; directory = dirname(directory)) {
    if (existsSync(join(directory, path))) return directory;
    if (dirname(directory) === directory) return undefined;
  }
}

function installed(name: string, from: string): string | undefined {
  const base = findUp(from, join("node_modules", name, "package.json"));
  return base && realpathSync(join(base, "node_modules", name));
}

const importDefault = async (url: string) => ({ plugin: (await import(url)).default as Plugin, url });

function packageEntry(directory: string, manifest: Manifest): PluginEntry {
  const name = manifest.name ?? directory;
  return {
    name,
    version: manifest.version,
    provides: manifest.noisewave,
    coreRange: manifest.peerDependencies?.[CORE] ?? manifest.dependencies?.[CORE],
    async load() {
      if (!manifest.exports) return importDefault(pathToFileURL(join(directory, manifest.main ?? "index.js")).href);
      const { resolve: resolveFrom } = await import("import-meta-resolve");
      return importDefault(resolveFrom(name, pathToFileURL(join(directory, "package.json")).href));
    },
  };
}

/** The dependencies with the keyword `noisewave-plugin` of the project that `directory` lies in. */
export function discoverPlugins(directory: string): PluginEntry[] {
  const project = findUp(resolve(directory), "package.json");
  const manifest = project && manifestIn(project);
  if (!project || !manifest) return [];
  return Object.keys({ ...manifest.dependencies, ...manifest.devDependencies }).flatMap((name) => {
    const place = installed(name, project);
    const own = place && manifestIn(place);
    return place && own && Array.isArray(own.keywords) && own.keywords.includes("noisewave-plugin")
      ? [packageEntry(place, own)]
      : [];
  });
}

/** A plugin object, or what `--plugin` gives: a module's path, a package's folder or an installed package's name. */
export function pluginEntry(plugin: Plugin | string, cwd: string): PluginEntry {
  if (typeof plugin !== "string") return { name: plugin.name, load: async () => ({ plugin }) };
  const path = resolve(cwd, plugin);
  if (existsSync(path) && statSync(path).isFile())
    return { name: plugin, load: () => importDefault(pathToFileURL(path).href) };
  const directory = existsSync(join(path, "package.json")) ? path : installed(plugin, cwd);
  const manifest = directory && manifestIn(directory);
  if (!directory || !manifest)
    throw new InputError(
      `There is no plugin "${plugin}". Give a module's path, or install the package in this project.`,
    );
  return packageEntry(directory, manifest);
}

export const CORE_VERSION: string = JSON.parse(
  readFileSync(new URL("../../../package.json", import.meta.url), "utf8"),
).version;
