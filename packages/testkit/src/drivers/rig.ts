import type { Driver, Instrument, JsonObject } from "@noisewave/core";

/** A use of the driver whose answer is known. */
export interface Call {
  name: string;
  /** Runs first and meets no fault: wiring, zeroing, calibrating. */
  prepare?(instrument: Instrument): Promise<void>;
  /** Gives numbers that depend on what the instrument did. It may be repeated. */
  run(instrument: Instrument): Promise<number | readonly number[]>;
  /** In SI units. */
  expected: number | readonly number[];
  /** An answer may be up to 1 + `tolerance` times too large or too small. Default: 1e-6. */
  tolerance?: number;
  /** The same for two answers of one instrument, if they agree better than `expected` is known. */
  scatter?: number;
}

/** A simulated instrument on a raw socket at 127.0.0.1, and what is known of it. */
export interface Rig {
  /** The driver's entry in a bench file, without `driver`. */
  options: JsonObject;
  /** The instruments that the driver reaches through `context.peer`, by role. */
  peers?: Readonly<Record<string, { driver: Driver; options: JsonObject }>>;
  /** Together they must use every capability of the driver. */
  calls: readonly Call[];
  /** Each spoils the next measurement, in a way that the instrument reports. */
  faults?: Readonly<Record<string, () => void>>;
  /** Whether RF or a noise source is on. Needed for an instrument that has either. */
  sourcesOn?(): boolean;
  /** Stands in for the driver's waiting. Default: no wait. */
  sleep?(seconds: number, signal: AbortSignal): Promise<void>;
  close(): Promise<void>;
}

/** Starts a new instrument each time, in the same state. */
export type RigStarter = (driver: Driver) => Promise<Rig>;
