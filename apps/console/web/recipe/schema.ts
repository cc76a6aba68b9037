// The part of JSON Schema that a form needs.
export interface Schema {
  type?: string | string[];
  description?: string;
  default?: unknown;
  examples?: unknown[];
  enum?: unknown[];
  const?: unknown;
  pattern?: string;
  properties?: Record<string, Schema>;
  required?: string[];
  items?: Schema;
  additionalProperties?: Schema | boolean;
  anyOf?: Schema[];
  oneOf?: Schema[];
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** A union's alternatives, however they are nested. */
export const variantsOf = (schema: Schema): Schema[] => (schema.anyOf ?? schema.oneOf)?.flatMap(variantsOf) ?? [schema];

const isGroup = (schema: Schema) => variantsOf(schema)[0].properties !== undefined;

/** False for a reading that only the bench or an earlier run can give. */
export const takesFile = (schema: Schema): boolean =>
  variantsOf(schema).some(({ items, properties, pattern }) =>
    items
      ? takesFile(items)
      : properties
        ? !("run" in properties) && Object.values(properties).some(takesFile)
        : !pattern,
  );

export type Control =
  | { kind: "group"; schema: Schema }
  | { kind: "list"; items: Schema }
  | { kind: "pairs"; values: Schema }
  | { kind: "choice"; choices: unknown[] }
  | { kind: "text"; plain: boolean };

/** The control for a value, or for the usual form of a key that has none. Text takes anything, written as YAML. */
export function controlOf(schema: Schema, value: unknown): Control {
  const variants = variantsOf(schema);
  const items = variants.findLast((variant) => variant.items)?.items;
  const absent = value === undefined || value === null;
  if (items && (Array.isArray(value) || (absent && isGroup(items)))) return { kind: "list", items };
  const values = variants[0].properties ? undefined : variants[0].additionalProperties;
  const isFlat = (each: unknown) => ![each].flat().some(isRecord);
  if (
    typeof values === "object" &&
    !isGroup(values) &&
    (absent || (isRecord(value) && Object.values(value).every(isFlat)))
  )
    return { kind: "pairs", values };
  const fits = ({ properties }: Schema) =>
    properties && (absent || (isRecord(value) && Object.keys(value).every((key) => key in properties)));
  if (isGroup(schema)) {
    const group = variants.find(fits) ?? (isRecord(value) ? variants[0] : undefined);
    if (group) return { kind: "group", schema: group };
  }
  const choices = variants.map(
    (each) => each.enum ?? ("const" in each ? [each.const] : each.type === "boolean" && [true, false]),
  );
  if (choices.every(Array.isArray) && (absent || choices.flat().includes(value)))
    return { kind: "choice", choices: choices.flat() };
  return { kind: "text", plain: variants.every(({ type }) => type === "string") };
}
