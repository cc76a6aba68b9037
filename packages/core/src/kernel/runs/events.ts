import type { Warning } from "@noisewave/rf";
import type { Reading } from "../contracts/reading.js";
import type { Result } from "../contracts/result.js";
import type { RunRecord } from "../contracts/store.js";
import type { Wiring, WiringRequest } from "../contracts/wiring.js";

/** A step that is left to do, for showing. */
export interface PlannedStep {
  title: string;
  reading: string;
  at?: number;
  /** Expected, without the rewiring. */
  seconds: number;
  /** Set where the operator must change the wiring first. */
  rewiring?: { wiring: Wiring; instructions: string[]; seconds: number };
  provisional: boolean;
}

export interface Plan {
  method: string;
  frequencyHz: Float64Array;
  steps: PlannedStep[];
  /** Expected bench time of all the steps and rewirings. */
  seconds: number;
  /** For a sweep of conditions: how many runs it has. The steps are the first one's, which also calibrates. */
  runs?: number;
}

export type RunEvent =
  /** The run is in the store, so that it can be resumed. */
  | { type: "started"; run: RunRecord }
  /** At the start, and again when readings have settled provisional steps or a redo has added some. `done` steps come before these. */
  | { type: "plan"; plan: Plan; done: number }
  | { type: "rewire"; request: WiringRequest }
  /** `index` counts from 0. */
  | { type: "step"; title: string; reading: string; index: number; total: number; secondsLeft: number }
  /** The reading is in the store. */
  | { type: "reading"; name: string; part: number; reading?: Reading }
  | { type: "retry"; attempt: number; message: string }
  | { type: "warning"; warning: Warning }
  /** Partial as readings arrive, then with `awaitsIntervals`, and last of all complete. */
  | { type: "results"; result: Result }
  /** The instruments are released, and the final analysis begins. */
  | { type: "analysing" };
