import type { Wiring } from "@noisewave/core";
import type { StruckFault } from "./faults.js";

/** A view behind the instruments, for tests. */
export interface VirtualState {
  rfOn: boolean;
  noiseSourceOn: boolean;
  sensorZeroed: boolean;
  wiring: Wiring;
  /** One entry a controller. */
  tuner: { connected: boolean; wedged: boolean }[];
  /** Each channel of the amplifier's supply, as it truly is. */
  supply?: { on: boolean; volts: number; amps: number; limited: boolean }[];
  /** The position that each path's switch reports: 0 until it has been set. */
  switch?: number[];
  /** The faults that have struck so far. */
  struck: StruckFault[];
}
