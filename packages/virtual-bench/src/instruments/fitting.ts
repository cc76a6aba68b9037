import type { JsonObject, PartSimulation } from "@noisewave/core";
import type { Options } from "../options.js";
import type { ScpiDevice } from "../scpi/device.js";
import type { Listener } from "../servers/listen.js";
import type { VirtualState } from "../state.js";

/** What fills one role of the rack. */
export interface Fitting {
  /** Served on every transport. Left out, it is reached through another instrument. */
  device?: ScpiDevice;
  /** What a lab would write in its bench file, without the address. Its accuracies are the driver's defaults. */
  binding: { driver: string } & JsonObject;
  /** In place of `device`: a protocol of its own, and the driver's options for the `HOST:PORT` that it gets. */
  server?: { start(): Promise<Listener>; optionsAt(address: string): JsonObject };
  /** What it adds to the bench's `state()`. */
  state?(): Partial<VirtualState>;
  /** The parts that follow its state, by name. Call `world.changed()` when that state changes. */
  parts?: Readonly<Record<string, PartSimulation>>;
}

/** The options, with the defaults that depend on the sweep. */
export type RackOptions = Options & { kitLine: number };
