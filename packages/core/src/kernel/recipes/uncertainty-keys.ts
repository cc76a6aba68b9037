import { z } from "zod";
import type { Influence } from "../contracts/influence.js";

export interface UncertaintyOptions {
  trials: number;
  seed: number;
  /** The sizes that the recipe states: each with its name in `Errors.accuracy`, and its key as the user wrote it. */
  stated: { name: string; key: string; size: number }[];
}

const trialKeys = { trials: z.int().min(100).max(100_000).default(1000), seed: z.int().default(1) };

export const DEFAULT_UNCERTAINTY: UncertaintyOptions = { ...z.object(trialKeys).parse({}), stated: [] };

function keysOf({ sizes, terms }: Influence): [string, z.ZodType][] {
  const keys = Object.values(sizes).flatMap(({ recipe }): [string, z.ZodType][] =>
    recipe ? [[recipe.key, recipe.schema.optional()]] : [],
  );
  return terms ? [...keys, [terms.key, z.record(z.string(), terms.schema).optional()]] : keys;
}

export const uncertaintySchema = (influences: readonly Influence[]) =>
  z
    .union([
      z.strictObject({ ...trialKeys, ...Object.fromEntries(influences.flatMap(keysOf)) }),
      z.literal(["off", false]),
    ])
    .prefault({})
    .describe("Standard uncertainties that override the defaults, or off");

export const termName = (influence: Influence, term: string): string => `${influence.name}: ${term}`;

function statedBy(influence: Influence, given: Readonly<Record<string, unknown>>): UncertaintyOptions["stated"] {
  const { sizes, terms } = influence;
  const single = Object.entries(sizes).flatMap(([name, { recipe }]) =>
    recipe && given[recipe.key] !== undefined ? [{ name, key: recipe.key, size: given[recipe.key] as number }] : [],
  );
  const named = Object.entries((terms && (given[terms.key] as Record<string, number>)) ?? {});
  return [
    ...single,
    ...named.map(([term, size]) => ({ name: termName(influence, term), key: `${terms?.key}.${term}`, size })),
  ];
}

export function uncertaintyOf(
  given: z.output<ReturnType<typeof uncertaintySchema>>,
  influences: readonly Influence[],
): UncertaintyOptions | undefined {
  if (typeof given !== "object") return undefined;
  return { trials: given.trials, seed: given.seed, stated: influences.flatMap((each) => statedBy(each, given)) };
}
