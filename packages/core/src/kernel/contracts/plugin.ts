import type { DependencyContainer } from "tsyringe";
import type { BenchProvider } from "./bench.js";
import type { Hook } from "./hook.js";
import type { Influence } from "./influence.js";
import type { Driver } from "./instrument.js";
import type { Method } from "./method.js";
import type { Operation } from "./operation.js";
import type { PartDefinition, Simulator } from "./simulation.js";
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
  influences?: readonly Influence[];
  hooks?: readonly Hook[];
  parts?: readonly PartDefinition[];
  simulators?: readonly Simulator[];
  /**
   * Registers more under `TOKENS`, after the lists above, or replaces or wraps one of `SERVICES`. It is called for several
   * containers, so it must only register. What it registers may keep the container, to resolve services during a run.
   */
  register?(container: DependencyContainer): void;
}

export const definePlugin = (plugin: Plugin): Plugin => plugin;
