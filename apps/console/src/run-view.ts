import type { Method, RecordReading, Result, RunRecord, StoredReading } from "@noisewave/core";
import { parseDocument } from "yaml";
import type { RunSummary, RunView, SourceView } from "./protocol.js";

function titleOf({ recipe }: RunRecord): string | undefined {
  const title = recipe.text.includes("title") ? parseDocument(recipe.text).get("title") : undefined;
  return typeof title === "string" ? title : undefined;
}

export function runSummary(run: RunRecord): RunSummary {
  const { id, method, status, createdAt, tags, simulated, parent, recipe, frequencyHz } = run;
  const bandHz: [number, number] = [frequencyHz[0], frequencyHz[frequencyHz.length - 1]];
  const [title, points] = [titleOf(run), frequencyHz.length];
  return { id, method, status, createdAt, tags, simulated, parent, title, recipe: recipe.name, points, bandHz };
}

function sourcesOf(readings: readonly StoredReading[], method: Method | undefined): SourceView[] {
  const sources = new Map<string, SourceView>();
  for (const { name, reading, origin } of readings) {
    const [root] = name.split(".");
    const [key, spec] = [`${root} ${origin.source} ${origin.run}`, method?.readings[root]];
    const { value } = reading as RecordReading;
    const source = sources.get(key) ?? {
      reading: root,
      count: 0,
      source: origin.source,
      run: origin.run,
      takenAt: origin.takenAt,
      simulated: origin.simulated === true,
      calibration: spec && spec.calibration === true,
      about: spec?.about,
      value: typeof value === "string" ? value : undefined,
      files: {},
    };
    source.count++;
    Object.assign(source.files, origin.files);
    sources.set(key, source);
  }
  return [...sources.values()];
}

export function runView(
  { run, result, readings = [] }: { run: RunRecord; result: Result; readings?: readonly StoredReading[] },
  methods: readonly Method[] = [],
): RunView {
  const { files: _, derived: __, ...shown } = result;
  const method = methods.find(({ name }) => name === run.method);
  return { run, title: titleOf(run), result: shown, sources: sourcesOf(readings, method) };
}
