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

function progressOf({ phase, progress, trials }: LiveState): { words: string; share: number } {
  if (phase === "analysing" && trials !== undefined)
    return { words: `Finding the intervals, ${Math.floor(100 * trials)} %`, share: trials };
  if (!progress || phase === "asking") return { words: "", share: 0 };
  const { done, total, seconds, secondsLeft } = progress;
  const left = phase === "analysing" ? "" : `, about ${duration(secondsLeft)} left`;
  return { words: `Step ${Math.min(done + 1, total)} of ${total}${left}`, share: seconds && 1 - secondsLeft / seconds };
}

function Gauge({ state }: { state: LiveState }) {
  const { words, share } = progressOf(state);
  if (!words) return null;
  return (
    <div class="gauge">
      <span>{words}</span>
      <progress aria-label="Progress" value={share} />
    </div>
  );
}

/** Where the run is, with Pause and Stop. */
export function Transport({ state, act }: { state: LiveState; act: Act }) {
  const { phase, held, run, progress } = state;
  return (
    <section class="panel transport" aria-label="Run">
      <div class="where">
        <b>{PHASES[phase]}</b>
        {["measuring", "pausing"].includes(phase) && <span class="doing">{progress?.title}</span>}
        {run?.simulated && <Simulated />}
      </div>
      <Gauge state={state} />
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
