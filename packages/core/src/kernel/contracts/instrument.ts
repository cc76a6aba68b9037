import type { z } from "zod";
import type { Accuracy } from "./accuracy.js";
import type { Capabilities, CapabilityName } from "./capabilities.js";
import type { JsonObject } from "./json.js";

export interface Snapshot {
  vendor: string;
  model: string;
  serial: string;
  firmware: string;
  /**
   * The settings that change what a reading means, such as attenuators. They hold for the whole connection: not the
   * sweep, not the address. A run refuses to reuse or resume readings that were taken with others.
   */
  settings: JsonObject;
  accuracy: Partial<Accuracy>;
}

/** The outcome of trying one command, for `noisewave doctor`. */
export interface CommandCheck {
  command: string;
  status: "accepted" | "rejected" | "not-tried";
  detail?: string;
}

export interface Instrument extends Partial<Capabilities> {
  snapshot(): Promise<Snapshot>;
  /** RF and noise source off; nothing moves. Called before each operator step and at the end of every run. */
  safeState(): Promise<void>;
  /** Closes cleanly, also after an error or an abort. Calling it twice does no harm. */
  close(): Promise<void>;
  /** Tries the driver's unconfirmed commands, without RF power or motion. */
  diagnose?(): Promise<CommandCheck[]>;
}

export interface DriverContext {
  role: string;
  /** On abort, calls in flight reject promptly. The engine then connects anew, with a fresh signal, for the safe state. */
  signal: AbortSignal;
  /** Logs traffic for `--trace`: each message whole, without its terminator. */
  trace(direction: "send" | "receive", message: string | Uint8Array): void;
  /** Waits, in instrument time: a simulated bench may make it shorter. Use it for settling and between polls. */
  sleep(seconds: number): Promise<void>;
  /** The connected instrument of another role, for a device that is reached through it. */
  peer(role: string): Promise<Instrument>;
  /**
   * Locks the instrument by its identity, and fails if another run holds it. Call it as soon as the identity is known, and
   * before sending anything that changes the instrument. Otherwise the engine locks it after the first snapshot.
   */
  claim?(identity: Pick<Snapshot, "model" | "serial" | "firmware">): Promise<void>;
  /** Reads a file that the bench file names, relative to that file. */
  readFile(path: string): Promise<Uint8Array>;
}

export interface Driver<Options = unknown> {
  /** What a bench file gives as `driver`. */
  name: string;
  about: string;
  /** The other keys of its bench file entry. The address is `address`, and has no default. */
  options: z.ZodType<Options>;
  capabilities: readonly CapabilityName[];
  /** Commands that no manual or log confirms. */
  unconfirmed?: readonly { command: string; about: string }[];
  /** Whether it is made for the model that `*IDN?` names. `noisewave doctor` suggests drivers by this. */
  recognises?(model: string): boolean;
  /**
   * The ports or channels of other roles that it takes for itself. A run that asks for one of them is refused.
   * @example [{ role: "supply", port: 2 }]
   */
  borrows?(options: Options): readonly { role: string; port: number }[];
  /** Must not reset, move or switch on anything: the engine also connects just to reach the safe state. */
  connect(options: Options, context: DriverContext): Promise<Instrument>;
}

export const defineDriver = <Options>(driver: Driver<Options>): Driver<Options> => driver;
