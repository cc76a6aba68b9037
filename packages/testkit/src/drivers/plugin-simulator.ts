import assert from "node:assert/strict";
import type { Plugin } from "@noisewave/core";
import { startVirtualBench, type VirtualBench, type VirtualOptions } from "@noisewave/virtual-bench";
import type { Call, RigStarter } from "./rig.js";

export interface PluginSimulatorOptions {
  /** Uses of the driver whose answers are known. A call's `prepare` wires the bench. */
  calls(bench: VirtualBench): readonly Call[];
  /** The virtual bench's options. */
  bench?: Omit<VirtualOptions, "transport" | "connect">;
  /** Whether RF or a noise source is on. Needed for an instrument that has either. */
  sourcesOn?(bench: VirtualBench): boolean;
}

/** A rig from the plugin's own simulator for the driver, on a virtual bench that knows the plugin's parts. */
export function pluginSimulator(
  plugin: Plugin,
  { calls, bench: options, sourcesOn }: PluginSimulatorOptions,
): RigStarter {
  return async (driver) => {
    const { parts, simulators = [] } = plugin;
    const { name: role } =
      simulators.find(({ binding }) => binding.driver === driver.name) ??
      assert.fail(`${plugin.name} has no simulator whose binding names the driver ${driver.name}`);
    const bench = await startVirtualBench({ ...options, transport: "socket" }, { parts, simulators });
    const { driver: _, ...entry } = bench.instruments[role];
    return {
      options: entry,
      calls: calls(bench),
      sourcesOn: sourcesOn && (() => sourcesOn(bench)),
      sleep: (seconds, signal) => bench.sleep(seconds, signal),
      close: () => bench.close(),
    };
  };
}
