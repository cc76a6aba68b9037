import type { LiveState, Phase } from "../../src/protocol.js";
import type { Act } from "../actions.js";
import { Simulated } from "../notice.js";
import { duration } from "../words.js";

export const PHASES: Record<Phase, string> = {
  idle: "Idle",
  starting: "Starting",
  waiting: "Waiting for you",
  asking: "Waiting for you",
  measuring: "Measuring",
  pausing: "Pausing after this step",
  paused: "Paused",
  stopping: "Stopping",
  analysing: "Analysing",
  done: "Finished",
  stopped: "Stopped",
  failed: "Failed",
};

/** Where the run is, with Pause and Stop. */
export function Transport({ state, act }: { state: LiveState; act: Act }) {
  const { phase, held, run } = state;
  const progress = phase === "asking" ? undefined : state.progress;
  return (
    <section class="panel transport" aria-label="Run">
      <div class="where">
        <b>{PHASES[phase]}</b>
        {["measuring", "pausing"].includes(phase) && <span class="doing">{progress?.title}</span>}
        {run?.simulated && <Simulated />}
      </div>
      <div class="gauge">
        <span>
          {progress && `Step ${Math.min(progress.done + 1, progress.total)} of ${progress.total}`}
          {progress && phase !== "analysing" && `, about ${duration(progress.secondsLeft)} left`}
        </span>
        <progress
          aria-label="Progress"
          max={progress?.seconds || 1}
          value={progress ? progress.seconds - progress.secondsLeft : 0}
        />
      </div>
      <div class="actions">
        <button
          type="button"
          class={held ? "primary" : undefined}
          disabled={["stopping", "analysing", "asking"].includes(phase)}
          onClick={({ currentTarget, detail }) => {
            // After a click or a tap, Enter belongs to the operator's button again.
            if (detail > 0) currentTarget.blur();
            act(held ? "live/proceed" : "live/pause");
          }}
        >
          {held ? "Continue" : "Pause"}
        </button>
        <button type="button" class="danger" disabled={phase === "stopping"} onClick={() => act("live/stop")}>
          ■ Stop
        </button>
      </div>
    </section>
  );
}
