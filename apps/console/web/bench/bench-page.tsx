import { useMemo } from "preact/hooks";
import {
  isActive,
  type LiveState,
  type PlanView,
  type ProjectView,
  type ReadingView,
  type RunView,
} from "../../src/protocol.js";
import type { Act, Actions } from "../actions.js";
import { FamilyPage } from "../families/family-page.js";
import { LotPage } from "../lots/lot-page.js";
import { Notice } from "../notice.js";
import { ReadingsPanel } from "../readings/readings-panel.js";
import { Warnings } from "../results/findings.js";
import { Results } from "../results/results.js";
import { RunPage } from "../results/run-page.js";
import { useAnswer } from "../use-answer.js";
import { Prompt } from "./prompt.js";
import { QuestionPanel } from "./question.js";
import { SeriesPanel } from "./series-panel.js";
import { Steps } from "./steps.js";
import { Transport } from "./transport.js";

interface Props {
  state: LiveState;
  project: ProjectView;
  act: Act;
  actions?: Actions;
}

function LiveReadings({ state: { run, phase, prompt, readingVersion, planVersion }, act }: Props) {
  const { value: latest } = useAnswer<ReadingView>("live/reading", readingVersion);
  if (!run) return null;
  // Listing them reads the whole run from the store, so that waits for a rest.
  const version = `${planVersion} ${prompt?.id} ${["paused", "asking"].includes(phase)}`;
  const atBench = !["asking", "analysing", "stopping"].includes(phase);
  const redo = atBench ? (reading: string) => act("live/redo", { readings: [reading] }) : undefined;
  return <ReadingsPanel key={run.id} run={run.id} {...{ version, latest, redo }} />;
}

function Running(props: Props) {
  const { state, project, act } = props;
  const { phase, prompt, progress, run, series } = state;
  const question = series?.question;
  const { value: plan } = useAnswer<PlanView>("live/plan", state.planVersion);
  const { value: view } = useAnswer<RunView>("live/view", state.resultVersion);
  const results = useMemo(() => {
    const expected = project.methods.find(({ name }) => name === view?.run.method)?.columns;
    return view && <Results key={view.run.id} {...{ view, expected }} />;
  }, [view, project]);
  return (
    <>
      <Transport {...{ state, act }} />
      <div class="bench">
        <div class="stack">
          {prompt && (
            <Prompt key={prompt.id} prompt={prompt} confirm={() => act("live/confirm", { prompt: prompt.id })} />
          )}
          {question && (
            <QuestionPanel
              key={`question ${question.id}`}
              {...{ series, question }}
              answer={(answer) => act("live/answer", { question: question.id, answer })}
            />
          )}
          {question && results}
          <LiveReadings {...props} />
          {!question && results}
        </div>
        <aside class="stack">
          {series && <SeriesPanel {...{ series, act }} measuring={phase !== "asking"} />}
          {plan && !question && (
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

function Ended({ state: { run, series, error, phase, resultVersion: version }, project, actions }: Props) {
  const id = run?.id ?? series?.recent[0]?.run;
  if (id === undefined) {
    return (
      <section class="panel empty">
        {error ? <Notice kind="error">{error}</Notice> : <p>Nothing is running.</p>}
        <a class="button primary" href="#recipe">
          {error ? "Back to the recipe" : "Choose a recipe"}
        </a>
      </section>
    );
  }
  if (!series) return <RunPage key={id} {...{ id, version, project, actions }} />;
  return (
    <>
      {error && <Notice kind={phase === "stopped" ? "warning" : "error"}>{error}</Notice>}
      {series.lot === undefined ? (
        <FamilyPage key={id} {...{ id, version, actions }} />
      ) : (
        <LotPage key={series.lot} name={series.lot} {...{ version, actions }} />
      )}
    </>
  );
}

/** The run, lot or sweep in progress, or the last one. */
export function BenchPage(props: Props) {
  const { phase, notices } = props.state;
  return (
    <>
      {notices.map((text, i) => (
        <Notice key={i} kind="warning">
          {text}
        </Notice>
      ))}
      {isActive(phase) ? <Running {...props} /> : <Ended {...props} />}
    </>
  );
}
