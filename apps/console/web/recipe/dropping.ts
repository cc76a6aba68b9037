import { DROPPED, type ProjectView } from "../../src/protocol.js";
import { get, request } from "../api.js";
import { type Draft, edited, fileChoices, newDraft, valuesOf } from "./draft.js";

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

/**
 * The draft made ready for these data files. A file is taken only for a needed reading whose very name it bears, as
 * dut.s4p does: two traces in each other's place would give a plausible wrong number.
 */
export function withFiles(draft: Draft, files: readonly File[], project: ProjectView): Draft {
  const values = valuesOf(draft.text);
  const method = project.methods.find(({ name }) => name === values?.method);
  if (!values || !method) return draft;
  const next = draft.text === draft.was && !values.data ? newDraft(method.name, "") : { ...draft };
  const stemOf = (name: string) =>
    name
      .replace(/\.\w+$/, "")
      .replace(/[-_ ]/g, "")
      .toLowerCase();
  for (const reading of method.needed) {
    const named = files.filter(({ name }) => stemOf(name) === reading.toLowerCase());
    if (named.length !== 1 || Object(values.data)[reading] !== undefined) continue;
    const [path] = fileChoices(next.path, { ...project, dropped: [{ name: named[0].name, bytes: 0 }] });
    next.text = edited(next, ["data", reading], path);
  }
  return next;
}
