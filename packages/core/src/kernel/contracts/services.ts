import type { Warning } from "@noisewave/rf";
import type { DependencyContainer } from "tsyringe";
import type { RunEvent } from "../runs/events.js";
import type { StoredReading } from "./reading.js";
import type { Lock, Store } from "./store.js";
import type { Operator } from "./wiring.js";

/** What a review may look at. */
export interface Reviewed {
  /** The keys that are not the method's own, in SI units. */
  recipe: Readonly<Record<string, unknown>>;
  readings: readonly StoredReading[];
  ambientK: number;
  /** With `average`: the channels behind each point. */
  groupsHz?: readonly Float64Array[];
}

/** What a run's container holds, besides what plugins list. */
export interface Services {
  /** Takes the run's record, readings and results. */
  store: Store;
  /** Is asked before each change of wiring. */
  operator: Operator;
  /** Tells whoever follows the run. */
  events: { emit(event: RunEvent): void };
  /** Dates the readings, in milliseconds since 1970. */
  clock: { now(): number };
  /** Keeps other runs off an instrument: those of this computer, or those that share the store. */
  locks: { take(key: string, reach: "computer" | "store"): Promise<Lock> };
  /** How often a step is tried after an instrument's fault, and the wait after failure 1, 2 and so on. */
  retry: { attempts: number; waitSeconds(failures: number): number };
  /** Finds what no stage can see, since it lies in the recipe or in where the readings came from. Pure. */
  review: { warnings(run: Reviewed): Warning[] };
}

/** Global symbols, so that they are the same in two installed copies of core. */
export const SERVICES: Readonly<Record<keyof Services, symbol>> = {
  store: Symbol.for("noisewave.run.store"),
  operator: Symbol.for("noisewave.run.operator"),
  events: Symbol.for("noisewave.run.events"),
  clock: Symbol.for("noisewave.run.clock"),
  locks: Symbol.for("noisewave.run.locks"),
  retry: Symbol.for("noisewave.run.retry"),
  review: Symbol.for("noisewave.run.review"),
};

export const wrappersOf = (name: keyof Services): symbol => Symbol.for(`noisewave.run.${name}.wrapper`);

/** For `Plugin.register`: puts something round a service, whoever provides it. Several plugins can wrap one service. */
export function wrapService<Name extends keyof Services>(
  container: DependencyContainer,
  name: Name,
  wrap: (service: Services[Name]) => Services[Name],
): void {
  container.register(wrappersOf(name), { useValue: wrap });
}
