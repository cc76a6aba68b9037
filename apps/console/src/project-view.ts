import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import type { Catalogue, Lab, Method } from "@noisewave/core";
import { UPLOAD_LIMITS } from "./dropped-files.js";
import { formSchema } from "./form-schema.js";
import { DOCUMENT_NAME, isRecipe, keysOf, type Project } from "./project.js";
import type { MethodView, ProjectView } from "./protocol.js";

const SEARCH = { files: 5000, folders: 1000, documentBytes: 2 ** 20 };
const DATA_NAME = /\.(s\d+p|ts|csv|tsv|txt|dat|enr|prn)$/i;
const SKIPPED = /^\.|^node_modules$|^dist$/;

/** The nearest first. Links to folders are not followed. */
async function filesOf(root: string): Promise<string[]> {
  const [folders, files]: string[][] = [[""], []];
  for (const folder of folders) {
    for (const entry of await readdir(join(root, folder), { withFileTypes: true }).catch(() => [])) {
      if (SKIPPED.test(entry.name)) continue;
      if (!entry.isDirectory()) files.push(folder + entry.name);
      else if (folders.length < SEARCH.folders) folders.push(`${folder}${entry.name}/`);
    }
    if (files.length >= SEARCH.files) break;
  }
  return files.slice(0, SEARCH.files);
}

async function keysOfFile(project: Project, path: string, wanted: readonly string[]): Promise<string[]> {
  if ((await stat(project.resolve(path))).size > SEARCH.documentBytes) return [];
  const text = await project.readDocument(path);
  // Most documents are neither a recipe nor a bench, and results are long: those are not parsed.
  const likely = wanted.some((key) => text.includes(`${key}:`) || text.includes(`"${key}"`));
  return likely && !text.includes('"frequencyHz"') ? keysOf(text) : [];
}

export const methodView = (method: Method, catalogue: Catalogue): MethodView => ({
  name: method.name,
  about: method.about,
  columns: method.columns,
  options: Object.keys(method.options),
  needed: Object.keys(method.readings).filter((name) => !method.readings[name].optional),
  kinds: Object.fromEntries(
    Object.entries(method.readings).flatMap(([name, spec]) =>
      "leaf" in spec && spec.leaf.file ? [[name, spec.leaf.kind]] : [],
    ),
  ),
  schema: formSchema(method, catalogue),
});

export async function projectView(project: Project, lab: Lab, bench: string | undefined): Promise<ProjectView> {
  const catalogue = await lab.catalogue();
  const { methods, benches: providers, problems } = catalogue;
  const files = await filesOf(project.folder);
  const [recipes, benches]: string[][] = [[], providers.map(({ name }) => name)];
  const benchKeys = ["instruments", ...benches];
  for (const path of files.filter((name) => DOCUMENT_NAME.test(name))) {
    const keys = await keysOfFile(project, path, ["method", ...benchKeys]).catch((): string[] => []);
    if (isRecipe(keys)) recipes.push(path);
    else if (keys.some((key) => benchKeys.includes(key))) benches.push(path);
  }
  return {
    folder: project.folder,
    methods: methods.map((method) => methodView(method, catalogue)),
    recipes,
    benches: [...new Set([...benches, ...(bench ? [bench] : [])])],
    bench,
    dataFiles: files.filter((name) => DATA_NAME.test(name)),
    dropped: project.dropped.list,
    uploadBytes: UPLOAD_LIMITS.fileBytes,
    problems: problems.map(({ message }) => message),
  };
}
