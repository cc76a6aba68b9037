import type { z } from "zod";
import type { JsonObject } from "./json.js";
import type { PartDefinition, Simulator } from "./simulation.js";
import type { Wiring } from "./wiring.js";

/** Roles (`vna`, `powerSensor`, `analyzer`, `noiseSource`, `tuner` and so on, or a plugin's own), each with its driver's options. */
export type Bindings = Readonly<Record<string, { driver: string } & JsonObject>>;

export interface BenchContext {
  /** What the run is about to do, for choosing defaults. */
  frequencyHz: readonly number[];
  ambientK: number;
  /** The run's, such as `serial`. */
  tags?: Readonly<Record<string, string>>;
  /** A folder, perhaps not yet made, for what real instruments keep across a power cycle. */
  stateDirectory: string;
  /** Reads a file that the bench file names, relative to that file. */
  readFile(path: string): Promise<Uint8Array>;
  /** Of all the plugins, for a bench that simulates. */
  parts?: readonly PartDefinition[];
  simulators?: readonly Simulator[];
}

/** A bench that brings its own instruments and rewires itself. */
export interface ProvidedBench {
  instruments: Bindings;
  /** Of `instruments`: roles that stay unbound, without an error, when no plugin has their driver. */
  optionalRoles?: readonly string[];
  /** True when its readings are not of real hardware. Every result then says so. */
  simulated: boolean;
  /** True when other runs can reach the same instruments, which must then be locked. */
  shared?: boolean;
  /** Called before the first step, for each wiring of the plan. An `InputError` if the bench cannot be wired so. */
  checkWiring?(wiring: Wiring): void | Promise<void>;
  rewire(wiring: Wiring, signal: AbortSignal): Promise<void>;
  /** Instrument time so far. */
  seconds(): number | Promise<number>;
  /** Stands in for a driver's waiting. */
  sleep(seconds: number, signal: AbortSignal): Promise<void>;
  close(): Promise<void>;
}

/** Chosen by `--bench NAME`, or by a bench file whose key `NAME` holds its options. */
export interface BenchProvider<Options = unknown> {
  name: string;
  about: string;
  options: z.ZodType<Options>;
  /** What a lab would write under `data` in this bench's file. Pure. */
  data?(options: Options): JsonObject;
  start(options: Options, context: BenchContext): Promise<ProvidedBench>;
}

export const defineBench = <Options>(provider: BenchProvider<Options>): BenchProvider<Options> => provider;
