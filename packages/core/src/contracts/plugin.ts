import type { DependencyContainer } from "tsyringe";
import type { BenchProvider } from "./bench.js";
import type { Driver } from "./instrument.js";
import type { Method } from "./method.js";
import type { Operation } from "./operation.js";
import type { StoreProvider } from "./store.js";

/** The default export of a plugin package. */
export interface Plugin {
  /** The package's name. */
  name: string;
  methods?: readonly Method[];
  operations?: readonly Operation[];
  instruments?: readonly Driver[];
  stores?: readonly StoreProvider[];
  benches?: readonly BenchProvider[];
  /** Registers more, under `TOKENS`, after the lists above. It is called for several containers, so it must only register. */
  register?(container: DependencyContainer): void;
}

export const definePlugin = (plugin: Plugin): Plugin => plugin;
