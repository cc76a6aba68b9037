import type { Warning } from "@noisewave/rf";
import { Engine } from "./engine.js";
import { newRunId } from "./find-run.js";
import { type CallerOptions, type RunHandle, startRun } from "./handle.js";
import { lockRun } from "./locks.js";
import type { PreparedRun, Surroundings } from "./prepare.js";
import { INTERNAL, ownServices } from "./services.js";
import type { Workspace } from "./workspace.js";

/** How a run comes about. */
export interface Launch {
  /** The ID of a run that is in the store already. */
  stored?: string;
  prepare(surroundings: Surroundings): Promise<PreparedRun>;
  /** To tell the caller at the start. */
  warning?: Warning;
}

/** Gives a run its container and its lock, and has the engine carry it out. */
export function launch(
  workspace: Workspace,
  options: CallerOptions,
  decide: () => Launch | Promise<Launch>,
): RunHandle {
  return startRun(options, async (caller) => {
    const { stored, prepare, warning } = await decide();
    const scope = workspace.scope();
    const surroundings = { workspace, scope, id: stored ?? newRunId() };
    // A new run's bad input is reported before a store is made. A stored run is read only under its lock.
    const fresh = stored ? undefined : await prepare(surroundings);
    const store = await workspace.store();
    const lock = await lockRun(store, surroundings.id, `process ${process.pid}`);
    try {
      const prepared = fresh ?? (await prepare(surroundings));
      scope.provide(ownServices(store, caller, `run ${surroundings.id}`));
      if (warning) scope.service("events").emit({ type: "warning", warning });
      return await scope.container
        .registerInstance(INTERNAL.run, prepared)
        .registerInstance(INTERNAL.caller, caller)
        .registerInstance(INTERNAL.threads, workspace.threads)
        .registerInstance(INTERNAL.setting, workspace.setting(scope))
        .resolve(Engine)
        .execute();
    } finally {
      await lock.release().catch(() => {});
    }
  });
}
