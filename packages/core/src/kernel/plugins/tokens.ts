import type { BenchProvider } from "../contracts/bench.js";
import type { Hook } from "../contracts/hook.js";
import type { Influence } from "../contracts/influence.js";
import type { Driver } from "../contracts/instrument.js";
import type { Method } from "../contracts/method.js";
import type { Operation } from "../contracts/operation.js";
import type { PartDefinition, Simulator } from "../contracts/simulation.js";
import type { StoreProvider } from "../contracts/store.js";

/** What plugins contribute. Each has a `name` that is unique within its kind. */
export interface Contributions {
  methods: Method;
  operations: Operation;
  instruments: Driver;
  stores: StoreProvider;
  benches: BenchProvider;
  influences: Influence;
  hooks: Hook;
  parts: PartDefinition;
  simulators: Simulator;
}

export type ContributionKind = keyof Contributions;

/** Global symbols, so that they are the same in two installed copies of core. */
export const TOKENS: Readonly<Record<ContributionKind, symbol>> = {
  methods: Symbol.for("noisewave.method"),
  operations: Symbol.for("noisewave.operation"),
  instruments: Symbol.for("noisewave.instrument"),
  stores: Symbol.for("noisewave.store"),
  benches: Symbol.for("noisewave.bench"),
  influences: Symbol.for("noisewave.influence"),
  hooks: Symbol.for("noisewave.hook"),
  parts: Symbol.for("noisewave.part"),
  simulators: Symbol.for("noisewave.simulator"),
};

export const KINDS = Object.keys(TOKENS) as ContributionKind[];
