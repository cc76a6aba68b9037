// What a run's container holds, and the kernel's own services.
import { InputError } from "@noisewave/rf";
import type { Services } from "../contracts/services.js";
import type { Store } from "../contracts/store.js";
import type { Operator } from "../contracts/wiring.js";
import type { Tracer } from "./connections.js";
import type { RunControl } from "./control.js";
import { instrumentLocks } from "./locks.js";

/** Whoever started the run. */
export interface Caller {
  control: RunControl;
  operator?: Operator;
  trace?: Tracer;
  emit: Services["events"]["emit"];
  trialsDone(share: number): void;
}

/** The engine's own tokens. Those that plugins may rely on are `SERVICES`. */
export const INTERNAL = {
  caller: Symbol("caller"),
  /** A `PreparedRun`. */
  run: Symbol("run"),
  /** How many the trials may use. */
  threads: Symbol("threads"),
  /** A `BenchSetting`. */
  setting: Symbol("setting"),
  /** A `Bench`, once it has started. */
  bench: Symbol("bench"),
};

export const noOperatorError = (): Error =>
  new InputError("A real bench needs an operator to change its wiring: pass `operator`.");

export const NO_OPERATOR: Operator = {
  async connect({ automatic }) {
    if (!automatic) throw noOperatorError();
  },
};

/** `holder` is how the locks name this run to another. */
export const ownServices = (store: Store, caller: Caller, holder: string): Omit<Services, "review"> => ({
  store,
  operator: caller.operator ?? NO_OPERATOR,
  events: { emit: caller.emit },
  clock: { now: () => Date.now() },
  locks: instrumentLocks(store, holder),
  retry: { attempts: 4, waitSeconds: (failures) => 0.5 * 2 ** (failures - 1) },
});
