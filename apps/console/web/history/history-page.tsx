import { useState } from "preact/hooks";
import type { LotSummary, RunSummary } from "../../src/protocol.js";
import type { Actions } from "../actions.js";
import { compareLink, familyLink, lotLink, runLink } from "../links.js";
import { Headline } from "../lots/unit-table.js";
import { Notice, Simulated } from "../notice.js";
import { VerdictWord } from "../results/findings.js";
import { Table } from "../results/table.js";
import { useAnswer } from "../use-answer.js";
import { band, counted, moment } from "../words.js";
import { LETTERS } from "./compare-page.js";

const STATUS = { done: "Finished", stopped: "Stopped", failed: "Error", running: "In progress" };

const tagsOf = ({ tags }: RunSummary) => Object.entries(tags).map(([key, tag]) => `${key}=${tag}`);

const MOST_LOTS = 12;

function Lots({ version, sought }: { version: unknown; sought: string }) {
  const { value: lots = [] } = useAnswer<LotSummary[]>("lots", version);
  const found = lots.filter(({ lot }) => lot.toLowerCase().includes(sought.toLowerCase()));
  if (found.length === 0) return null;
  return (
    <nav class="lots" aria-label="Lots">
      {found.slice(0, MOST_LOTS).map(({ lot, units, lastAt }) => (
        <a key={lot} class="button" href={lotLink(lot)} title={`Last run ${moment(lastAt)}`}>
          Lot {lot} <small>{counted(units, "unit")}</small>
        </a>
      ))}
      {found.length > MOST_LOTS && <small>Find older lots by name.</small>}
    </nav>
  );
}

export function HistoryPage({ version, actions }: { version: unknown; actions?: Actions }) {
  const { value: runs, error } = useAnswer<RunSummary[]>("runs", version);
  const [picked, pick] = useState<string[]>([]);
  const [sought, seek] = useState("");
  const matches = (run: RunSummary) =>
    [run.id, run.method, run.title, run.recipe, ...tagsOf(run)].join(" ").toLowerCase().includes(sought.toLowerCase());
  const toggle = (id: string) =>
    pick(picked.includes(id) ? picked.filter((each) => each !== id) : [...picked, id].slice(-LETTERS.length));
  const rows = runs?.filter(matches).map((run) => [
    <label class="tick" key="pick">
      <input
        type="checkbox"
        aria-label={`Overlay ${run.id}`}
        checked={picked.includes(run.id)}
        onChange={() => toggle(run.id)}
      />
      <b>{LETTERS[picked.indexOf(run.id)]}</b>
    </label>,
    <>
      <a href={runLink(run.id)}>{run.title ?? run.recipe}</a> {run.simulated && <Simulated />}
      <small>
        {[run.id, ...tagsOf(run).filter((tag) => !/^(lot|family)=/.test(tag))].join(" · ")}
        {run.tags.lot !== undefined && (
          <>
            {" "}
            · <a href={lotLink(run.tags.lot)}>lot {run.tags.lot}</a>
          </>
        )}
        {Object.keys(run.conditions).length > 0 && (
          <>
            {" "}
            · <a href={familyLink(run.id)}>sweep</a>
          </>
        )}
      </small>
    </>,
    <>
      {run.method}
      <small>{band(...run.bandHz, run.points)}</small>
    </>,
    moment(run.createdAt),
    <>
      <Headline headline={run.summary?.headline} />
      <small>{run.summary?.headline?.label}</small>
    </>,
    <span class="actions" key="status">
      {run.summary?.verdict && <VerdictWord outcome={run.summary.verdict} />}
      {!run.summary?.verdict && (run.interrupted ? "Interrupted" : STATUS[run.status])}
      {run.unsafe && <b>Not safe</b>}
      {run.status !== "done" && (
        <button type="button" disabled={!actions} onClick={() => actions?.resume(run.id)}>
          Resume
        </button>
      )}
    </span>,
  ]);
  return (
    <section class="panel">
      <header>
        <h1>History</h1>
        <input
          type="search"
          aria-label="Find runs"
          placeholder="Find by name, method or tag"
          value={sought}
          onInput={(event) => seek(event.currentTarget.value)}
        />
        <button
          type="button"
          class="primary"
          disabled={picked.length < 2}
          onClick={() => location.assign(compareLink(picked))}
        >
          Overlay {picked.length > 2 ? picked.length : "two"} runs
        </button>
      </header>
      <Lots {...{ version, sought }} />
      {error && <Notice kind="error">{error}</Notice>}
      {rows && rows.length > 0 && (
        <Table kind="runs" head={["Overlay", "Run", "Method", "Started", "At mid-band", "Outcome"]} rows={rows} />
      )}
      {rows?.length === 0 && <p class="faint">{sought ? "No run matches." : "There are no runs yet."}</p>}
    </section>
  );
}
