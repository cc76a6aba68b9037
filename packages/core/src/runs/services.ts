import type { Operator } from "../contracts/wiring.js";
import type { Tracer } from "./connections.js";
import type { RunControl } from "./control.js";
import type { RunEvent } from "./events.js";

/** Whoever started the run. */
export interface Caller {
  control: RunControl;
  operator?: Operator;
  trace?: Tracer;
  emit(event: RunEvent): void;
}

/** What a run's child container holds besides the plugins' contributions. */
export const SERVICES = {
  store: Symbol.for("noisewave.run.store"),
  caller: Symbol.for("noisewave.run.caller"),
  setting: Symbol.for("noisewave.run.setting"),
};
