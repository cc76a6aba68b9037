import { resolve } from "node:path";
import type { Plugin } from "../contracts/plugin.js";
import type { Document, Store } from "../contracts/store.js";
import { discoverPlugins, type PluginEntry, pluginEntry } from "../plugins/discover.js";
import { Scope } from "../plugins/scope.js";
import { type BenchFile, parseBenchFile } from "../recipes/bench-file.js";
import { type DocumentInput, documentOf, type FileReader, readFromDisk } from "../recipes/files.js";
import { threadCount } from "../uncertainty/thread-count.js";
import type { BenchSetting } from "./bench.js";
import { DEFAULT_STORE, openStore, stateDirectoryFor } from "./open-store.js";

export interface LabOptions {
  /** The folder that paths are relative to. Default: the working directory. */
  cwd?: string;
  /** A path, a URL, or a store that the caller opened and will close. Default: `.noisewave/runs.db`. */
  store?: string | Store;
  /** Plugin objects, paths of modules or packages, or names of installed packages. */
  plugins?: readonly (Plugin | string)[];
  /** Folders of projects whose dependencies are searched for plugins. Default: `cwd`. */
  projects?: readonly string[];
  /** Reads every recipe, bench file and data file. */
  readFile?: FileReader;
  /** The most that Monte Carlo trials may use. Default: `NOISEWAVE_THREADS`, or else one a core, up to 8. */
  threads?: number;
}

/** A lab's surroundings: its folder, its plugins, and its store, which is opened when first needed. */
export class Workspace {
  readonly cwd: string;
  readonly read: FileReader;
  readonly plugins: readonly PluginEntry[];
  readonly threads: number;
  readonly #location: string | Store;
  #store: Promise<Store> | undefined;

  constructor(
    {
      cwd = process.cwd(),
      store = DEFAULT_STORE,
      plugins = [],
      projects = [cwd],
      readFile = readFromDisk,
      threads,
    }: LabOptions,
    private readonly first: readonly Plugin[],
  ) {
    this.cwd = resolve(cwd);
    this.read = readFile;
    this.threads = threadCount(threads);
    this.#location = store;
    const entries = [...projects.flatMap(discoverPlugins), ...plugins.map((plugin) => pluginEntry(plugin, this.cwd))];
    // A later copy of a package takes the earlier one's place.
    this.plugins = [...new Map(entries.map((entry) => [entry.name, entry])).values()];
  }

  scope(): Scope {
    return new Scope(this.plugins, this.first);
  }

  store(): Promise<Store> {
    const location = this.#location;
    this.#store ??=
      typeof location === "string" ? openStore(location, this.cwd, this.scope()) : Promise.resolve(location);
    return this.#store.catch((error) => {
      this.#store = undefined;
      throw error;
    });
  }

  setting(scope: Scope): BenchSetting {
    const location = typeof this.#location === "string" ? this.#location : DEFAULT_STORE;
    return { scope, read: this.read, stateDirectory: stateDirectoryFor(location, this.cwd) };
  }

  recipe(input: DocumentInput): Promise<Document> {
    return documentOf(input, "the recipe", this.read, this.cwd);
  }

  /** A plain word is a bench provider's name, if there is one of that name. */
  async bench(input: DocumentInput, scope: Scope): Promise<BenchFile> {
    const named = typeof input === "string" && /^[\w-]+$/.test(input) && (await scope.find("benches", input));
    const document = named
      ? { name: `the ${input} bench`, directory: this.cwd, text: `${input}: {}\n` }
      : await documentOf(input, "the bench file", this.read, this.cwd);
    return parseBenchFile(document, scope);
  }

  async close(): Promise<void> {
    const opened = await this.#store?.catch(() => undefined);
    if (typeof this.#location === "string") await opened?.close();
    this.#store = undefined;
  }
}
