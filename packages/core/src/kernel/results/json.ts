import type { Warning } from "@noisewave/rf";
import type { Result, Verdict } from "../contracts/result.js";
import type { RunRecord, RunStatus } from "../contracts/store.js";

export interface RunOutcome {
  run: RunRecord;
  result: Result;
}

/** Puts what the run left unsafe ahead of the result's other warnings. */
export function withSafetyFirst<Outcome extends RunOutcome>(outcome: Outcome): Outcome {
  const unsafe = (outcome.run.unsafe ?? []).map((message) => ({ code: "not-safe", message }));
  return { ...outcome, result: { ...outcome.result, warnings: [...unsafe, ...outcome.result.warnings] } };
}

/** What `--json` prints. */
export interface RunJson {
  run: string;
  method: string;
  status: RunStatus;
  /** True if `status` is `running`, but the run's process has died. */
  interrupted: boolean;
  /** What could not be put in its safe state. Absent if all was. */
  unsafe?: string[];
  complete: boolean;
  /** True if the values are final, and only their intervals and the verdict are missing. */
  awaitsIntervals?: boolean;
  simulated: boolean;
  createdAt: string;
  parent?: string;
  error?: string;
  tags: Record<string, string>;
  benchSeconds: number;
  warnings: Warning[];
  bias?: string;
  verdict?: Verdict;
  uncertainty?: { trials: number; seed: number; unphysicalTrials: number[]; assumed?: string };
  results: Record<string, (number | null)[]>;
}

/** `frequencyHz`, then each column followed by its `…U95`. */
export function resultTable({ frequencyHz, columns }: Result): Record<string, Float64Array> {
  const table: Record<string, Float64Array> = { frequencyHz };
  for (const [name, { values, u95 }] of Object.entries(columns)) {
    table[name] = values;
    if (u95) table[`${name}U95`] = u95;
  }
  return table;
}

export function runJson({ run, result }: RunOutcome): RunJson {
  const { id, method, status, simulated, createdAt, parent, error, tags, benchSeconds } = run;
  const { complete, awaitsIntervals, warnings, bias, verdict, uncertainty } = result;
  const nullable = (values: Float64Array) => Array.from(values, (x) => (Number.isFinite(x) ? x : null));
  return {
    run: id,
    method,
    status,
    interrupted: run.interrupted ?? false,
    unsafe: run.unsafe,
    complete,
    awaitsIntervals,
    simulated,
    createdAt,
    parent,
    error,
    tags,
    benchSeconds,
    warnings,
    bias,
    verdict,
    uncertainty: uncertainty && { ...uncertainty, unphysicalTrials: [...uncertainty.unphysicalTrials] },
    results: Object.fromEntries(Object.entries(resultTable(result)).map(([name, values]) => [name, nullable(values)])),
  };
}
