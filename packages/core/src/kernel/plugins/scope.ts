import "reflect-metadata";
import type { Warning } from "@noisewave/rf";
import { container, type DependencyContainer } from "tsyringe";
import type { Plugin } from "../contracts/plugin.js";
import { SERVICES, type Services, wrappersOf } from "../contracts/services.js";
import { messageOf } from "../errors.js";
import { CORE_VERSION, type PluginEntry } from "./discover.js";
import { type ContributionKind, type Contributions, KINDS, TOKENS } from "./tokens.js";

const registered = <Kind extends ContributionKind>(from: DependencyContainer, kind: Kind): Contributions[Kind][] =>
  from.isRegistered(TOKENS[kind]) ? from.resolveAll(TOKENS[kind]) : [];

function register(plugin: Plugin, into: DependencyContainer): void {
  if (typeof plugin?.name !== "string")
    throw new Error("its default export is not a plugin: export `definePlugin({ name, … })`");
  for (const kind of KINDS) for (const item of plugin[kind] ?? []) into.register(TOKENS[kind], { useValue: item });
  plugin.register?.(into);
}

async function checkCore({ coreRange }: PluginEntry): Promise<void> {
  if (!coreRange || /^(workspace|file|link):/.test(coreRange) || coreRange === `^${CORE_VERSION}`) return;
  const { default: semver } = await import("semver");
  if (!semver.validRange(coreRange) || semver.satisfies(CORE_VERSION, coreRange)) return;
  throw new Error(
    `it wants @noisewave/core ${coreRange}, but this is ${CORE_VERSION}: install a version of it that fits`,
  );
}

/** A plugin that is registered at once. With the `url` of the module whose default export it is, a worker can import it. */
export type FirstPlugin = Plugin & { url?: string };

/**
 * One run's child container. Plugins are imported and registered when something that they provide is first asked for.
 * One that fails, or takes a name that an earlier one has, is left out whole, with a warning.
 */
export class Scope {
  readonly container = container.createChildContainer();
  readonly problems: Warning[] = [];
  readonly versions: Record<string, string> = { "@noisewave/core": CORE_VERSION };
  readonly #owners = new Map<string, string>();
  /** By owner, in the order of registration. */
  readonly #urls = new Map<string, string | undefined>();
  readonly #loading = new Map<PluginEntry, Promise<void>>();
  readonly #entries: PluginEntry[];
  readonly #provided = new Set<keyof Services>();

  /** The plugins in `first` are registered at once, and have the first claim to names. */
  constructor(entries: readonly PluginEntry[], first: readonly FirstPlugin[] = []) {
    for (const plugin of first) this.#register(plugin.name, plugin, plugin.url);
    this.#entries = entries.filter((entry) => {
      try {
        this.#claim(entry.name, (kind) => entry.provides?.[kind] ?? []);
        return true;
      } catch (error) {
        this.#leaveOut(entry, error);
        return false;
      }
    });
  }

  async find<Kind extends ContributionKind>(kind: Kind, name: string): Promise<Contributions[Kind] | undefined> {
    const look = () => registered(this.container, kind).find((item) => item.name === name);
    await this.#load(({ provides }) => !provides || provides[kind]?.includes(name));
    return look() ?? (await this.all(kind)).find((item) => item.name === name);
  }

  async all<Kind extends ContributionKind>(kind: Kind): Promise<Contributions[Kind][]> {
    await this.#load(() => true);
    return registered(this.container, kind);
  }

  /** As `all`, without importing the plugins whose package.json lists none of that kind. */
  async listed<Kind extends ContributionKind>(kind: Kind): Promise<Contributions[Kind][]> {
    await this.#load(({ provides }) => !provides || (provides[kind]?.length ?? 0) > 0);
    return registered(this.container, kind);
  }

  /** Of the plugins that are in by now. */
  registered<Kind extends ContributionKind>(kind: Kind): Contributions[Kind][] {
    return registered(this.container, kind);
  }

  /** The name of the plugin that brought it. */
  ownerOf(kind: ContributionKind, name: string): string {
    return this.#owners.get(`${kind}: ${name}`) ?? "unknown";
  }

  /** The URLs of these plugins' modules, in the order of registration. Undefined if one was given as an object. */
  modulesOf(owners: readonly string[]): string[] | undefined {
    const urls = [...this.#urls].filter(([owner]) => owners.includes(owner)).map(([, url]) => url);
    return urls.every((url) => url !== undefined) ? urls : undefined;
  }

  /** Settles services: a plugin's replacement or else the kernel's own, inside the plugins' wrappers. */
  provide(own: Partial<Services>): void {
    const { container } = this;
    const names = (Object.keys(own) as (keyof Services)[]).filter((name) => !this.#provided.has(name));
    for (const name of names)
      if (!container.isRegistered(SERVICES[name])) container.registerInstance(SERVICES[name], own[name]);
    for (const name of names) {
      const token = wrappersOf(name);
      const wrappers = container.isRegistered(token) ? container.resolveAll<(inner: unknown) => unknown>(token) : [];
      const wrapped = wrappers.reduce<unknown>((inner, wrap) => wrap(inner), this.service(name));
      container.registerInstance(SERVICES[name], wrapped);
      this.#provided.add(name);
    }
  }

  service<Name extends keyof Services>(name: Name): Services[Name] {
    return this.container.resolve(SERVICES[name]);
  }

  async names(kind: ContributionKind): Promise<string[]> {
    return (await this.all(kind)).map((item) => item.name);
  }

  /** Why something may be missing, if a plugin was left out. */
  whyMissing(): string | undefined {
    return this.problems.length > 0 ? this.problems.map(({ message }) => message).join(" ") : undefined;
  }

  async #load(wanted: (entry: PluginEntry) => boolean | undefined): Promise<void> {
    for (const entry of this.#entries.filter(wanted)) {
      if (!this.#loading.has(entry))
        this.#loading.set(
          entry,
          this.#add(entry).catch((error) => this.#leaveOut(entry, error)),
        );
      await this.#loading.get(entry);
    }
  }

  async #add(entry: PluginEntry): Promise<void> {
    await checkCore(entry);
    const { plugin, url } = await entry.load();
    this.#register(entry.name, plugin, url);
    this.versions[entry.name] = entry.version ?? "unknown";
  }

  #register(owner: string, plugin: Plugin, url?: string): void {
    // A trial registration shows what it adds, and keeps a plugin that throws half-way out of the run's container.
    const trial = this.container.createChildContainer();
    register(plugin, trial);
    this.#claim(owner, (kind) => registered(trial, kind).map((item) => item.name));
    register(plugin, this.container);
    this.#urls.set(owner, url);
  }

  #claim(owner: string, names: (kind: ContributionKind) => readonly string[]): void {
    const keys = KINDS.flatMap((kind) => names(kind).map((name) => `${kind}: ${name}`));
    const taken = keys.find((key) => (this.#owners.get(key) ?? owner) !== owner);
    if (taken)
      throw new Error(
        `${this.#owners.get(taken)} already has that name among its ${taken}. Rename it, or remove one of the two`,
      );
    for (const key of keys) this.#owners.set(key, owner);
  }

  #leaveOut({ name }: PluginEntry, error: unknown): void {
    this.problems.push({
      code: "plugin-left-out",
      message: `The plugin ${name} is left out: ${messageOf(error).split("\n")[0]}.`,
    });
  }
}
