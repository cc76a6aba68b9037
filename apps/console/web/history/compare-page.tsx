import type { Comparison } from "@noisewave/core";
import { useMemo } from "preact/hooks";
import type { RunView } from "../../src/protocol.js";
import { runPath } from "../api.js";
import { type Plot, plotsOf } from "../charts/plots.js";
import { SweepChart } from "../charts/sweep-chart.js";
import { Notice, Simulated } from "../notice.js";
import { RunFacts } from "../results/provenance.js";
import { Table } from "../results/table.js";
import { useAnswer } from "../use-answer.js";
import { number, titled } from "../words.js";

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

/** Two runs on the same charts, each on its own frequencies. */
export function ComparePage({ first, second }: { first: string; second: string }) {
  const [a, b] = [useAnswer<RunView>(runPath(first)), useAnswer<RunView>(runPath(second))];
  const { value: comparison, error } = useAnswer<Comparison>(`${runPath(first)}/compare/${encodeURIComponent(second)}`);
  const views = useMemo(() => (a.value && b.value ? [a.value, b.value] : []), [a.value, b.value]);
  const [chief, ...others] = useMemo(() => plotsOf(...views), [views]);
  if (a.error ?? b.error) return <Notice kind="error">{a.error ?? b.error}</Notice>;
  const simulated = views.some(({ run }) => run.simulated);
  const plots = chief ? [chief, ...(comparison ? differenceOf(comparison, simulated) : []), ...others] : [];
  return (
    <>
      <div class="pair">
        {views.map((view, i) => (
          <section key={i} class="panel">
            <h1>
              {"AB"[i]}: <a href={`#run/${encodeURIComponent(view.run.id)}`}>{view.title ?? view.run.recipe.name}</a>{" "}
              {view.run.simulated && <Simulated />}
            </h1>
            <RunFacts view={view} />
            {!view.result.complete && <Notice kind="warning">This run is not finished.</Notice>}
            {view.result.bias && <Notice kind="warning">{view.result.bias}</Notice>}
          </section>
        ))}
      </div>
      <div class="charts">
        {plots.map((plot) => (
          <SweepChart key={`${plot.title} ${plot.unit}`} plot={plot} />
        ))}
      </div>
      {comparison && <Agreement comparison={comparison} />}
      {error && <Notice kind="note">{error}</Notice>}
    </>
  );
}
