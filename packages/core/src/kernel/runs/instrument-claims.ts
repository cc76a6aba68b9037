import type { Snapshot } from "../contracts/instrument.js";
import type { Services } from "../contracts/services.js";
import type { Lock } from "../contracts/store.js";
import { canonicalAddress } from "./canonical-address.js";

function addressesIn(options: unknown): string[] {
  if (typeof options !== "object" || options === null) return [];
  return Object.entries(options).flatMap(([key, value]) =>
    key === "address" ? [typeof value === "string" ? value : JSON.stringify(value)] : addressesIn(value),
  );
}

/** The locks that a run holds on its instruments. The store's comes first, since its refusal names the holder. */
export class InstrumentClaims {
  readonly #held = new Map<string, Lock>();

  constructor(private readonly locks: Services["locks"]) {}

  /** Every `address` among a driver's options, before anything is sent there. */
  async byAddress(options: unknown): Promise<void> {
    for (const written of addressesIn(options)) {
      const { address, local } = await canonicalAddress(written);
      if (!local) await this.#take(`The instrument at ${address}`, "store");
      await this.#take(`The instrument at ${address}`, "computer");
    }
  }

  /** Holds whichever address or transport leads to it. Some instruments give 0 for a serial number, which tells nothing. */
  async byIdentity({ model, serial, firmware }: Pick<Snapshot, "model" | "serial" | "firmware">): Promise<void> {
    if (!/[1-9]/.test(serial)) return;
    await this.#take(`The instrument ${model} ${serial}`, "store");
    // Two simulated benches on one computer have the same serial numbers, and differ in their firmware.
    await this.#take(`The instrument ${model} ${serial} (${firmware})`, "computer");
  }

  async release(): Promise<void> {
    for (const lock of this.#held.values()) await lock.release().catch(() => {});
    this.#held.clear();
  }

  async #take(key: string, reach: "computer" | "store"): Promise<void> {
    if (!this.#held.has(`${reach} ${key}`)) this.#held.set(`${reach} ${key}`, await this.locks.take(key, reach));
  }
}
