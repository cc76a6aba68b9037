import type { Instrument } from "@noisewave/core";
import type { ScpiSession } from "./session.js";

/** What an instrument lends to a device that is reached through it. The borrower never closes the session. */
export interface SharedSession {
  session: ScpiSession;
  /** On a network analyzer: the channel in which `tone.emit` leaves its tone, and the number of test ports. */
  tone?: { channel: number; ports: number };
}

/** A registered symbol holds across two installed copies of this package. */
const SHARED = Symbol.for("noisewave.scpi.shared-session");

export const share = (instrument: Instrument, shared: SharedSession): Instrument =>
  Object.assign(instrument, { [SHARED]: shared });

/** The session of an instrument from `context.peer`, or undefined if it has none to lend. */
export const sharedSession = (peer: Instrument): SharedSession | undefined => Reflect.get(peer, SHARED);
