import type { Bindings, JsonObject } from "@noisewave/core";
import type { Options } from "./options.js";
import { NOMINAL_ADAPTER } from "./physics/flaws.js";

/** What a lab would write under `data`: its adapter's nominal values. Nobody has stated one that is planted. */
export function benchData({ errors, flaws, connect }: Options): JsonObject {
  if (connect || typeof flaws?.adapter === "object") return {};
  if (errors !== "realistic" || flaws?.adapter === "none") return { receiverAdapter: "none" };
  return { receiverAdapter: { delay: `${NOMINAL_ADAPTER.picoseconds} ps`, loss: `${NOMINAL_ADAPTER.lossDb} dB` } };
}

/** What a lab would write in its bench file for the tuner, from the address of each controller. */
export function tunerBinding([first, second]: readonly string[]): Bindings[string] {
  return {
    driver: "focus-ituner",
    paths: [
      { address: first, carriage: 1, probe: 2 },
      second ? { address: second, carriage: 1, probe: 2 } : { address: first, carriage: 3, probe: 4 },
    ],
  };
}

/** The bench serves these too, but a program that has no driver for one of them can still use the rest. */
export const OPTIONAL_ROLES = ["switch", "supply", "thermometer"];

/** A plugin's driver need not take a `timeout`, so the roles that are `exempt` get none. Nor does a noise source. */
export function withTimeout(instruments: Bindings, seconds: number | undefined, exempt: readonly string[]): Bindings {
  if (seconds === undefined) return instruments;
  return Object.fromEntries(
    Object.entries(instruments).map(([role, entry]) => [
      role,
      exempt.includes(role) || role === "noiseSource" ? entry : { ...entry, timeout: `${seconds} s` },
    ]),
  );
}
