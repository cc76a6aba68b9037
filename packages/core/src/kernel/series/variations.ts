// A recipe that lists several values of a condition stands for one recipe a value.
import { InputError } from "@noisewave/rf";
import type { Document } from "../contracts/store.js";
import type { Recipe } from "../recipes/recipe.js";
import { reviseDocument } from "../runs/revise.js";

/** By the condition's name, each as the recipe writes it. */
export type Conditions = Readonly<Record<string, string>>;

export interface Variant {
  /** Empty for a recipe that varies nothing. */
  conditions: Conditions;
  recipe: Document;
}

const MOST_VARIANTS = 1000;

export const variationsOf = ({ hooks, file, method }: Recipe) =>
  hooks.flatMap(({ hook }) => hook.variations?.(file.value) ?? []).filter(({ path }) => !(path[0] in method.options));

/** Every combination, with the first variation changing slowest. */
export function variantsOf(recipe: Recipe): Variant[] {
  const variations = variationsOf(recipe);
  const count = variations.reduce((product, { values }) => product * values.length, 1);
  if (count > MOST_VARIANTS)
    throw new InputError(
      `${recipe.file.document.name} lists ${count} combinations of conditions, past the limit of ${MOST_VARIANTS}.`,
    );
  return variations.reduce<Variant[]>(
    (variants, { name, path, values }) =>
      variants.flatMap(({ conditions, recipe: document }) =>
        values.map((value) => ({
          conditions: { ...conditions, [name]: String(value) },
          recipe: reviseDocument(document, { [path.join(".")]: value }),
        })),
      ),
    [{ conditions: {}, recipe: recipe.file.document }],
  );
}

export const conditionsKey = (conditions: Conditions = {}): string => JSON.stringify(Object.entries(conditions).sort());
