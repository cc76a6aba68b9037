import type { Budget } from "@noisewave/core";
import { range } from "d3-array";
import { useState } from "preact/hooks";
import type { ProjectView, RunView } from "../../src/protocol.js";
import type { Actions } from "../actions.js";
import { linkTo, runPath } from "../api.js";
import { familyLink, lotLink } from "../links.js";
import { Notice, Prose, Simulated } from "../notice.js";
import { ReadingsPanel } from "../readings/readings-panel.js";
import { useAnswer } from "../use-answer.js";
import { hertz } from "../words.js";
import { BudgetTable } from "./budget.js";
import { Unsafe, Warnings } from "./findings.js";
import { Provenance, RunFacts } from "./provenance.js";
import { Results } from "./results.js";
import { columnsOf, intervalNote, labelOf, ValueTable } from "./values.js";

const PAGE_ROWS = 101;

function BudgetPanel({ view: { run, result } }: { view: RunView }) {
  const choices = Object.entries(result.columns).filter(([, { u95 }]) => u95);
  const usual = (choices.find(([, { headline }]) => headline) ?? choices[0])?.[0];
  const [column, choose] = useState(usual);
  const query = column === usual ? "" : `?column=${encodeURIComponent(column)}`;
  const { value, error } = useAnswer<Budget>(column && `${runPath(run.id)}/budget${query}`);
  return (
    <section class="panel">
      <header>
        <h2>Uncertainty budget</h2>
        {column && (
          <select
            aria-label="Column of the budget"
            value={column}
            onChange={(event) => choose(event.currentTarget.value)}
          >
            {choices.map(([name, column]) => (
              <option key={name} value={name}>
                {labelOf(column)}
              </option>
            ))}
          </select>
        )}
      </header>
      {error && <Notice kind="error">{error}</Notice>}
      {value && <BudgetTable budget={value} />}
      {!value && !error && <p class="faint">{column ? "Trying each influence alone…" : intervalNote(result)}</p>}
    </section>
  );
}

function ValuesPanel({ view: { result } }: { view: RunView }) {
  const [first, setFirst] = useState(0);
  const [all, setAll] = useState(false);
  const [{ chief, others }, f] = [columnsOf(result), result.frequencyHz];
  const endOf = (start: number) => Math.min(start + PAGE_ROWS, f.length);
  return (
    <section class="panel tall">
      <header>
        <h2>Values</h2>
        {f.length > PAGE_ROWS && (
          <select
            aria-label="Frequencies"
            value={first}
            onChange={(event) => setFirst(Number(event.currentTarget.value))}
          >
            {range(0, f.length, PAGE_ROWS).map((start) => (
              <option key={start} value={start}>
                {hertz(f[start])} to {hertz(f[endOf(start) - 1])}
              </option>
            ))}
          </select>
        )}
        {others.length > 0 && (
          <label class="tick">
            <input type="checkbox" checked={all} onChange={() => setAll(!all)} /> All columns
          </label>
        )}
      </header>
      <ValueTable result={result} columns={all ? [...chief, ...others] : chief} points={range(first, endOf(first))} />
      <p class="faint">
        <Prose>{intervalNote(result)}</Prose>
      </p>
    </section>
  );
}

interface Props {
  id: string;
  project: ProjectView;
  /** Changes when the stored run may have. */
  version: unknown;
  /** Left out while another run is in progress. */
  actions?: Actions;
}

/** A run as the store has it. */
export function RunPage({ id, project, version, actions }: Props) {
  const { value: view, error } = useAnswer<RunView>(runPath(id), version);
  const [rawOpen, setRawOpen] = useState(false);
  if (!view) return error ? <Notice kind="error">{error}</Notice> : <p class="faint">Loading the run…</p>;
  const { run, result, title } = view;
  const why = run.error ?? (run.interrupted ? "It was interrupted: its process has ended." : "It is in progress.");
  return (
    <>
      <Unsafe run={run} />
      <header class="heading">
        <div>
          <h1>
            {title ?? run.recipe.name} {run.simulated && <Simulated />}
          </h1>
          <RunFacts view={view} />
        </div>
        <div class="actions">
          {run.status !== "done" && (
            <button type="button" class="primary" disabled={!actions} onClick={() => actions?.resume(run.id)}>
              Resume
            </button>
          )}
          {run.tags.lot !== undefined && (
            <a class="button" href={lotLink(run.tags.lot)}>
              Lot
            </a>
          )}
          {Object.keys(run.series?.conditions ?? {}).length > 0 && (
            <a class="button" href={familyLink(run.id)}>
              Sweep
            </a>
          )}
          <a class="button" href={linkTo(`${runPath(run.id)}/report.html`)} download>
            Report
          </a>
          <a class="button" href={linkTo(`${runPath(run.id)}/results.csv`)} download>
            CSV
          </a>
          <a class="button" href={linkTo(`${runPath(run.id)}/all.zip`)} download>
            All files
          </a>
        </div>
      </header>
      {run.status !== "done" && (
        <Notice kind={run.status === "failed" ? "error" : "warning"}>
          <b>This run is not finished, so its results are partial.</b> {why} Its readings are stored.
        </Notice>
      )}
      <Results view={view} expected={project.methods.find(({ name }) => name === run.method)?.columns}>
        <Warnings result={result} />
      </Results>
      <div class="pair uneven">
        <BudgetPanel key={result.complete} view={view} />
        <ValuesPanel view={view} />
      </div>
      <details class="record" onToggle={(event) => setRawOpen(event.currentTarget.open)}>
        <summary>Raw readings{run.bench && ", and a second try"}</summary>
        {rawOpen && (
          <ReadingsPanel
            run={run.id}
            version={version}
            redo={actions && run.bench && ((reading) => actions.redo(run.id, reading))}
            note={run.status === "done" ? "A second try is a new run; this one stays as it is." : undefined}
          />
        )}
      </details>
      <details class="record">
        <summary>Instruments, calibration, recipe and versions</summary>
        <Provenance view={view} />
      </details>
    </>
  );
}
