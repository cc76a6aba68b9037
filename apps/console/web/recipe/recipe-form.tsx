import { useMemo } from "preact/hooks";
import type { ProjectView } from "../../src/protocol.js";
import { Notice } from "../notice.js";
import { type Draft, edited, fileChoices, valuesOf } from "./draft.js";
import { Fields, type Form } from "./field.js";
import { isRecord, type Schema, takesFile } from "./schema.js";

const FIRST = ["title", "ambient", "ifBandwidth", "detectorTime", "sweep"];
const FOR_FILES = ["noiseBandwidth", "ports"];
const NOT_SHOWN = ["method", "$schema", "data"];

interface Props {
  draft: Draft;
  project: ProjectView;
  problem?: string;
  onChange(text: string): void;
}

/** Every key of the method's recipes, from its JSON Schema. */
export function RecipeForm({ draft, project, problem, onChange }: Props) {
  const value = useMemo(() => valuesOf(draft.text), [draft.text]);
  const files = useMemo(
    () => fileChoices(draft.path, project).map((file) => <option key={file} value={file} />),
    [draft.path, project],
  );
  if (!value) return <Notice kind="warning">The form comes back when the text is sound YAML.</Notice>;
  const method = project.methods.find(({ name }) => name === value.method);
  const schema: Schema = method?.schema ?? {};
  const form: Form = {
    set: (path, next) => onChange(edited(draft, path, next)),
    faulty: problem?.slice(draft.path.length).match(/^(?:, line \d+)?: ([\w.[\]]+)/)?.[1],
    suggestionsFor: ([first, , key]) =>
      first === "data" ? "files" : first === "limits" && key === "column" ? "columns" : undefined,
    isNeeded: ([first, key, deeper]) =>
      !draft.bench && first === "data" && deeper === undefined && method?.needed.includes(String(key)) === true,
  };
  const fields = (keys: readonly string[]) => <Fields {...{ form, schema, value, keys }} path={[]} />;
  const placed = [...FIRST, ...FOR_FILES, ...NOT_SHOWN, "limits", ...(method?.options ?? [])];
  const data = schema.properties?.data ?? {};
  const neededFirst = [...new Set([...(method?.needed ?? []), ...Object.keys(data.properties ?? {})])].filter(
    (key) => takesFile(data.properties?.[key] ?? {}) || Object(value.data)[key] !== undefined,
  );
  const fromFiles = !draft.bench || isRecord(value.data);
  const readings = (
    <details key="data" class="readings" open={fromFiles}>
      <summary>Readings from files or earlier runs</summary>
      {fields(FOR_FILES)}
      <Fields form={form} path={["data"]} schema={data} value={value.data} keys={neededFirst} />
    </details>
  );
  return (
    <div class="form">
      <div class="field">
        <label for="method">Method</label>
        <select
          id="method"
          value={method?.name ?? ""}
          onChange={(event) => form.set(["method"], event.currentTarget.value)}
        >
          {!method && <option value="" />}
          {project.methods.map(({ name }) => (
            <option key={name}>{name}</option>
          ))}
        </select>
        <small>{method?.about}</small>
      </div>
      {method && (
        <>
          {fields(draft.bench || value.sweep ? FIRST : FIRST.slice(0, -1))}
          {fromFiles && readings}
          {fields(["limits"])}
          {method.options.length > 0 && (
            <details key="options" open={!fromFiles}>
              <summary>Options of {method.name}</summary>
              {fields(method.options)}
            </details>
          )}
          {!fromFiles && readings}
          <details key="more">
            <summary>Tags, calibration reuse and uncertainty</summary>
            {fields(Object.keys(schema.properties ?? {}).filter((key) => !placed.includes(key)))}
          </details>
          <datalist id="files">{files}</datalist>
          <datalist id="columns">
            {Object.entries(method.columns).map(([name, { label }]) => (
              <option key={name} value={name} label={label} />
            ))}
          </datalist>
        </>
      )}
    </div>
  );
}
