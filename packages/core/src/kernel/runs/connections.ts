import "reflect-metadata";
import { InputError } from "@noisewave/rf";
import { inject, Lifecycle, scoped } from "tsyringe";
import type { Capabilities, CapabilityName } from "../contracts/capabilities.js";
import type { Instrument, Snapshot } from "../contracts/instrument.js";
import type { Need, OperationContext } from "../contracts/operation.js";
import { SERVICES, type Services } from "../contracts/services.js";
import { InstrumentError, isInstrumentError, messageOf } from "../errors.js";
import type { Bench } from "./bench.js";
import { instrumentDifference } from "./compatibility.js";
import { InstrumentClaims } from "./instrument-claims.js";
import { type Caller, INTERNAL } from "./services.js";

export type Tracer = (role: string, direction: "send" | "receive", message: string | Uint8Array) => void;

/** A run's instruments: locked, connected when first needed, and at the end made safe whatever happened. */
@scoped(Lifecycle.ContainerScoped)
export class Connections {
  /** Of the instruments that this run holds. No other is ever told to do anything. */
  readonly snapshots: Record<string, Snapshot> = {};
  /** The model that each role's instrument has named, even if its driver then refused it. */
  readonly models: Record<string, string> = {};
  /** The run's, until `release` takes one that never aborts. */
  signal: AbortSignal;
  readonly #open = new Map<string, Instrument>();
  readonly #claims: InstrumentClaims;

  constructor(
    @inject(INTERNAL.bench) private readonly bench: Bench,
    @inject(INTERNAL.caller) private readonly caller: Pick<Caller, "control" | "trace">,
    @inject(SERVICES.locks) locks: Services["locks"],
  ) {
    this.signal = caller.control.signal;
    this.#claims = new InstrumentClaims(locks);
  }

  async connect(role: string, via: readonly string[] = []): Promise<Instrument> {
    const open = this.#open.get(role);
    if (open) return open;
    const { bench, signal } = this;
    const binding = bench.bindings.get(role);
    if (!binding || via.includes(role))
      throw new InputError(
        `The ${via.at(-1)} is reached through "${role}", but the bench file has no other instrument of that role.`,
      );
    const claims = bench.isShared(role) ? this.#claims : undefined;
    await claims?.byAddress(binding.options);
    let instrument: Instrument | undefined;
    try {
      instrument = await binding.driver.connect(binding.options, {
        role,
        signal,
        trace: (direction, message) => this.caller.trace?.(role, direction, message),
        sleep: (seconds) => bench.sleep(seconds, signal),
        peer: (other) => this.connect(other, [...via, role]),
        claim: async (identity) => {
          this.models[role] = identity.model;
          await claims?.byIdentity(identity);
        },
        readFile: bench.readFile,
      });
      const snapshot = await instrument.snapshot();
      await claims?.byIdentity(snapshot);
      const change = this.snapshots[role] && instrumentDifference(role, this.snapshots[role], snapshot);
      if (change) throw new InstrumentError(`it changed during the run: ${change}`, { retry: false });
      this.snapshots[role] = snapshot;
      this.#open.set(role, instrument);
      return instrument;
    } catch (error) {
      await instrument?.close().catch(() => {});
      throw this.#blame(role, error);
    }
  }

  /** Connects what `work` needs. An instrument's error gets the name of the one that was used last. */
  async using<T>(needs: readonly Need[], work: (use: OperationContext["use"]) => Promise<T>): Promise<T> {
    const { bench } = this;
    for (const need of needs) await this.connect(bench.roleFor(need));
    let lastUsed: string | undefined;
    const use = <Name extends CapabilityName>(role: string, capability: Name) => {
      lastUsed = bench.roleFor(needs.find((need) => need.role === role) ?? { role, capability });
      const instrument = this.#open.get(lastUsed);
      if (!instrument) throw new Error(`An operation or a hook uses the ${role} without listing it in its needs`);
      return instrument[capability] as Capabilities[Name];
    };
    return work(use).catch((error) => {
      throw this.#blame(lastUsed, error);
    });
  }

  /** Of every instrument that the run holds. */
  async safeState(): Promise<void> {
    for (const role of Object.keys(this.snapshots)) await this.#makeSafe(role);
  }

  /** A device that is reached through another was connected after it, so it closes first. */
  async disconnect(): Promise<void> {
    for (const instrument of [...this.#open.values()].reverse()) await instrument.close().catch(() => {});
    this.#open.clear();
  }

  /**
   * Does the tasks in `first`, and then makes each instrument safe. What fails is tried once more on new connections.
   * Never rejects: it gives a sentence for each that failed again.
   */
  async release(first: readonly { what: string; run(): Promise<void> }[] = []): Promise<string[]> {
    if (this.signal.aborted) await this.disconnect();
    this.signal = new AbortController().signal;
    const safeStates = Object.keys(this.snapshots).map((role) => ({
      what: `The ${role} could not be put in its safe state`,
      run: () => this.#makeSafe(role),
    }));
    const unsafe: string[] = [];
    for (const { what, run } of [...first, ...safeStates]) {
      await run()
        .catch(() => this.disconnect().then(run))
        .catch((error) => unsafe.push(`${what}, so check it by hand: ${messageOf(error)}`));
    }
    await this.disconnect();
    await this.#claims.release();
    return unsafe;
  }

  async #makeSafe(role: string): Promise<void> {
    await (await this.connect(role)).safeState().catch((error) => {
      throw this.#blame(role, error);
    });
  }

  /** Puts the instrument's name in front of its error. */
  #blame(role: string | undefined, error: unknown): unknown {
    if (!role || !isInstrumentError(error) || "role" in error) return error;
    const { model, serial } = this.snapshots[role] ?? { model: this.bench.bindings.get(role)?.driver.name, serial: "" };
    const named = new InstrumentError(`${role} (${`${model} ${serial}`.trim()}): ${error.message}`, {
      retry: error.retry,
      cause: error,
    });
    return Object.assign(named, { role, command: error.command });
  }
}
