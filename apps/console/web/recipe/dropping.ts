import { DROPPED, type ProjectView } from "../../src/protocol.js";
import { get, request } from "../api.js";
import { type Draft, droppedPath, edited, newDraft, valuesOf } from "./draft.js";
import { obviousFiles } from "./obvious-files.js";
import type { Schema } from "./schema.js";

export async function openRecipe(path: string, bench: string): Promise<Draft> {
  const text = await get<string>(`recipe?path=${encodeURIComponent(path)}`);
  return { path, text, was: text, onDisk: !path.startsWith(`${DROPPED}/`), bench };
}

export async function upload(files: readonly File[], { uploadBytes }: ProjectView): Promise<void> {
  const large = files.find(({ size }) => size > uploadBytes);
  if (large)
    throw new Error(`${large.name} is larger than ${uploadBytes / 2 ** 20} MiB. Copy it into the project's folder.`);
  const twice = files.find(({ name }, i) => files.findIndex((file) => file.name === name) < i);
  if (twice) throw new Error(`Two of the files are named ${twice.name}. Rename one.`);
  for (const file of files) await request("PUT", `dropped?name=${encodeURIComponent(file.name)}`, file);
}

/** The first of the files that is a recipe. */
export async function recipeAmong(files: readonly File[]): Promise<Draft | undefined> {
  for (const { name } of files.filter((file) => /\.(ya?ml|json)$/i.test(file.name))) {
    const draft = await openRecipe(`${DROPPED}/${name}`, "");
    const values = valuesOf(draft.text);
    if (values ? values.method && !values.results : /^method:/m.test(draft.text)) return draft;
  }
}

const methodOf = ({ text }: Draft, { methods }: ProjectView) => {
  const name = valuesOf(text)?.method;
  return methods.find((method) => method.name === name);
};

/** Fills in the readings that the recipe does not name yet. */
function withObvious(draft: Draft, names: readonly string[], project: ProjectView): Draft {
  const method = methodOf(draft, project);
  const data = Object(valuesOf(draft.text)?.data);
  const isUsed = (name: string) => JSON.stringify(data).includes(JSON.stringify(droppedPath(draft.path, name)));
  const next = { ...draft };
  for (const [reading, name] of Object.entries(method ? obviousFiles(method, names) : {})) {
    if (data[reading] === undefined && !isUsed(name))
      next.text = edited(next, ["data", reading], droppedPath(draft.path, name));
  }
  return next;
}

/**
 * The draft made ready for these data files. They are analysed with no bench, and on their own frequencies, unless the
 * draft is made for a bench and no file is plainly a noise reading: a fixture's file, say, is there to be used on it.
 */
export function withFiles(draft: Draft, files: readonly File[], project: ProjectView): Draft {
  const method = methodOf(draft, project);
  if (!method) return draft;
  const names = [...new Set([...project.dropped, ...files].map(({ name }) => name))];
  const { method: _, ambient: __, sweep, ...others } = valuesOf(draft.text) ?? {};
  const isUsual = JSON.stringify(sweep) === JSON.stringify(valuesOf(newDraft(method.name, "virtual").text)?.sweep);
  const isNew = !draft.onDisk && (isUsual || !sweep);
  const hasNoise = Object.keys(obviousFiles(method, names)).some((reading) => method.kinds[reading] === "power");
  if (draft.bench && !hasNoise && !(isNew && Object.keys(others).length === 0))
    return withObvious(draft, names, project);
  const text = isNew ? edited(draft, ["sweep"], undefined) : draft.text;
  return withObvious({ ...draft, text, bench: "" }, names, project);
}

/** With no bench, the dropped files are given to the new method's readings, and those that it lacks are let go. */
export function withMethod(draft: Draft, name: string, project: ProjectView): Draft {
  const next = { ...draft, text: edited(draft, ["method"], name) };
  if (draft.bench) return next;
  const schema: Schema | undefined = methodOf(next, project)?.schema;
  for (const [reading, source] of Object.entries(Object(valuesOf(next.text)?.data))) {
    if (!schema?.properties?.data.properties?.[reading] && String(source).startsWith(`${DROPPED}/`))
      next.text = edited(next, ["data", reading], undefined);
  }
  return withObvious(
    next,
    project.dropped.map((file) => file.name),
    project,
  );
}
