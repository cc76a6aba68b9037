// The recipe in the editor. Its text is the only truth: the form reads and edits that, and keeps its comments.
import { isCollection, isScalar, parse, parseDocument, stringify } from "yaml";
import { DROPPED, type ProjectView } from "../../src/protocol.js";
import { isRecord } from "./schema.js";

export type Path = readonly (string | number)[];

export interface Draft {
  /** Within the project. The files that it names are relative to this. */
  path: string;
  text: string;
  /** The text as it was opened or saved. */
  was: string;
  /** False for a new or a dropped recipe. */
  onDisk: boolean;
  /** Empty for none. */
  bench: string;
}

/** The room's temperature is never guessed, so the check asks for it. */
export function newDraft(method: string, bench: string): Draft {
  const text = `method: ${method}\n${bench ? "sweep: { start: 100 MHz, stop: 500 MHz, points: 41 }\n" : ""}`;
  return { path: "recipe.yaml", text, was: text, onDisk: false, bench };
}

/** Undefined while the text is not a sound YAML map. */
export function valuesOf(text: string): Record<string, unknown> | undefined {
  try {
    const values = parse(text, { merge: true, logLevel: "error" }) ?? {};
    return isRecord(values) ? values : undefined;
  } catch {
    return undefined;
  }
}

/** Undefined removes the key, and with it any group that is left empty. */
export function edited({ text, path: file }: Pick<Draft, "text" | "path">, path: Path, value: unknown): string {
  const document = parseDocument(text);
  const parents = path.map((_, depth) => path.slice(0, depth)).slice(1);
  if (value === undefined) {
    if (document.hasIn(path)) document.deleteIn(path);
    for (const parent of parents.reverse()) {
      const node = document.getIn(parent);
      if (!isCollection(node) || node.items.length > 0 || typeof parent.at(-1) === "number") break;
      document.deleteIn(parent);
    }
  } else {
    for (const [depth, parent] of parents.entries()) {
      if (document.hasIn(parent) && !isCollection(document.getIn(parent)))
        document.setIn(parent, document.createNode(typeof path[depth + 1] === "number" ? [] : {}));
    }
    // Quotes that an earlier keystroke needed, as "296" does, must not stay.
    const old = document.getIn(path, true);
    if (isScalar(old)) old.type = undefined;
    document.setIn(
      path,
      typeof value === "object"
        ? document.createNode(value, { flow: !Array.isArray(value) || !value.some(isRecord) })
        : value,
    );
  }
  return /\.json$/i.test(file) ? `${JSON.stringify(document.toJS(), null, 2)}\n` : document.toString({ lineWidth: 0 });
}

export const asText = (value: unknown): string =>
  value === undefined || value === null
    ? ""
    : typeof value === "string"
      ? value
      : stringify(value, { collectionStyle: "flow", lineWidth: 0 }).trim();

/** What was typed in a field. Half-typed YAML stays text, so that the check can say what is wrong. */
export function fromText(text: string, plain: boolean): unknown {
  if (text.trim() === "") return undefined;
  if (plain || !/^\s*([[{]|[-+.\d]+(e[-+]?\d+)?\s*$|(true|false)\s*$)/i.test(text)) return text;
  try {
    // Within braces, a serial number such as 0012 keeps its zeros.
    return parse(text.replace(/(:\s+)(0\d+)(?=\s*[,}])/g, '$1"$2"'), { logLevel: "error" });
  } catch {
    return text;
  }
}

/** A dropped file, as a recipe at `path` names it. */
export const droppedPath = (path: string, name: string): string =>
  path.split("/").at(-2) === DROPPED ? name : `${DROPPED}/${name}`;

/** The dropped files and the project's, as a recipe at `path` names them. */
export function fileChoices(path: string, { dropped, dataFiles }: ProjectView): string[] {
  const folder = path.split("/").slice(0, -1);
  const relative = (file: string) => {
    const parts = file.split("/");
    let shared = 0;
    while (shared < folder.length && folder[shared] === parts[shared]) shared++;
    return [...folder.slice(shared).map(() => ".."), ...parts.slice(shared)].join("/");
  };
  const near = dataFiles.map(relative).sort((a, b) => a.split("/").length - b.split("/").length);
  return [...dropped.map(({ name }) => droppedPath(path, name)), ...near.slice(0, 500)];
}
