// What the server tells the page and the report's renderer.
import type {
  Budget,
  Column,
  Json,
  Limit,
  LimitSpread,
  Lot,
  ReadingCurve,
  Result,
  ResultSummary,
  RunRecord,
  SeriesMember,
  Wiring,
} from "@noisewave/core";

/** The folder by which a recipe names a dropped file, as in `.dropped/dut.s4p`. It is on no disk. */
export const DROPPED = ".dropped";

export interface MethodView {
  name: string;
  about: string;
  columns: Readonly<Record<string, Column>>;
  /** The recipe keys that are the method's own. */
  options: string[];
  /** The keys of `data` that every run needs. */
  needed: string[];
  /** The kind of each reading that one file can give, such as `network` or `power`. */
  kinds: Record<string, string>;
  schema: Record<string, unknown>;
}

/** Paths are relative to the project's folder, with forward slashes. */
export interface ProjectView {
  folder: string;
  methods: MethodView[];
  recipes: string[];
  benches: string[];
  /** The bench that the command named. */
  bench?: string;
  dataFiles: string[];
  dropped: { name: string; bytes: number }[];
  uploadBytes: number;
  problems: string[];
}

export interface WiringView {
  parts: Wiring["parts"];
  accessories?: Wiring["accessories"];
  links: { ends: Wiring["links"][number]; change: "new" | "kept" | "removed" }[];
  instructions: string[];
}

/** The steps that share one wiring. */
export interface StageView {
  /** The index of its first step. */
  first: number;
  count: number;
  seconds: number;
  /** The first few. */
  steps: { title: string; seconds: number }[];
  wiring?: WiringView;
}

export interface PlanView {
  points: number;
  steps: number;
  seconds: number;
  provisional: boolean;
  stages: StageView[];
  /** The keys of `data` that the steps measure. */
  readings: string[];
  /** For a sweep of conditions: how many runs it has. The rest is of the first. */
  runs?: number;
}

export type Phase =
  | "idle"
  | "starting"
  | "waiting"
  | "asking"
  | "measuring"
  | "pausing"
  | "paused"
  | "stopping"
  | "analysing"
  | "done"
  | "stopped"
  | "failed";

export const isActive = (phase: Phase): boolean => !["idle", "done", "stopped", "failed"].includes(phase);

/** What a lot asks between runs: for a serial number, about a unit that did not pass, or about a run that failed. */
export interface Question {
  id: number;
  kind: "serial" | "missed" | "error";
  text?: string;
}

export interface SeriesState {
  /** Left out for a sweep of one unit. */
  lot?: string;
  /** The one that is being measured, or was last. */
  member?: SeriesMember;
  /** How many listed runs come after it. */
  left?: number;
  question?: Question;
  /** The newest first. */
  recent: (SeriesMember & ResultSummary & { run: string })[];
  /** Serial numbers that are to be measured again after the listed ones. */
  toRepeat: string[];
}

/** The console's present or last run. It is small, since the page asks for it several times a second. */
export interface LiveState {
  phase: Phase;
  /** True from Pause until Continue, also while the operator is asked. */
  held: boolean;
  run?: Pick<RunRecord, "id" | "method" | "simulated">;
  progress?: { done: number; total: number; seconds: number; secondsLeft: number; title?: string };
  /** The share of the Monte Carlo trials that is done, from 0 to 1. */
  trials?: number;
  /** An answer names the `id`, so that a late one cannot confirm the next wiring. */
  prompt?: WiringView & { id: number; title: string };
  notices: string[];
  error?: string;
  series?: SeriesState;
  /** They change when the plan, the readings or the result do. */
  readingVersion: number;
  planVersion: number;
  resultVersion: number;
}

export type RunSummary = Pick<
  RunRecord,
  "id" | "method" | "status" | "interrupted" | "unsafe" | "createdAt" | "tags" | "simulated" | "parent" | "summary"
> & {
  /** Whether it had a bench, and so may have a calibration to reuse. */
  onBench: boolean;
  /** Those that its sweep varies. */
  conditions: SeriesMember["conditions"];
  title?: string;
  recipe: string;
  points: number;
  bandHz: [number, number];
};

/** Where the readings of one name, or one list, came from. */
export interface SourceView {
  reading: string;
  count: number;
  source: "file" | "bench" | "derived";
  run: string;
  takenAt: string;
  simulated: boolean;
  /** Undefined when the method is not installed. */
  calibration?: boolean;
  about?: string;
  /** What the reading records, if that is short, such as a cal group. */
  value?: Json;
  /** SHA-256 by path. */
  files: Record<string, string>;
}

export interface RunView {
  run: RunRecord;
  title?: string;
  result: Omit<Result, "files" | "derived">;
  /** Known before there is a verdict. */
  limits: Limit[];
  sources: SourceView[];
  /** The operator, the room, the supplies and what the operator set: a name and a value each. */
  surroundings: [string, string][];
  /** The readings that second tries have replaced. */
  replaced: ReadingEntry[];
}

export interface ReadingEntry {
  name: string;
  source: SourceView["source"];
  /** Left out while a replaced reading waits for its next try. */
  takenAt?: string;
  /** When each replaced try was taken. */
  replacedAt: string[];
}

export interface TakeView {
  curves: (ReadingCurve & { frequencyHz: Float64Array })[];
  /** What a reading without curves records. */
  value?: Json;
  takenAt?: string;
  replaced?: boolean;
}

/** A raw reading: the try that counts, and then those that it replaces. */
export interface ReadingView {
  name: string;
  simulated: boolean;
  takes: TakeView[];
}

export interface LotSummary {
  lot: string;
  units: number;
  lastAt: string;
}

export interface LotView extends Lot {
  /** Of a long lot, `curves` are some of `allCurves`. The figures are of all. */
  limits: (LimitSpread & { allCurves: number })[];
  /** Of the newest run. */
  method: string;
  recipe: string;
  lastAt: string;
  /** False if its runs were started one by one. */
  canGoOn: boolean;
}

export interface FamilyView {
  names: string[];
  members: (RunView & { conditions: SeriesMember["conditions"] })[];
  /** How many runs a resume would add. */
  left: number;
}

export interface ReportView extends RunView {
  /** Or why there is none. */
  budget: Budget | string;
}
