import { createHash } from "node:crypto";
import { range } from "d3-array";
import { renderToString } from "preact-render-to-string";
import type { ReportView } from "../../src/protocol.js";
import { plotsOf } from "../charts/plots.js";
import { saveSvg } from "../charts/save-svg.js";
import { isSourcePull } from "../charts/source-pull.js";
import { SweepChart } from "../charts/sweep-chart.js";
import { spreadOver } from "../charts/thinning.js";
import { Notice, Simulated } from "../notice.js";
import { BudgetTable } from "../results/budget.js";
import { Unsafe, Verdict, Warnings } from "../results/findings.js";
import { Provenance, RunFacts } from "../results/provenance.js";
import { SourcePullPanel } from "../results/source-pull-panel.js";
import { columnsOf, intervalNote, Readouts, ValueTable } from "../results/values.js";
import styles from "../styles/report.css?inline";
import { counted, hertz } from "../words.js";

const MOST = { rows: 101, otherRows: 11, columns: 4, smithCharts: 3 };
const CHART_WIDTH = 860;

const SCRIPT = `for (const button of document.querySelectorAll(".tools button")) button.onclick = () => (${saveSvg})(button);`;
const POLICY = `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${createHash("sha256").update(SCRIPT).digest("base64")}'`;

function Values({ view: { result } }: { view: ReportView }) {
  const [{ chief, others }, points] = [columnsOf(result), result.frequencyHz.length];
  const rows = (most: number) => spreadOver({ first: 0, end: points }, most);
  const part = (most: number) =>
    points > most ? `${most} of ${counted(points, "frequency", "frequencies")}; the CSV and JSON files have all.` : "";
  return (
    <section class="panel long">
      <h2>Values</h2>
      <p class="faint">
        {intervalNote(result)} {part(MOST.rows)}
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
      <header class="heading">
        <div>
          <p class="brand">noisewave report</p>
          <h1>
            {title ?? run.recipe.name} {run.simulated && <Simulated />}
          </h1>
          <RunFacts view={view} />
        </div>
      </header>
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
      {first && <SweepChart plot={first} printWidth={CHART_WIDTH} height={300} />}
      <div class="charts">
        {plots.map((plot, i) => {
          const alone = i === plots.length - 1 && i % 2 === 0;
          return <SweepChart key={i} plot={plot} printWidth={alone ? CHART_WIDTH : CHART_WIDTH / 2 - 6} height={250} />;
        })}
      </div>
      {pulls.map((point) => (
        <SourcePullPanel key={point} view={view} point={point} printWidth={CHART_WIDTH / 2 - 6} />
      ))}

      <section class="panel">
        <h2>Uncertainty budget</h2>
        {typeof budget === "string" ? <p class="faint">There is none. {budget}</p> : <BudgetTable budget={budget} />}
      </section>
      {columnsOf(result).chief.length > 0 && <Values view={view} />}
      <Provenance view={view} />
    </main>
  );
}

/** All text goes through the renderer, which escapes it. The style sheet holds only the run's ID, cut down to plain signs. */
export function render(view: ReportView): string {
  const footer = `Run ${view.run.id.replace(/[^\w-]/g, "")}${view.run.simulated ? " (simulated)" : ""}`;
  const title = `${view.title ?? view.run.method}: ${footer}`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
${renderToString(<title>{title}</title>)}
<style>${styles}@page{@bottom-left{content:"${footer}";font:8pt sans-serif;color:#55636f}}</style>
</head>
<body>
${renderToString(<Report view={view} />)}
<script>${SCRIPT}</script>
</body>
</html>
`;
}
