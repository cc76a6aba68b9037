import { range } from "d3-array";
import type { ReportView } from "../../src/protocol.js";
import { plotsOf } from "../charts/plots.js";
import { isSourcePull } from "../charts/source-pull.js";
import { SweepChart } from "../charts/sweep-chart.js";
import { spreadOver } from "../charts/thinning.js";
import { Notice, Prose } from "../notice.js";
import { BudgetTable } from "../results/budget.js";
import { Unsafe, Verdict, Warnings } from "../results/findings.js";
import { Provenance, RunFacts } from "../results/provenance.js";
import { SourcePullPanel } from "../results/source-pull-panel.js";
import { columnsOf, intervalNote, Readouts, ValueTable } from "../results/values.js";
import { counted, hertz } from "../words.js";
import { CHART_WIDTH, documentOf, Heading } from "./document.js";

export { renderFamily, renderLot } from "./series.js";

const MOST = { rows: 101, otherRows: 11, columns: 4, smithCharts: 3 };

function Values({ view: { result } }: { view: ReportView }) {
  const [{ chief, others }, points] = [columnsOf(result), result.frequencyHz.length];
  const rows = (most: number) => spreadOver({ first: 0, end: points }, most);
  const part = (most: number) =>
    points > most ? `${most} of ${counted(points, "frequency", "frequencies")}; the CSV and JSON files have all.` : "";
  return (
    <section class="panel long">
      <h2>Values</h2>
      <p class="faint">
        <Prose>{intervalNote(result)}</Prose> {part(MOST.rows)}
      </p>
      <ValueTable result={result} columns={chief} points={rows(MOST.rows)} />
      {others.length > 0 && (
        <>
          <h2>Other columns</h2>
          <p class="faint">{part(MOST.otherRows)}</p>
        </>
      )}
      {range(0, others.length, MOST.columns + 1).map((first) => (
        <ValueTable
          key={first}
          result={result}
          columns={others.slice(first, first + MOST.columns + 1)}
          points={rows(MOST.otherRows)}
        />
      ))}
    </section>
  );
}

function Report({ view }: { view: ReportView }) {
  const { run, result, title, budget } = view;
  const points = result.frequencyHz.length;
  const middle = Math.floor((points - 1) / 2);
  const [first, ...plots] = plotsOf(view);
  const pulls = isSourcePull(result.columns) ? spreadOver({ first: 0, end: points }, MOST.smithCharts) : [];
  return (
    <main>
      <Unsafe run={run} />
      <Heading title={title ?? run.recipe.name} simulated={run.simulated}>
        <RunFacts view={view} />
      </Heading>
      {run.status !== "done" && (
        <Notice kind="warning">
          <b>This run is {run.interrupted ? "interrupted" : run.status}, so its results are partial.</b> {run.error}
        </Notice>
      )}
      <Verdict result={result} />
      <Warnings result={result} />
      <p class="faint">
        {result.complete && !result.verdict && "The recipe sets no limits, so there is no verdict. "}
        {result.warnings.length === 0 && "There are no warnings."}
      </p>
      <section class="panel meter">
        <div class="marker">
          <span>At mid-band</span>
          <output>{hertz(result.frequencyHz[middle])}</output>
        </div>
        <Readouts result={result} point={middle} />
      </section>
      {first && <SweepChart plot={first} printWidth={CHART_WIDTH.whole} height={300} />}
      <div class="charts">
        {plots.map((plot, i) => {
          const alone = i === plots.length - 1 && i % 2 === 0;
          return (
            <SweepChart key={i} plot={plot} printWidth={alone ? CHART_WIDTH.whole : CHART_WIDTH.half} height={250} />
          );
        })}
      </div>
      {pulls.map((point) => (
        <SourcePullPanel key={point} view={view} point={point} printWidth={CHART_WIDTH.half} />
      ))}

      <section class="panel">
        <h2>Uncertainty budget</h2>
        {typeof budget === "string" ? (
          <p class="faint">
            There is none. <Prose>{budget}</Prose>
          </p>
        ) : (
          <BudgetTable budget={budget} />
        )}
      </section>
      {columnsOf(result).chief.length > 0 && <Values view={view} />}
      <Provenance view={view} />
    </main>
  );
}

export function render(view: ReportView): string {
  const { id, method, simulated } = view.run;
  return documentOf({ title: view.title ?? method, name: `Run ${id}`, simulated }, <Report view={view} />);
}
