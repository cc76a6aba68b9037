import { render } from "preact";
import { useEffect, useState } from "preact/hooks";
import { isActive, type LiveState, type ProjectView } from "../src/protocol.js";
import { actionsOf } from "./actions.js";
import { post } from "./api.js";
import { BenchPage } from "./bench/bench-page.js";
import { FamilyPage } from "./families/family-page.js";
import { ComparePage } from "./history/compare-page.js";
import { HistoryPage } from "./history/history-page.js";
import { LotPage } from "./lots/lot-page.js";
import { Notice } from "./notice.js";
import { RecipePage } from "./recipe/recipe-page.js";
import { RunPage } from "./results/run-page.js";
import { TopBar } from "./top-bar.js";
import { useAnswer } from "./use-answer.js";
import { useLive } from "./use-live.js";
import "./styles/page.css";

/** The view is in the address, so that a reload keeps it. Without one, it is the bench if that has had a run. */
function useRoute(state: LiveState | undefined): string[] {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    addEventListener("hashchange", () => {
      setHash(location.hash);
      scrollTo(0, 0);
    });
  }, []);
  useEffect(() => {
    if (state && !location.hash) location.replace(state.phase === "idle" ? "#recipe" : "#bench");
  }, [state, hash]);
  return hash.slice(1).split("/").map(decodeURIComponent);
}

function App() {
  const { state, lost, refresh } = useLive();
  const [page, ...names] = useRoute(state);
  const [first] = names;
  const [edits, setEdits] = useState(0);
  const [refusal, setRefusal] = useState<string>();
  const { value: project, error } = useAnswer<ProjectView>("project", `${edits} ${page === "recipe"} ${Boolean(lost)}`);
  useEffect(() => setRefusal(undefined), [page]);

  async function attempt(work: Promise<unknown>): Promise<boolean> {
    const failure = await work.then(
      () => undefined,
      ({ message }) => message,
    );
    setRefusal(failure);
    await refresh();
    return failure === undefined;
  }
  const act = (path: string, body?: unknown) => attempt(post(path, body));
  const begin = async (path: string, body?: unknown) => (await act(path, body)) && location.assign("#bench");

  function view(state: LiveState, project: ProjectView) {
    const free = !isActive(state.phase);
    const actions = free ? actionsOf(begin) : undefined;
    const version = `${free} ${state.run?.id} ${state.series?.recent[0]?.run}`;
    switch (page) {
      case "":
        return null;
      case "bench":
        return <BenchPage {...{ state, project, act, actions }} />;
      case "history":
        return <HistoryPage {...{ version, actions }} />;
      case "run":
        return <RunPage key={first} id={first} {...{ project, version, actions }} />;
      case "compare":
        return <ComparePage key={names.join()} ids={names} />;
      case "lot":
        return <LotPage key={first} name={first} {...{ version, actions }} />;
      case "family":
        return <FamilyPage key={first} id={first} {...{ version, actions }} />;
      default:
        return (
          <RecipePage
            project={project}
            start={actions?.start}
            attempt={(work) => attempt(work()).then(() => setEdits((count) => count + 1))}
          />
        );
    }
  }

  const trouble = lost ?? refusal ?? error;
  return (
    <>
      <TopBar
        tab={["run", "compare", "lot", "family"].includes(page) ? "history" : page}
        lost={lost !== undefined}
        {...{ state, act }}
      />
      {trouble && (
        <div class="trouble">
          <Notice kind="error">{trouble}</Notice>
        </div>
      )}
      <main>{state && project && view(state, project)}</main>
    </>
  );
}

render(<App />, document.body);
