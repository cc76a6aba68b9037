// A series, run after run, with whoever attends it: at a terminal, in the console, or a script.
import type { RunOutcome } from "../results/json.js";
import type { CallerOptions, RunHandle } from "../runs/handle.js";
import type { Series, SeriesMember } from "./series.js";

export interface SeriesAttendant {
  /** Stops the present run, and with it the series. */
  signal?: AbortSignal;
  /** Calls `begin` at once with its operator, and gives the handle. `skip` gives up the present unit. */
  start(member: SeriesMember, begin: (options: CallerOptions) => RunHandle, skip: () => void): RunHandle;
  finished(member: SeriesMember, outcome: RunOutcome): void | Promise<void>;
  /** Whether to measure again what did not pass. */
  repeats(member: SeriesMember, outcome: RunOutcome): Promise<boolean>;
  /** A unit's run has failed, and the bench is safe. `retry` goes on from its stored readings. Rejecting ends the lot. */
  afterError(member: SeriesMember, error: unknown): Promise<"retry" | "repeat" | "skip">;
  /** Asked in a lot when no member is left. Undefined ends it. */
  nextSerial(): Promise<string | undefined>;
}

type Walked = Pick<Series, "lot" | "conditions" | "run">;
type Fate = "measured" | "skipped";

async function measure(series: Walked, attendant: SeriesAttendant, member: SeriesMember, anew = false): Promise<Fate> {
  const { signal } = attendant;
  signal?.throwIfAborted();
  const seen = { stored: false, unsafe: false, skipped: false };
  const handle = attendant.start(
    member,
    (options) => series.run(member, { ...options, signal, anew }),
    () => {
      seen.skipped = true;
      handle.stop();
    },
  );
  handle.events.subscribe((event) => {
    seen.stored ||= event.type === "started";
    seen.unsafe ||= event.type === "warning" && event.warning.code === "not-safe";
  });
  let outcome: RunOutcome;
  try {
    outcome = await handle.done;
  } catch (error) {
    // Before it is stored, a run fails for its recipe or its bench, and so would the next.
    if (signal?.aborted || seen.unsafe || !seen.stored || series.lot === undefined) throw error;
    const choice = seen.skipped ? "skip" : await attendant.afterError(member, error);
    return choice === "skip" ? "skipped" : measure(series, attendant, member, choice === "repeat");
  }
  await attendant.finished(member, outcome);
  const { run, result } = outcome;
  if (run.unsafe) throw new Error(run.unsafe.map((message) => `NOT SAFE: ${message}`).join("\n"));
  if (seen.skipped) return "skipped";
  const missed = result.verdict !== undefined && result.verdict.outcome !== "pass";
  return missed && (await attendant.repeats(member, outcome)) ? measure(series, attendant, member, true) : "measured";
}

export async function walk(series: Walked, attendant: SeriesAttendant, first: readonly SeriesMember[]): Promise<void> {
  for (let members = first; ; ) {
    const skipped = new Set<string | undefined>();
    for (const member of members) {
      if (skipped.has(member.serial)) continue;
      if ((await measure(series, attendant, member)) === "skipped") skipped.add(member.serial);
    }
    const serial = series.lot === undefined ? undefined : await attendant.nextSerial();
    if (serial === undefined) return;
    members = series.conditions.map((conditions) => ({ serial, conditions }));
  }
}
