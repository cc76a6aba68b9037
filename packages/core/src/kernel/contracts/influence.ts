import type { Warning } from "@noisewave/rf";
import type { z } from "zod";
import type { Errors } from "./reading-spec.js";

/**
 * How large one error is, usually as a standard uncertainty. The recipe's `uncertainty` comes first, then the `accuracy`
 * in an instrument's snapshot, then `typical`.
 */
export interface ErrorSize {
  /** Its key under `uncertainty`, with the schema that turns what the user writes into a number. */
  recipe?: { key: string; schema: z.ZodType<number> };
  /** Left out, the size is undefined until somebody states it. */
  typical?: number;
}

/** A source of error: a row of the budget, and the sizes that the trials scale its draws with. */
export interface Influence {
  name: string;
  /** The row's heading. */
  label: string;
  /** What would make it smaller. */
  advice: string;
  /** By their names in `Errors.accuracy`. The budget's row is made by setting all other influences' sizes to zero. */
  sizes: Readonly<Record<string, ErrorSize>>;
  /**
   * A key under `uncertainty` that holds sizes which the user names, as in `extra: { cables: 0.05 dB }`. Each gets a row
   * of its own, and is `NAME: cables` in `Errors.accuracy`.
   */
  terms?: { key: string; schema: z.ZodType<number> };
  /**
   * Adds the error to the readings of any method, by the reading's `kind`, after the kind's own `perturb`. The entry
   * `ambient` gets the room's temperature. Each gives a changed copy of its block.
   */
  perturb?: Readonly<Record<string, (block: never, errors: Errors) => unknown>>;
  /**
   * Called after the trials, with the method's options and the keys of all their draws. `assumed` names typical values
   * that the intervals rest on, as in "match.loads 0.02".
   */
  review?(trials: { options: unknown; drawn: readonly string[] }): { assumed?: string[]; warnings?: Warning[] };
}

/** `sizesIn(errors)` gives the influence's sizes and terms in a trial, with zero for one that nobody states. */
export function defineInfluence<const Name extends string>(
  influence: Influence & { sizes: Readonly<Record<Name, ErrorSize>> },
): Influence & { sizesIn(errors: Errors): Record<Name, number> & Record<string, number> } {
  // The trials ask many times a batch.
  const known = new WeakMap<object, Record<Name, number>>();
  function sizesIn({ accuracy }: Errors) {
    let sizes = known.get(accuracy);
    if (!sizes) {
      const stated: Record<string, number | undefined> = { ...accuracy };
      const terms = Object.keys(stated).filter((name) => name.startsWith(`${influence.name}: `));
      const names = [...Object.keys(influence.sizes), ...terms];
      sizes = Object.fromEntries(names.map((name) => [name, stated[name] ?? 0])) as Record<Name, number>;
      known.set(accuracy, sizes);
    }
    return sizes;
  }
  return { ...influence, sizesIn };
}
