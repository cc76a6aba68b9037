import type { DependencyContainer } from "tsyringe";
import type { BenchProvider } from "./bench.js";
import type { Driver } from "./instrument.js";
import type { StoreProvider } from "./store.js";

/** The default export of a plugin package. */
export interface Plugin {
  /** The package's name. */
  name: string;
  instruments?: readonly Driver[];
  stores?: readonly StoreProvider[];
  benches?: readonly BenchProvider[];
  /** Runs after the lists above are registered, once for each run's child container. Use `TOKENS`. */
  register?(container: DependencyContainer): void;
}

export const definePlugin = (plugin: Plugin): Plugin => plugin;
