import type { Comparison } from "@noisewave/core";
import { useEffect, useState } from "preact/hooks";
import type { RunView } from "../../src/protocol.js";
import { get, runPath } from "../api.js";
import { type Plot, plotsOf } from "../charts/plots.js";
import { SweepChart } from "../charts/sweep-chart.js";
import { runLink } from "../links.js";
import { Notice, Simulated } from "../notice.js";
import { RunFacts } from "../results/provenance.js";
import { Table } from "../results/table.js";
import { type Answer, useAnswer } from "../use-answer.js";
import { conditionWords, number, titled } from "../words.js";

function differenceOf({ columns, judged: [name], frequencyHz }: Comparison, simulated: boolean): Plot[] {
  if (name === undefined) return [];
  const { label, unit, difference: values, u95 } = columns[name];
  const traces = [{ label: "B − A", family: "B − A", frequencyHz, values, u95 }];
  return [{ title: `${label}, difference`, unit, traces, limits: [], simulated }];
}

function Agreement({ comparison: { columns, judged, agree, notes } }: { comparison: Comparison }) {
  const rows = judged.map((name) => {
    const { label, unit, meanDifference, largestDifference, shareAgreeing: share } = columns[name];
    const within = share === undefined ? "–" : `${(100 * share).toFixed(0)} %`;
    return [titled(label, unit), number(meanDifference, unit), number(largestDifference, unit), within];
  });
  return (
    <section class="panel">
      <Notice kind={agree === null ? "note" : agree ? "good" : "warning"}>
        <b>{agree !== null && `The runs ${agree ? "agree" : "do not agree"} within their uncertainty.`}</b> {notes[0]}
      </Notice>
      <Table kind="numbers" head={["B − A", "Mean", "Largest", "Points within the interval"]} rows={rows} />
    </section>
  );
}

function useRuns(ids: readonly string[]): Answer<RunView[]> {
  const [answer, setAnswer] = useState<Answer<RunView[]>>({});
  useEffect(() => {
    Promise.all(ids.map((id) => get<RunView>(runPath(id)))).then(
      (value) => setAnswer({ value }),
      (error) => setAnswer({ error: error.message }),
    );
  }, []);
  return answer;
}

export const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";

function nameOf({ run: { tags, series } }: RunView, index: number): string {
  const about = [tags.serial, conditionWords(series?.conditions ?? {})].filter(Boolean).join(", ");
  return about ? `${LETTERS[index]} (${about})` : LETTERS[index];
}

/** Runs on the same charts, each on its own frequencies. Two also get their difference. Give it the IDs as its key. */
export function ComparePage({ ids }: { ids: readonly string[] }) {
  const { value: views, error: unread } = useRuns(ids.slice(0, LETTERS.length));
  const { value: comparison, error } = useAnswer<Comparison>(
    ids.length === 2 ? `${runPath(ids[0])}/compare/${encodeURIComponent(ids[1])}` : undefined,
  );
  if (!views) return unread ? <Notice kind="error">{unread}</Notice> : <p class="faint">Loading the runs…</p>;
  const [chief, ...others] = plotsOf(...views.map((view, i) => ({ ...view, name: nameOf(view, i) })));
  const simulated = views.some(({ run }) => run.simulated);
  const plots = chief ? [chief, ...(comparison ? differenceOf(comparison, simulated) : []), ...others] : [];
  return (
    <>
      <div class="charts">
        {plots.map((plot) => (
          <SweepChart key={`${plot.title} ${plot.unit}`} plot={plot} />
        ))}
      </div>
      {comparison && <Agreement comparison={comparison} />}
      {error && <Notice kind="note">{error}</Notice>}
      <div class="pair">
        {views.map((view, i) => (
          <section key={i} class="panel">
            <h1>
              {LETTERS[i]}: <a href={runLink(view.run.id)}>{view.title ?? view.run.recipe.name}</a>{" "}
              {view.run.simulated && <Simulated />}
            </h1>
            <RunFacts view={view} />
            {!view.result.complete && <Notice kind="warning">This run is not finished.</Notice>}
            {view.result.bias && <Notice kind="warning">{view.result.bias}</Notice>}
          </section>
        ))}
      </div>
    </>
  );
}
