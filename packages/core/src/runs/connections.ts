import { InputError } from "@noisewave/rf";
import type { Instrument, Snapshot } from "../contracts/instrument.js";
import type { Lock } from "../contracts/store.js";
import { InstrumentError, isInstrumentError, messageOf } from "../errors.js";
import type { Bench } from "./bench.js";
import { instrumentDifference } from "./compatibility.js";
import { lockOnMachine } from "./machine-lock.js";

export type Tracer = (role: string, direction: "send" | "receive", message: string | Uint8Array) => void;

export interface ConnectionSetting {
  signal: AbortSignal;
  trace?: Tracer;
  lock(keys: readonly string[]): Promise<Lock>;
}

function addressesIn(options: unknown): string[] {
  if (typeof options !== "object" || options === null) return [];
  return Object.entries(options).flatMap(([key, value]) =>
    key === "address" ? [typeof value === "string" ? value : JSON.stringify(value)] : addressesIn(value),
  );
}

/** A run's instruments: locked, connected when first needed, and at the end made safe whatever happened. */
export class Connections {
  /** Of the instruments that this run holds. No other is ever told to do anything. */
  readonly snapshots: Record<string, Snapshot> = {};
  readonly #open = new Map<string, Instrument>();
  readonly #locks: Lock[] = [];
  readonly #locked = new Set<string>();
  #signal: AbortSignal;

  constructor(
    private readonly bench: Bench,
    private readonly setting: ConnectionSetting,
  ) {
    this.#signal = setting.signal;
  }

  /** The instrument of a role that is connected. */
  at(role: string): Instrument {
    const instrument = this.#open.get(role);
    if (!instrument) throw new Error(`An operation uses the ${role} without listing it in its needs`);
    return instrument;
  }

  async connect(role: string, via: readonly string[] = []): Promise<Instrument> {
    const open = this.#open.get(role);
    if (open) return open;
    const binding = this.bench.bindings.get(role);
    if (!binding || via.includes(role))
      throw new InputError(
        `The ${via.at(-1)} is reached through "${role}", but the bench file has no other instrument of that role.`,
      );
    for (const address of addressesIn(binding.options))
      await this.#lock(role, `The instrument at ${address.toLowerCase()}`, true);
    const signal = this.#signal;
    let instrument: Instrument | undefined;
    try {
      instrument = await binding.driver.connect(binding.options, {
        role,
        signal,
        trace: (direction, message) => this.setting.trace?.(role, direction, message),
        sleep: (seconds) => this.bench.sleep(seconds, signal),
        peer: (other) => this.connect(other, [...via, role]),
        readFile: this.bench.readFile,
      });
      const snapshot = await instrument.snapshot();
      if (/[1-9]/.test(snapshot.serial)) await this.#lock(role, `The instrument ${snapshot.model} ${snapshot.serial}`);
      const change = this.snapshots[role] && instrumentDifference(role, this.snapshots[role], snapshot);
      if (change) throw new InstrumentError(`it changed during the run: ${change}`, { retry: false });
      this.snapshots[role] = snapshot;
      this.#open.set(role, instrument);
      return instrument;
    } catch (error) {
      await instrument?.close().catch(() => {});
      throw this.blame(role, error);
    }
  }

  /** Puts the instrument's name in front of its error. */
  blame(role: string | undefined, error: unknown): unknown {
    if (!role || !isInstrumentError(error) || "role" in error) return error;
    const { model, serial } = this.snapshots[role] ?? { model: this.bench.bindings.get(role)?.driver.name, serial: "" };
    const named = new InstrumentError(`${role} (${`${model} ${serial}`.trim()}): ${error.message}`, {
      retry: error.retry,
      cause: error,
    });
    return Object.assign(named, { role, command: error.command });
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

  /** Never rejects. It gives a message for each instrument that could not be made safe. */
  async release(): Promise<string[]> {
    const unsafe: string[] = [];
    if (this.#signal.aborted) await this.disconnect();
    this.#signal = new AbortController().signal;
    for (const role of Object.keys(this.snapshots)) {
      await this.#makeSafe(role)
        .catch(() => this.disconnect().then(() => this.#makeSafe(role)))
        .catch((error) =>
          unsafe.push(`The ${role} could not be put in its safe state, so check it by hand: ${messageOf(error)}`),
        );
    }
    await this.disconnect();
    for (const lock of this.#locks) await lock.release().catch(() => {});
    return unsafe;
  }

  async #makeSafe(role: string): Promise<void> {
    await (await this.connect(role)).safeState().catch((error) => {
      throw this.blame(role, error);
    });
  }

  async #lock(role: string, key: string, onMachine = false): Promise<void> {
    if (!this.bench.isShared(role) || this.#locked.has(key)) return;
    this.#locks.push(await this.setting.lock([key]));
    if (onMachine) this.#locks.push(await lockOnMachine(key));
    this.#locked.add(key);
  }
}
