import { type Catalogue, type Influence, type Method, recipeJsonSchema } from "@noisewave/core";

interface Key {
  description?: string;
  default?: unknown;
  examples?: string[];
  properties?: Record<string, Key>;
  anyOf?: Key[];
}

/** A typical size as a recipe would write it: in the unit of the key's example. */
function written({ recipe, typical }: Influence["sizes"][string], { examples = [] }: Key): unknown {
  const unit = /^[\d.]+ (.+)$/.exec(examples[0] ?? "")?.[1];
  if (typical === undefined || unit === undefined) return typical;
  const one = recipe?.schema.safeParse(`1 ${unit}`).data;
  return one ? `${Number((typical / one).toPrecision(6))} ${unit}` : undefined;
}

/** The JSON Schema of a method's recipes, with what `acceptance` and each key of `uncertainty` are if left out. */
export function formSchema(method: Method, catalogue: Catalogue): Record<string, unknown> {
  const schema = recipeJsonSchema(method, catalogue);
  const { acceptance } = (schema as Key).properties ?? {};
  if (acceptance && !("acceptance" in method.options)) acceptance.default = "guard-band";
  const keys = (schema as Key).properties?.uncertainty.anyOf?.[0].properties ?? {};
  for (const { label, sizes } of catalogue.influences) {
    for (const size of Object.values(sizes)) {
      const key = size.recipe && keys[size.recipe.key];
      if (!key) continue;
      key.default ??= written(size, key);
      key.description ??=
        key.default === undefined ? `${label}: from the readings or the instrument if left out` : label;
    }
  }
  return schema;
}
