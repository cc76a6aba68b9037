import { useId, useState } from "preact/hooks";
import { Prose } from "../notice.js";
import { keyWords, sentence } from "../words.js";
import { asText, fromText, type Path } from "./draft.js";
import { Pairs } from "./pairs.js";
import { controlOf, isRecord, type Schema, variantsOf } from "./schema.js";

export interface Choice {
  value: unknown;
  label: string;
}

const USUAL_NAMES: Record<string, string[]> = { tags: ["serial", "lot", "operator"], conditions: ["temperature"] };

export interface Form {
  set(path: Path, value: unknown): void;
  /** The key that the check complains of, as in `limits[0].max`. */
  faulty?: string;
  /** The ID of the datalist that suits a key. */
  suggestionsFor(path: Path): string | undefined;
  /** The values that a key can have in this project, where its schema does not list them. */
  choicesFor(path: Path): Choice[] | undefined;
  /** Keys that a schema leaves optional but a run from files needs. */
  isNeeded(path: Path): boolean;
}

interface Props {
  form: Form;
  path: Path;
  schema: Schema;
  value: unknown;
  required?: boolean;
}

const keyOf = (path: Path) =>
  path.map((part, i) => (typeof part === "number" ? `[${part}]` : i ? `.${part}` : part)).join("");

const singular = (label: string) => label.replace(/ies$/, "y").replace(/s$/, "");

function labelOf(path: Path): string {
  const last = path[path.length - 1];
  return typeof last === "number" ? `${singular(labelOf(path.slice(0, -1)))} ${last + 1}` : keyWords(last);
}

function Input({ form, path, schema, value, required }: Props) {
  const id = useId();
  // While it has the focus, a field shows what was typed and not what that became.
  const [typed, setTyped] = useState<string>();
  const [control, variants, key] = [controlOf(schema, value), variantsOf(schema), keyOf(path)];
  const listed =
    control.kind === "choice" ? control.choices.map((each) => ({ value: each, label: asText(each) })) : undefined;
  const offered = form.choicesFor(path) ?? listed;
  const isOffered = asText(value) === "" || offered?.some((choice) => asText(choice.value) === asText(value));
  const choices = offered && (isOffered ? offered : [...offered, { value, label: asText(value) }]);
  const inList = typeof path.at(-1) === "number";
  const example = variants[0].examples?.[0] ?? (variants[0].type === "object" ? "{ key: value }" : undefined);
  // An example in an optional field would pass for its default, so only the unit shows.
  const unit = /^[-\d.]+ (.*)/.exec(String(example))?.[1];
  const hint = unit && !required ? `… ${unit}` : example ? `as in ${example}` : undefined;
  const fallback = isRecord(schema.default) ? "" : asText(schema.default);
  const shared = { id, name: key, "aria-invalid": form.faulty === key, "aria-describedby": `${id}-about` };
  return (
    <div class="field">
      <label for={id}>
        {labelOf(path)} {(required || form.isNeeded(path)) && <em>needed</em>}
      </label>
      <div class="entry">
        {choices ? (
          <select
            {...shared}
            value={asText(value)}
            onChange={({ currentTarget }) => form.set(path, choices[currentTarget.selectedIndex - 1]?.value)}
          >
            <option value="">{fallback && `${fallback} (default)`}</option>
            {choices.map((choice) => (
              <option key={asText(choice.value)} value={asText(choice.value)}>
                {choice.label}
              </option>
            ))}
          </select>
        ) : (
          <input
            {...shared}
            list={form.suggestionsFor(path)}
            value={typed ?? asText(value)}
            placeholder={fallback ? `${fallback} (default)` : hint}
            autocomplete="off"
            autocapitalize="off"
            spellcheck={false}
            onInput={({ currentTarget: { value: text } }) => {
              setTyped(text);
              form.set(path, fromText(text, control.kind === "text" && control.plain) ?? (inList ? "" : undefined));
            }}
            onBlur={() => setTyped(undefined)}
          />
        )}
        {!inList && typeof value === "string" && variants.some(({ items }) => items) && (
          <button
            type="button"
            aria-label={`Add another to ${labelOf(path)}`}
            onClick={() => form.set(path, [value, ""])}
          >
            +
          </button>
        )}
      </div>
      <small id={`${id}-about`}>{!inList && <Prose>{sentence(schema.description ?? "")}</Prose>}</small>
    </div>
  );
}

export function Fields({ form, path, schema, value, keys }: Props & { keys?: readonly string[] }) {
  const { properties = {}, required = [] } = schema;
  return (
    <div class="fields">
      {(keys ?? Object.keys(properties)).map((key) => (
        <Field
          key={key}
          form={form}
          path={[...path, key]}
          schema={properties[key]}
          value={isRecord(value) ? value[key] : undefined}
          required={required.includes(key)}
        />
      ))}
    </div>
  );
}

/** The control for one key of a recipe, made from its schema alone. */
export function Field(props: Props) {
  const { form, path, schema, value } = props;
  const control = controlOf(schema, value);
  if (control.kind === "choice" || control.kind === "text") return <Input {...props} />;
  const items = Array.isArray(value) ? value : [];
  return (
    <fieldset class={form.faulty === keyOf(path) ? "faulty" : undefined}>
      <legend>
        {labelOf(path)}{" "}
        {typeof path.at(-1) === "string" && (
          <small>
            <Prose>{sentence(schema.description ?? "")}</Prose>
          </small>
        )}
      </legend>
      {control.kind === "group" ? (
        <Fields {...props} schema={control.schema} />
      ) : control.kind === "pairs" ? (
        <Pairs
          noun={singular(labelOf(path))}
          schema={control.values}
          value={value}
          names={USUAL_NAMES[keyOf(path)]}
          set={(next) => form.set(path, next)}
        />
      ) : (
        <>
          {items.map((item, i) => (
            <div class="item" key={i}>
              <Field form={form} path={[...path, i]} schema={control.items} value={item} />
              <button
                type="button"
                aria-label={`Remove ${labelOf([...path, i])}`}
                onClick={() => form.set([...path, i], undefined)}
              >
                ✕
              </button>
            </div>
          ))}
          <button
            type="button"
            aria-label={`Add to ${labelOf(path)}`}
            onClick={() =>
              form.set([...path, items.length], controlOf(control.items, undefined).kind === "group" ? {} : "")
            }
          >
            + Add
          </button>
        </>
      )}
    </fieldset>
  );
}
