import { useState } from "preact/hooks";
import type { ReadingEntry, ReadingView } from "../../src/protocol.js";
import { runPath } from "../api.js";
import { Notice } from "../notice.js";
import { useAnswer } from "../use-answer.js";
import { moment, readingWords } from "../words.js";
import { ReadingCharts } from "./reading-charts.js";

interface Props {
  run: string;
  /** Changes when the stored readings may have. */
  version: unknown;
  /** Left out where nothing can be redone. */
  redo?(reading: string): void;
  /** The reading that came last, of a run in progress. It is shown unless another is chosen. */
  latest?: ReadingView;
  note?: string;
}

const optionOf = ({ name, takenAt, replacedAt }: ReadingEntry): string =>
  readingWords(name) + (replacedAt.length === 0 ? "" : takenAt ? ` (try ${replacedAt.length + 1})` : " (replaced)");

/** A run's raw readings, one at a time, each with its second try. */
export function ReadingsPanel({ run, version, redo, latest, note }: Props) {
  const { value: entries = [], error } = useAnswer<ReadingEntry[]>(`${runPath(run)}/readings`, version);
  const [chosen, choose] = useState("");
  const name = chosen || (latest ?? entries.at(-1))?.name;
  const entry = entries.find((each) => each.name === name);
  // The latest comes from the console's memory, which has no replaced tries.
  const fromStore = name !== undefined && (name !== latest?.name || Boolean(entry?.replacedAt.length));
  const stored = useAnswer<ReadingView>(
    fromStore ? `${runPath(run)}/readings/${encodeURIComponent(name)}` : undefined,
    version,
  );
  if (name === undefined) return error ? <Notice kind="error">{error}</Notice> : null;
  const view = fromStore ? stored.value : latest;
  const state = /^.+\.\d+(?=\.)/.exec(name)?.[0];
  const isMeasured = !entry || entry.source === "bench";
  const canRedo = redo && isMeasured && (!entry || name === latest?.name || entry.takenAt !== undefined);
  const redoButton = (reading: string) => (
    <button
      key={reading}
      type="button"
      disabled={!canRedo}
      onClick={({ currentTarget }) => {
        // Enter belongs to the operator's button again.
        currentTarget.blur();
        redo?.(reading);
      }}
    >
      Redo: {readingWords(reading)}
    </button>
  );
  return (
    <section class="panel raw" aria-label="Raw readings">
      <header>
        <h2>Raw readings</h2>
        <select
          aria-label="Reading"
          value={latest ? chosen : name}
          onChange={(event) => choose(event.currentTarget.value)}
        >
          {latest && <option value="">The latest: {readingWords(latest.name)}</option>}
          {entries.map((each) => (
            <option key={each.name} value={each.name}>
              {optionOf(each)}
            </option>
          ))}
        </select>
        {isMeasured && [name, state ?? []].flat().map(redoButton)}
      </header>
      {stored.error && <Notice kind="error">{stored.error}</Notice>}
      {view && <ReadingCharts view={view} />}
      <p class="faint">
        {entry?.takenAt && `${entry.source === "file" ? "Read from a file" : "Taken"} ${moment(entry.takenAt)}. `}
        {entry?.replacedAt.map((at) => `The try of ${moment(at)} is replaced. `)}
        {canRedo && `Redoing it also repeats what was measured with its help. ${note ?? ""}`}
      </p>
    </section>
  );
}
