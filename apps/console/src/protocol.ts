// What the server tells the page and the report's renderer.
import type { Budget, Column, Json, Limit, Result, RunRecord, Wiring } from "@noisewave/core";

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
}

export type Phase =
  | "idle"
  | "starting"
  | "waiting"
  | "measuring"
  | "pausing"
  | "paused"
  | "stopping"
  | "analysing"
  | "done"
  | "stopped"
  | "failed";

export const isActive = (phase: Phase): boolean => !["idle", "done", "stopped", "failed"].includes(phase);

/** The console's present or last run. It is small, since the page asks for it several times a second. */
export interface LiveState {
  phase: Phase;
  /** True from Pause until Continue, also while the operator is asked. */
  held: boolean;
  run?: Pick<RunRecord, "id" | "method" | "simulated">;
  progress?: { done: number; total: number; seconds: number; secondsLeft: number; title?: string };
  /** An answer names the `id`, so that a late one cannot confirm the next wiring. */
  prompt?: WiringView & { id: number; title: string };
  notices: string[];
  error?: string;
  /** They change when the plan or the result does. */
  planVersion: number;
  resultVersion: number;
}

export type RunSummary = Pick<
  RunRecord,
  "id" | "method" | "status" | "interrupted" | "unsafe" | "createdAt" | "tags" | "simulated" | "parent"
> & {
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
}

export interface ReportView extends RunView {
  /** Or why there is none. */
  budget: Budget | string;
}
