import { useId, useState } from "preact/hooks";
import { asText } from "./draft.js";
import { isRecord, type Schema, variantsOf } from "./schema.js";

type Row = [name: string, text: string];

interface Props {
  /** Singular, as in "Tag". */
  noun: string;
  /** Of each value. */
  schema: Schema;
  value: unknown;
  names?: readonly string[];
  set(value: Record<string, unknown> | undefined): void;
}

const rowsOf = (value: unknown): Row[] =>
  Object.entries(isRecord(value) ? value : {}).map(([name, each]) => [name, [each].flat().map(asText).join(", ")]);

/** Values stay text, so that a serial number keeps its zeros. Where a list may stand, a comma and a space part it. */
export function recordOf(rows: readonly Row[], schema: Schema): Record<string, unknown> | undefined {
  const takesList = variantsOf(schema).some(({ items }) => items);
  const pairs = rows.flatMap(([name, text]) => {
    const values = (takesList ? text.split(/,(?!\d)|(?<!\d),/) : [text]).map((each) => each.trim()).filter(Boolean);
    return name.trim() && values.length > 0 ? [[name.trim(), values.length > 1 ? values : values[0]]] : [];
  });
  return pairs.length > 0 ? Object.fromEntries(pairs) : undefined;
}

/** A key whose entries the user names, as `tags` is. A row enters the recipe once it has a name and a value. */
export function Pairs({ noun, schema, value, names = [], set }: Props) {
  const list = useId();
  const [typed, setTyped] = useState<Row[]>([]);
  const isCurrent = JSON.stringify(rowsOf(recordOf(typed, schema))) === JSON.stringify(rowsOf(value));
  const rows = isCurrent ? typed : rowsOf(value);
  function change(next: Row[]) {
    setTyped(next);
    set(recordOf(next, schema));
  }
  const example = variantsOf(schema)[0].examples?.[0];
  return (
    <>
      {rows.map(([name, text], i) => (
        <div class="item pairs" key={i}>
          <input
            aria-label={`${noun} ${i + 1}, name`}
            placeholder="name"
            list={list}
            autocapitalize="off"
            value={name}
            aria-invalid={name !== "" && rows.findIndex(([other]) => other === name) < i}
            onInput={(event) => change(rows.with(i, [event.currentTarget.value, text]))}
          />
          <input
            aria-label={`${noun} ${i + 1}, value`}
            placeholder={example ? `as in ${example}` : "value"}
            autocapitalize="off"
            value={text}
            onInput={(event) => change(rows.with(i, [name, event.currentTarget.value]))}
          />
          <button type="button" aria-label={`Remove ${noun} ${i + 1}`} onClick={() => change(rows.toSpliced(i, 1))}>
            ✕
          </button>
        </div>
      ))}
      <button type="button" aria-label={`Add ${noun}`} onClick={() => setTyped([...rows, ["", ""]])}>
        + Add
      </button>
      <datalist id={list}>
        {names.map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </>
  );
}
