import { useMemo } from "preact/hooks";
import {
  isActive,
  type LiveState,
  type Phase,
  type PlanView,
  type ProjectView,
  type RunView,
} from "../../src/protocol.js";
import { Notice, Simulated } from "../notice.js";
import { Warnings } from "../results/findings.js";
import { Results } from "../results/results.js";
import { RunPage } from "../results/run-page.js";
import { useAnswer } from "../use-answer.js";
import { duration } from "../words.js";
import { Prompt } from "./prompt.js";
import { Steps } from "./steps.js";

export const PHASES: Record<Phase, string> = {
  idle: "Idle",
  starting: "Starting",
  waiting: "Waiting for you",
  measuring: "Measuring",
  pausing: "Pausing after this step",
  paused: "Paused",
  stopping: "Stopping",
  analysing: "Analysing",
  done: "Finished",
  stopped: "Stopped",
  failed: "Failed",
};

interface Props {
  state: LiveState;
  project: ProjectView;
  /** Posts to the server, and shows its refusal if it gives one. */
  act(path: string, body?: unknown): Promise<unknown>;
  resume?(id: string): void;
}

function Transport({ state: { phase, held, progress, run }, act }: Props) {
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
          disabled={phase === "stopping" || phase === "analysing"}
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

function Running(props: Props) {
  const { state, project, act } = props;
  const { prompt, progress, run } = state;
  const { value: plan } = useAnswer<PlanView>("live/plan", state.planVersion);
  const { value: view } = useAnswer<RunView>("live/view", state.resultVersion);
  const results = useMemo(() => {
    const expected = project.methods.find(({ name }) => name === view?.run.method)?.columns;
    return view && <Results key={view.run.id} {...{ view, expected }} />;
  }, [view, project]);
  return (
    <>
      <Transport {...props} />
      <div class="bench">
        <div class="stack">
          {prompt && (
            <Prompt key={prompt.id} prompt={prompt} confirm={() => act("live/confirm", { prompt: prompt.id })} />
          )}
          {results}
        </div>
        <aside class="stack">
          {plan && (
            <section class="panel">
              <h2>Steps</h2>
              <p class="faint">
                {run?.method}, run {run?.id}
              </p>
              <Steps plan={plan} done={progress?.done} />
            </section>
          )}
          {view && <Warnings result={view.result} />}
        </aside>
      </div>
    </>
  );
}

/** The run in progress, or the last one. */
export function BenchPage(props: Props) {
  const { state, project, resume } = props;
  const { phase, run, error, notices } = state;
  return (
    <>
      {notices.map((text, i) => (
        <Notice key={i} kind="warning">
          {text}
        </Notice>
      ))}
      {isActive(phase) ? (
        <Running {...props} />
      ) : run ? (
        <RunPage key={run.id} id={run.id} version={state.resultVersion} {...{ project, resume }} />
      ) : (
        <section class="panel empty">
          {error ? <Notice kind="error">{error}</Notice> : <p>Nothing is running.</p>}
          <a class="button primary" href="#recipe">
            {error ? "Back to the recipe" : "Choose a recipe"}
          </a>
        </section>
      )}
    </>
  );
}
