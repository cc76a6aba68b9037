import {
  frequency,
  type Limit,
  type Method,
  type RecordReading,
  type Result,
  type RunBundle,
  type RunRecord,
  type StoredReading,
} from "@noisewave/core";
import { parse } from "yaml";
import type { RunSummary, RunView, SourceView } from "./protocol.js";
import { readingList } from "./reading-view.js";
import { surroundingsOf, type WrittenSurroundings } from "./surroundings.js";

type Written = WrittenSurroundings & { title?: string; limits?: Record<string, string | number | undefined>[] };

/** The recipe passed its checks when the run began. Its method may be gone by now, so it is not checked again. */
function written({ recipe }: RunRecord, key?: keyof Written): Written {
  if (key && !recipe.text.includes(key)) return {};
  try {
    return parse(recipe.text.replace(/[\u00A0\u202F]/g, " "), { merge: true, logLevel: "error" });
  } catch {
    return {};
  }
}

const titleOf = (run: RunRecord) => written(run, "title").title;

function limitsOf(run: RunRecord): Limit[] {
  const bound = (given: unknown) => (given === undefined ? given : Number.parseFloat(String(given).replace("−", "-")));
  return (written(run, "limits").limits ?? []).map(({ column, min, max, from, to }) => ({
    column: String(column),
    min: bound(min),
    max: bound(max),
    fromHz: frequency.safeParse(from).data,
    toHz: frequency.safeParse(to).data,
  }));
}

export function runSummary(run: RunRecord): RunSummary {
  const { id, method, status, interrupted, unsafe, createdAt, tags, simulated, parent, recipe, frequencyHz } = run;
  const bandHz: [number, number] = [frequencyHz[0], frequencyHz[frequencyHz.length - 1]];
  const [title, points] = [titleOf(run), frequencyHz.length];
  return {
    id,
    method,
    status,
    interrupted,
    unsafe,
    createdAt,
    tags,
    simulated,
    parent,
    summary: run.summary,
    onBench: run.bench !== undefined,
    conditions: run.series?.conditions ?? {},
    title,
    recipe: recipe.name,
    points,
    bandHz,
  };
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
      value: reading.kind === "record" && name === root && JSON.stringify(value).length <= 120 ? value : undefined,
      files: {},
    };
    source.count++;
    Object.assign(source.files, origin.files);
    sources.set(key, source);
  }
  return [...sources.values()];
}

export function runView(
  { run, result, readings = [], replaced }: Partial<RunBundle> & { run: RunRecord; result: Result },
  methods: readonly Method[] = [],
): RunView {
  const { files: _, derived: __, ...shown } = result;
  const method = methods.find(({ name }) => name === run.method);
  const limits = result.verdict?.limits ?? limitsOf(run);
  const ofDevice = readings.filter(({ name }) => !method?.readings[name.split(".")[0]]?.calibration);
  return {
    run,
    title: titleOf(run),
    result: shown,
    limits,
    sources: sourcesOf(readings, method),
    surroundings: surroundingsOf(run, written(run), ofDevice),
    replaced: readingList({ readings, replaced }).filter(({ replacedAt }) => replacedAt.length > 0),
  };
}
