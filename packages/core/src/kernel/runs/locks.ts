// Who holds a run, and who an instrument.
import { setTimeout } from "node:timers/promises";
import type { Services } from "../contracts/services.js";
import type { Lock, RunRecord, Store } from "../contracts/store.js";
import { messageOf } from "../errors.js";
import { lockOnMachine } from "./machine-lock.js";

/** The computer's lock holds whatever store the other run uses. */
export const instrumentLocks = (store: Store, holder: string): Services["locks"] => ({
  take: (key, reach) => (reach === "store" ? store.lock([key], holder) : lockOnMachine(key)),
});

const ONLOOKER = "a look at its state";
const WAITS_FOR_ONLOOKER = { count: 20, ms: 50 };

export async function lockRun(store: Store, id: string, holder: string): Promise<Lock> {
  for (let waits = 0; ; waits++) {
    try {
      return await store.lock([`Run ${id}`], holder);
    } catch (error) {
      if (waits === WAITS_FOR_ONLOOKER.count || !messageOf(error).includes(ONLOOKER)) throw error;
      await setTimeout(WAITS_FOR_ONLOOKER.ms);
    }
  }
}

/** The record, marked `interrupted` if it says `running` and nobody holds the run. A store that cannot lock cannot tell. */
export async function withLiveness(store: Store, run: RunRecord): Promise<RunRecord> {
  if (run.status !== "running") return run;
  const lock = await lockRun(store, run.id, ONLOOKER).catch(() => undefined);
  if (!lock) return run;
  try {
    // It may have ended since it was read.
    const [now = run] = await store.listRuns({ idPrefix: run.id, limit: 1 });
    return now.status === "running" ? { ...run, interrupted: true } : run;
  } finally {
    await lock.release();
  }
}
