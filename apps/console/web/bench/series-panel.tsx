import type { SeriesMember } from "@noisewave/core";
import type { SeriesState } from "../../src/protocol.js";
import type { Act } from "../actions.js";
import { familyLink, lotLink, runLink } from "../links.js";
import { Headline } from "../lots/unit-table.js";
import { VerdictWord } from "../results/findings.js";
import { conditionWords, counted } from "../words.js";

export const memberName = ({ serial, conditions }: SeriesMember): string =>
  [serial !== undefined && `Unit ${serial}`, conditionWords(conditions)].filter(Boolean).join(", ");

/** Where a lot or a sweep in progress is, and its last few results. */
export function SeriesPanel({ series, measuring, act }: { series: SeriesState; measuring: boolean; act: Act }) {
  const { lot, member, left, recent, toRepeat } = series;
  const press = (path: string, serial: string | undefined) => (event: Event) => {
    // Enter belongs to the operator's button again.
    (event.currentTarget as HTMLElement).blur();
    act(path, { serial });
  };
  return (
    <section class="panel series" aria-label={lot === undefined ? "Sweep" : "Lot"}>
      <header>
        <h2>
          {lot === undefined ? "Sweep" : "Lot"} <span>{lot}</span>
        </h2>
        {recent.length > 0 && <a href={lot === undefined ? familyLink(recent[0].run) : lotLink(lot)}>So far</a>}
      </header>
      {member && measuring && (
        <header>
          <p>
            <b class="unit">{memberName(member)}</b>
            {left !== undefined && <small>{left > 0 ? `${counted(left, "run")} after it` : "The last run"}</small>}
          </p>
          {lot !== undefined && (
            <button type="button" onClick={press("live/skip", member.serial)}>
              Skip
            </button>
          )}
        </header>
      )}
      <ul>
        {recent.map((each) => (
          <li key={each.run}>
            <span>
              <a href={runLink(each.run)}>{memberName(each)}</a>{" "}
              {each.verdict && <VerdictWord outcome={each.verdict} />}
              <small>
                <Headline headline={each.headline} />
              </small>
            </span>
            {each.serial !== undefined && (
              <button
                type="button"
                aria-label={`Repeat ${each.serial}`}
                disabled={toRepeat.includes(each.serial)}
                onClick={press("live/repeat", each.serial)}
              >
                {toRepeat.includes(each.serial) ? "Queued" : "Repeat"}
              </button>
            )}
          </li>
        ))}
      </ul>
    </section>
  );
}
