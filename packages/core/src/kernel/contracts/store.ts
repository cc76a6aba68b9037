import type { Snapshot } from "./instrument.js";
import type { Json } from "./json.js";
import type { StoredReading } from "./reading.js";
import type { Outcome, Result } from "./result.js";

/** A run that was killed stays `running`, and is `interrupted`. All but `done` can be resumed. */
export type RunStatus = "running" | "stopped" | "failed" | "done";

/** A recipe or bench file as the user wrote it. */
export interface Document {
  /** For messages. */
  name: string;
  /** The folder that its paths are relative to. */
  directory: string;
  text: string;
}

/** What a list of runs shows of a result. */
export interface ResultSummary {
  verdict?: Outcome;
  /** The first headline column, near mid-band. Absent if it is empty. */
  headline?: { column: string; label: string; unit: string; frequencyHz: number; value: number; u95?: number };
}

/** A run's place in a lot or a sweep of conditions. */
export interface SeriesRecord {
  id: string;
  /** Those that the series varies. */
  conditions: Readonly<Record<string, string>>;
  /** The same for runs of the same recipe and bench file, which can share a calibration. */
  setup: string;
  /** Only in the series' first run. */
  plan?: { recipe: Document; serials: string[]; tags: Record<string, string> };
}

export interface RunRecord {
  id: string;
  method: string;
  status: RunStatus;
  /** ISO 8601. */
  createdAt: string;
  recipe: Document;
  bench?: Document;
  frequencyHz: Float64Array;
  /** Package versions by name. */
  versions: Record<string, string>;
  instruments: Record<string, Snapshot>;
  /** Such as `serial` and `lot`. */
  tags: Record<string, string>;
  simulated: boolean;
  benchSeconds: number;
  /** True once it has all its readings. */
  measured?: boolean;
  /** The run that this one analyses again, or redoes a step of. */
  parent?: string;
  /** Why it is `failed` or `stopped`. */
  error?: string;
  /** One sentence for each instrument that could not be put in its safe state when the run last ended. */
  unsafe?: string[];
  /** True if it is `running`, but no process holds it. A lab finds that out as it reads the run: it is never stored. */
  interrupted?: boolean;
  /** Of the complete result. */
  summary?: ResultSummary;
  series?: SeriesRecord;
  /** One entry for each reading that a second try has replaced. `at` is ISO 8601. */
  replaced?: { name: string; part: number; at: string }[];
  /** The name under which the run's starter was logged in. The tag `operator` goes before it. */
  user?: string;
  /** Room for later releases: a store keeps keys that it does not know. */
  extra?: Record<string, Json>;
}

export interface RunBundle {
  run: RunRecord;
  readings: StoredReading[];
  /** From a lab, not from a store: the readings that second tries have replaced. */
  replaced?: StoredReading[];
  result?: Result;
}

export interface RunFilter {
  method?: string;
  /** All must match. */
  tags?: Record<string, string>;
  idPrefix?: string;
  limit?: number;
}

export interface Lock {
  release(): Promise<void>;
}

/** Every write is atomic, is durable once it resolves, and can be repeated after a lost connection. */
export interface Store {
  /** Where it is, fit to print: never with a password. */
  readonly location: string;
  /** Adds a run with all that it has so far. Repeating it changes nothing; another run with that id is an error. */
  addRun(bundle: RunBundle): Promise<void>;
  /** Replaces the record of a run that exists. */
  updateRun(run: RunRecord): Promise<void>;
  /** Keeps the first reading of each run, name and part: raw data is never overwritten. */
  addReading(runId: string, reading: StoredReading): Promise<void>;
  /** Replaces the run's result. */
  putResult(runId: string, result: Result): Promise<void>;
  /** With its readings in the order that they were added. */
  getRun(runId: string): Promise<RunBundle | undefined>;
  /** The most recently created first. */
  listRuns(filter?: RunFilter): Promise<RunRecord[]>;
  /**
   * Takes all the keys or none, without waiting. If one is taken, in any process, it fails with a message that names
   * the key and its holder. A lock ends with its process, however that dies.
   */
  lock(keys: readonly string[], holder: string): Promise<Lock>;
  close(): Promise<void>;
}

export interface StoreProvider {
  /** The URL scheme that it opens. `file` also gets plain paths, made absolute. */
  name: string;
  /** Creates the store if there is none. One of a newer format is an `InputError`, and stays untouched. */
  open(location: string): Promise<Store>;
}
