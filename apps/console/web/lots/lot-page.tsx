import type { LotUnit } from "@noisewave/core";
import { range } from "d3-array";
import { useState } from "preact/hooks";
import type { LotView } from "../../src/protocol.js";
import type { Actions } from "../actions.js";
import { linkTo, lotPath } from "../api.js";
import { familyLink, runLink } from "../links.js";
import { Notice, Simulated } from "../notice.js";
import { Facts } from "../results/provenance.js";
import { useAnswer } from "../use-answer.js";
import { moment } from "../words.js";
import { Spreads, unitName, Yield } from "./lot-figures.js";
import { UnitTable } from "./unit-table.js";

const PAGE_ROWS = 100;

function Units({ lot, actions }: { lot: LotView; actions?: Actions }) {
  const [sought, seek] = useState("");
  const [missedOnly, setMissedOnly] = useState(false);
  const [start, setStart] = useState(0);
  const units = lot.units.filter(
    (unit) => unitName(unit).toLowerCase().includes(sought.toLowerCase()) && !(missedOnly && unit.verdict === "pass"),
  );
  const first = start < units.length ? start : 0;
  const last = ({ serial, run, runs, status }: LotUnit) => (
    <span class="actions">
      <a href={runLink(run)}>{run}</a>
      {runs.length > 1 && <a href={familyLink(run)}>Sweep</a>}
      {lot.canGoOn && serial !== null && (
        <button
          type="button"
          aria-label={`${status === "done" ? "Repeat" : "Resume"} ${serial}`}
          disabled={!actions}
          onClick={() => actions?.measure(lot.lot, [serial])}
        >
          {status === "done" ? "Repeat" : "Resume"}
        </button>
      )}
    </span>
  );
  return (
    <section class="panel">
      <header>
        <h2>Units</h2>
        <label class="tick">
          <input type="checkbox" checked={missedOnly} onChange={() => setMissedOnly(!missedOnly)} /> Not passed
        </label>
        <input
          type="search"
          aria-label="Find a unit"
          placeholder="Find a serial number"
          value={sought}
          onInput={(event) => seek(event.currentTarget.value)}
        />
        {units.length > PAGE_ROWS && (
          <select
            aria-label="Units shown"
            value={first}
            onChange={(event) => setStart(Number(event.currentTarget.value))}
          >
            {range(0, units.length, PAGE_ROWS).map((from) => (
              <option key={from} value={from}>
                {from + 1} to {Math.min(from + PAGE_ROWS, units.length)}
              </option>
            ))}
          </select>
        )}
      </header>
      <UnitTable {...{ lot, last }} units={units.slice(first, first + PAGE_ROWS)} />
    </section>
  );
}

export function LotPage({ name, version, actions }: { name: string; version: unknown; actions?: Actions }) {
  const { value: lot, error } = useAnswer<LotView>(lotPath(name), version);
  if (!lot) return error ? <Notice kind="error">{error}</Notice> : <p class="faint">Loading the lot…</p>;
  const unfinished = lot.units.filter(({ status }) => status === "stopped" || status === "interrupted");
  const left = [...unfinished.flatMap(({ serial }) => serial ?? []), ...lot.unmeasured];
  return (
    <>
      <header class="heading">
        <div>
          <h1>
            Lot {lot.lot} {lot.simulated && <Simulated />}
          </h1>
          <Facts
            facts={[
              ["Recipe", lot.recipe],
              ["Method", lot.method],
              ["Last run", moment(lot.lastAt)],
            ]}
          />
        </div>
        <div class="actions">
          {lot.canGoOn && left.length > 0 && (
            <button type="button" class="primary" disabled={!actions} onClick={() => actions?.measure(name, left)}>
              Go on: {left.length} left
            </button>
          )}
          {lot.canGoOn && (
            <button type="button" disabled={!actions} onClick={() => actions?.measure(name)}>
              Add units
            </button>
          )}
          <a class="button" href={linkTo(`${lotPath(name)}/report.html`)} download>
            Report
          </a>
        </div>
      </header>
      <Yield lot={lot} />
      <Spreads lot={lot} />
      <Units {...{ lot, actions }} />
    </>
  );
}
