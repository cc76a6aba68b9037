import type { Warning } from "@noisewave/rf";
import type { Reading } from "./reading.js";

export interface Column {
  label: string;
  /** `dB`, `K`, `Ω`, `S`, `°`, or empty. */
  unit: string;
  /** Columns with the same plot title share a chart. Without one, a column is in tables only. */
  plot?: string;
  /** In the terminal's table. The first headline column is the one that is plotted and budgeted. */
  headline?: boolean;
  /** A diagnostic gets no `…U95` column, and may be null without a warning. */
  diagnostic?: boolean;
  /** The method itself warns where this column is null, so core need not. */
  explainsGaps?: boolean;
}

export interface ResultColumn extends Column {
  /** NaN where a point cannot be computed. */
  values: Float64Array;
  /** The 95 % half-width. */
  u95?: Float64Array;
  /** Set on the numbered columns (`name1`, `name2`, …) that come from a stage's list of arrays. */
  series?: { name: string; index: number };
}

export type Outcome = "pass" | "fail" | "inconclusive";

export interface Limit {
  column: string;
  min?: number;
  max?: number;
  fromHz?: number;
  toHz?: number;
}

/** `guard-band` judges a point by its whole interval, and `simple` by its value. */
export type Acceptance = "guard-band" | "simple";

export interface Verdict {
  outcome: Outcome;
  /** Left out, it is `guard-band`. */
  acceptance?: Acceptance;
  limits: (Limit & { outcome: Outcome; message: string })[];
  /** What the verdict leaves out. */
  notes: string[];
}

export interface Result {
  /** False while readings or intervals are missing. */
  complete: boolean;
  /** The values are final. Their intervals, the verdict, `files` and `derived` are still to come. */
  awaitsIntervals?: boolean;
  frequencyHz: Float64Array;
  columns: Record<string, ResultColumn>;
  warnings: Warning[];
  /** 1 at each frequency whose values never pass a limit. Left out if there is none. */
  doubtful?: Float64Array;
  /** An error of the method itself, which no interval includes. */
  bias?: string;
  /**
   * `unphysicalTrials` counts, at each frequency, the trials that gave no result. `assumed` is a sentence that names the
   * typical values which stand in for what the recipe leaves out.
   */
  uncertainty?: { trials: number; seed: number; unphysicalTrials: Float64Array; assumed?: string };
  verdict?: Verdict;
  /** Text files for `--out`, by name. */
  files?: Record<string, string>;
  /** Computed readings that later runs can take with `run:ID`. */
  derived?: Record<string, Reading>;
}
