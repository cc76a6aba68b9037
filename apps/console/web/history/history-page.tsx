import { useState } from "preact/hooks";
import type { RunSummary } from "../../src/protocol.js";
import { Notice, Simulated } from "../notice.js";
import { Table } from "../results/table.js";
import { useAnswer } from "../use-answer.js";
import { band, moment } from "../words.js";

const STATUS = { done: "Finished", stopped: "Stopped", failed: "Failed", running: "In progress" };

const tagsOf = ({ tags }: RunSummary) => Object.entries(tags).map(([key, tag]) => `${key}=${tag}`);

export function HistoryPage({ version, resume }: { version: unknown; resume?(id: string): void }) {
  const { value: runs, error } = useAnswer<RunSummary[]>("runs", version);
  const [picked, pick] = useState<string[]>([]);
  const [sought, seek] = useState("");
  const matches = (run: RunSummary) =>
    [run.id, run.method, run.title, run.recipe, ...tagsOf(run)].join(" ").toLowerCase().includes(sought.toLowerCase());
  const toggle = (id: string) =>
    pick(picked.includes(id) ? picked.filter((each) => each !== id) : [...picked, id].slice(-2));
  const rows = runs?.filter(matches).map((run) => [
    <label class="tick" key="pick">
      <input
        type="checkbox"
        aria-label={`Overlay ${run.id}`}
        checked={picked.includes(run.id)}
        onChange={() => toggle(run.id)}
      />
      <b>{"AB"[picked.indexOf(run.id)]}</b>
    </label>,
    <>
      <a href={`#run/${encodeURIComponent(run.id)}`}>{run.title ?? run.recipe}</a> {run.simulated && <Simulated />}
      <small>{[run.id, ...tagsOf(run)].join(" · ")}</small>
    </>,
    <>
      {run.method}
      <small>{band(...run.bandHz, run.points)}</small>
    </>,
    moment(run.createdAt),
    <span class="actions" key="status">
      {run.interrupted ? "Interrupted" : STATUS[run.status]}
      {run.unsafe && <b>Not safe</b>}
      {run.status !== "done" && (
        <button type="button" disabled={!resume} onClick={() => resume?.(run.id)}>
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
          onClick={() => location.assign(`#compare/${picked.map(encodeURIComponent).join("/")}`)}
        >
          Overlay two runs
        </button>
      </header>
      {error && <Notice kind="error">{error}</Notice>}
      {rows && rows.length > 0 && (
        <Table kind="runs" head={["Overlay", "Run", "Method", "Started", "Status"]} rows={rows} />
      )}
      {rows?.length === 0 && <p class="faint">{sought ? "No run matches." : "There are no runs yet."}</p>}
    </section>
  );
}
