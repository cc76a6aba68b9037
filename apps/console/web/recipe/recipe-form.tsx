import { useMemo } from "preact/hooks";
import type { MethodView, ProjectView, RunSummary } from "../../src/protocol.js";
import { Notice } from "../notice.js";
import { useAnswer } from "../use-answer.js";
import { moment, titled } from "../words.js";
import { type Draft, droppedPath, edited, fileChoices, valuesOf } from "./draft.js";
import { withMethod } from "./dropping.js";
import { type Choice, Fields, type Form } from "./field.js";
import { isRecord, type Schema, takesFile } from "./schema.js";

const FIRST = ["title", "ambient", "ifBandwidth", "detectorTime", "sweep"];
const JUDGING = ["limits", "acceptance"];
const FOR_BENCH = ["reuse", "maxCalibrationAge", "supplies", "conditions"];
const FOR_FILES = ["noiseBandwidth", "ports"];
const FOR_CHANNELS = ["band", "average", "spurs", "files"];
const FOR_INTERVALS = ["uncertainty", "match"];
const MOST_REUSABLE = 30;
const NOT_SHOWN = ["method", "$schema", "data"];

interface Props {
  draft: Draft;
  project: ProjectView;
  problem?: string;
  onChange(text: string): void;
}

/** The headline columns first, and last the half-widths. */
function columnChoices({ columns }: MethodView): Choice[] {
  const all = Object.entries(columns).sort(([, a], [, b]) => Number(b.headline ?? false) - Number(a.headline ?? false));
  return [
    ...all.map(([value, { label, unit }]) => ({ value, label: titled(label, unit) })),
    ...all
      .filter(([, { headline, diagnostic }]) => headline && !diagnostic)
      .map(([name, { label, unit }]) => ({ value: `${name}U95`, label: titled(`${label}, 95 % half-width`, unit) })),
  ];
}

function reuseChoices(runs: readonly RunSummary[]): Choice[] {
  const earlier = runs.filter(({ onBench, status }) => onBench && status !== "failed").slice(0, MOST_REUSABLE);
  return [
    { value: "run:last", label: "Always the last run" },
    ...earlier.map(({ id, createdAt, title, recipe, method, tags, simulated }) => ({
      value: `run:${id}`,
      label: [moment(createdAt), title ?? recipe, method, tags.serial, simulated && "simulated"]
        .filter(Boolean)
        .join(", "),
    })),
  ];
}

/** Every key of the method's recipes, from its JSON Schema. */
export function RecipeForm({ draft, project, problem, onChange }: Props) {
  const value = useMemo(() => valuesOf(draft.text), [draft.text]);
  const files = useMemo(
    () => fileChoices(draft.path, project).map((file) => <option key={file} value={file} />),
    [draft.path, project],
  );
  const { value: runs = [] } = useAnswer<RunSummary[]>("runs");
  if (!value) return <Notice kind="warning">The form comes back when the text is sound YAML.</Notice>;
  const method = project.methods.find(({ name }) => name === value.method);
  const schema: Schema = method?.schema ?? {};
  const form: Form = {
    set: (path, next) => {
      const isDropped = path[0] === "data" && project.dropped.some(({ name }) => name === next);
      onChange(edited(draft, path, isDropped ? droppedPath(draft.path, String(next)) : next));
    },
    faulty: problem?.slice(draft.path.length).match(/^(?:, line \d+)?: ([\w.[\]]+)/)?.[1],
    suggestionsFor: ([first]) => (first === "data" ? "files" : first === "ambient" ? "ambients" : undefined),
    choicesFor([first, , key]) {
      if (first === "reuse") return reuseChoices(runs);
      return method && first === "limits" && key === "column" ? columnChoices(method) : undefined;
    },
    isNeeded: ([first, key, deeper]) =>
      !draft.bench && first === "data" && deeper === undefined && method?.needed.includes(String(key)) === true,
  };
  const known = (keys: readonly string[]) => keys.filter((key) => schema.properties?.[key]);
  const fields = (keys: readonly string[]) => <Fields {...{ form, schema, value }} keys={known(keys)} path={[]} />;
  const placed = [FIRST, JUDGING, FOR_BENCH, FOR_FILES, FOR_CHANNELS, FOR_INTERVALS, NOT_SHOWN, "tags"].flat();
  const options = method?.options.filter((key) => !placed.includes(key)) ?? [];
  const rest = Object.keys(schema.properties ?? {}).filter((key) => !placed.includes(key) && !options.includes(key));
  const section = (title: string, keys: readonly string[], open = false) =>
    known(keys).length > 0 && (
      <details key={title} open={open}>
        <summary>{title}</summary>
        {fields(keys)}
      </details>
    );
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
          onChange={(event) => onChange(withMethod(draft, event.currentTarget.value, project).text)}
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
          {fields([...JUDGING, "tags"])}
          {section(`Options of ${method.name}`, options, !fromFiles)}
          {section("Calibration reuse, supplies and conditions", FOR_BENCH)}
          {!fromFiles && readings}
          {section("Band, averaging and file layouts", FOR_CHANNELS)}
          {section("Uncertainty", FOR_INTERVALS)}
          {section("Other keys", rest)}
          <datalist id="files">{files}</datalist>
          <datalist id="ambients">
            <option value="measured" label="By the bench's thermometer" />
          </datalist>
        </>
      )}
    </div>
  );
}
