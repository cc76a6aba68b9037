import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import type { Driver, Instrument, JsonObject } from "@noisewave/core";
import { startVirtualBench, type VirtualBench, type VirtualOptions } from "@noisewave/virtual-bench";
import { BUILT_INS } from "../built-ins.js";
import type { RigStarter } from "./rig.js";
import { KNOWN_AMPLIFIER, VIRTUAL_CALLS } from "./virtual-calls.js";

/** The faults that each instrument reports. */
const FAULTS = {
  vna: ["instrument-error", "overload", "missing-value"],
  powerSensor: ["instrument-error", "missing-value"],
  analyzer: ["instrument-error", "overload", "missing-value"],
  tuner: ["instrument-error"],
  switch: ["stuck-switch"],
  supply: ["instrument-error", "missing-value"],
  thermometer: ["instrument-error", "missing-value"],
  noiseSource: ["instrument-error"],
} as const;

const SOURCES: Partial<Record<keyof typeof FAULTS, (state: ReturnType<VirtualBench["state"]>) => boolean>> = {
  vna: ({ rfOn }) => rfOn,
  analyzer: ({ noiseSourceOn }) => noiseSourceOn,
  noiseSource: ({ noiseSourceOn }) => noiseSourceOn,
  supply: ({ supply = [] }) => supply.some(({ on }) => on),
};

export interface VirtualInstrumentOptions {
  /** Which models the bench simulates. */
  bench?: Pick<VirtualOptions, "vna" | "sensor" | "tuner" | "analyzer" | "supply" | "noiseSource" | "thermometer">;
  /** Gives the driver's options from those of the built-in driver. Default: the same. */
  options?(builtIn: JsonObject): JsonObject;
}

function builtIn({ instruments }: VirtualBench, role: string): { driver: Driver; options: JsonObject } {
  const { driver: name, ...options } = instruments[role];
  const driver = BUILT_INS.flatMap((plugin) => plugin.instruments ?? []).find((each) => each.name === name);
  return { driver: driver ?? assert.fail(`There is no driver ${name}`), options };
}

/** A rig from one of the virtual bench's instruments, with a known answer for each built-in capability. */
export function virtualInstrument(
  role: keyof typeof FAULTS,
  { bench: models, options = (same) => same }: VirtualInstrumentOptions = {},
): RigStarter {
  return async ({ capabilities }) => {
    const bench = await startVirtualBench(
      { ...models, dut: { s: "known.s2p" } },
      { readFile: async () => Buffer.from(KNOWN_AMPLIFIER) },
    );
    const [peer, over] = [builtIn(bench, "vna"), new AbortController()];
    let connected: Promise<Instrument> | undefined;
    const vna = () => {
      connected ??= peer.driver.connect(peer.driver.options.parse(peer.options), {
        role: "vna",
        signal: over.signal,
        trace() {},
        sleep: (seconds) => bench.sleep(seconds),
        peer: () => assert.fail("The VNA has no peer"),
        readFile,
      });
      return connected;
    };
    const { supply } = bench.instruments.noiseSource ?? {};
    const instrument = role === "noiseSource" ? "supply" : role;
    const isOn = SOURCES[role];
    // A supply's safe state is for the channels that its entry gives it.
    const own = { ...builtIn(bench, role).options, ...(role === "supply" && { channels: [1] }) };
    return {
      options: options(own),
      peers: { vna: peer, ...(typeof supply === "string" && { [supply]: builtIn(bench, supply) }) },
      calls: capabilities.flatMap((name) => VIRTUAL_CALLS[name]?.({ bench, role, vna }) ?? []),
      faults: Object.fromEntries(FAULTS[role].map((kind) => [kind, () => bench.inject({ kind, instrument })])),
      sourcesOn: isOn && (() => isOn(bench.state())),
      sleep: (seconds, signal) => bench.sleep(seconds, signal),
      close() {
        over.abort();
        return bench.close();
      },
    };
  };
}
