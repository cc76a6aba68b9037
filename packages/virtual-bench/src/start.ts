import { readFile } from "node:fs/promises";
import type { BenchContext, ProvidedBench, Wiring } from "@noisewave/core";
import { InputError } from "@noisewave/rf";
import type { z } from "zod";
import { OPTIONAL_ROLES, withTimeout } from "./bindings.js";
import { faultOptions } from "./faults.js";
import { SensorHead } from "./instruments/sensor-head.js";
import { type Options, parsed, type VirtualOptions, virtualOptions } from "./options.js";
import { type BenchAddress, Rack, type RackContext } from "./rack.js";
import type { VirtualState } from "./state.js";

/** A bench in this process, with a view behind the instruments for tests. */
export interface VirtualBench extends ProvidedBench {
  addresses: readonly BenchAddress[];
  rewire(wiring: Wiring, signal?: AbortSignal): Promise<void>;
  sleep(seconds: number, signal?: AbortSignal): Promise<void>;
  seconds(): number;
  state(): VirtualState;
  /** Adds a fault, as a bench file writes it. Its measurements are counted from now. */
  inject(fault: z.input<typeof faultOptions>): void;
  clearFaults(): void;
  /** Frees a wedged tuner, which must then be homed again. */
  powerCycleTuner(): void;
}

export const withDefaults = (context: Partial<BenchContext>): RackContext => ({
  parts: context.parts,
  simulators: context.simulators,
  frequencyHz: context.frequencyHz ?? [],
  ambientK: context.ambientK ?? 296.5,
  stateDirectory: context.stateDirectory,
  readFile: (path) => context.readFile?.(path) ?? readFile(path),
});

export function ownOptions(written: unknown): Options {
  const options = parsed(virtualOptions, written);
  if (options.connect) throw new InputError("virtual.connect names a bench that runs already: remove it to start one.");
  return options;
}

export async function startOwn(options: Options, context: RackContext): Promise<VirtualBench> {
  const rack = await Rack.start(options, context, [options.transport]);
  const { world, clock, faults } = rack.lab;
  const vna = rack.fittings.get("vna")?.device;
  const ofPlugins = context.simulators?.map(({ name }) => name) ?? [];
  return {
    instruments: withTimeout(rack.bindings(options.transport), options.timeout, ofPlugins),
    optionalRoles: OPTIONAL_ROLES,
    simulated: true,
    addresses: rack.addresses,
    checkWiring: (wiring) => world.check(wiring, context.frequencyHz),
    rewire: (wiring, signal) => rack.rewire(wiring, signal),
    seconds: () => clock.seconds,
    sleep: (seconds, signal) => clock.sleep(seconds, signal),
    close: () => rack.close(),
    state: () => ({
      rfOn: vna !== undefined && "rfOn" in vna && vna.rfOn === true,
      noiseSourceOn: world.noiseSourceOn,
      sensorZeroed: new SensorHead(rack.lab).zeroed,
      wiring: world.wiring,
      tuner: rack.tunerPorts.map(({ connected, wedged }) => ({ connected, wedged })),
      struck: [...faults.struck],
      ...Object.assign({}, ...[...rack.fittings.values()].map((fitting) => fitting.state?.())),
    }),
    inject: (fault) => faults.add(parsed(faultOptions, fault)),
    clearFaults: () => faults.clear(),
    powerCycleTuner: () => rack.powerCycleTuner(),
  };
}

/** Starts a bench on free loopback ports. With no `stateDirectory` in the context, nothing outlives it. */
export async function startVirtualBench(
  options: VirtualOptions = {},
  context: Partial<BenchContext> = {},
): Promise<VirtualBench> {
  return startOwn(ownOptions(options), withDefaults(context));
}
