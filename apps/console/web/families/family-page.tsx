import { useState } from "preact/hooks";
import type { FamilyView } from "../../src/protocol.js";
import type { Actions } from "../actions.js";
import { linkTo, runPath } from "../api.js";
import { SweepChart } from "../charts/sweep-chart.js";
import { runLink } from "../links.js";
import { Notice, Simulated } from "../notice.js";
import { Facts } from "../results/provenance.js";
import { FrequencySlider } from "../results/slider.js";
import { useAnswer } from "../use-answer.js";
import { counted, moment } from "../words.js";
import { FamilyTable, FamilyWarnings } from "./family-figures.js";
import { againstCondition, againstFrequency } from "./family-plots.js";

function Family({ family }: { family: FamilyView }) {
  const { frequencyHz } = family.members[0].result;
  const [point, setPoint] = useState((frequencyHz.length - 1) >> 1);
  const [against, setAgainst] = useState("");
  const plots = against ? againstCondition(family, against, point) : againstFrequency(family);
  return (
    <>
      <FamilyWarnings family={family} />
      <section class="panel meter">
        <label class="marker">
          <span>Plot against</span>
          <select value={against} onChange={(event) => setAgainst(event.currentTarget.value)}>
            <option value="">frequency</option>
            {family.names.map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        </label>
        <FrequencySlider label="Marker" {...{ frequencyHz, point }} choose={setPoint} />
      </section>
      <div class="charts">
        {plots.map((plot, i) => (
          <SweepChart key={`${against} ${i}`} plot={plot} />
        ))}
      </div>
      <FamilyTable {...{ family, point }} link={(run) => <a href={runLink(run)}>{run}</a>} />
    </>
  );
}

/** The sweep of conditions that a run belongs to. */
export function FamilyPage({ id, version, actions }: { id: string; version: unknown; actions?: Actions }) {
  const { value: family, error } = useAnswer<FamilyView>(`${runPath(id)}/family`, version);
  if (!family) return error ? <Notice kind="error">{error}</Notice> : <p class="faint">Loading the sweep…</p>;
  const { names, members, left } = family;
  const { run, title } = members.at(0) ?? {};
  return (
    <>
      <header class="heading">
        <div>
          <h1>
            {title ?? run?.recipe.name ?? "A sweep"} over {names.join(" and ")} {run?.simulated && <Simulated />}
          </h1>
          <Facts
            facts={[
              ["Finished", counted(members.length, "run")],
              ["Method", run?.method],
              ["Started", run && moment(run.createdAt)],
              ["Lot", run?.tags.lot],
              ["Serial", run?.tags.serial],
            ]}
          />
        </div>
        <div class="actions">
          {left > 0 && (
            <button type="button" class="primary" disabled={!actions} onClick={() => actions?.resume(id)}>
              Go on: {left} left
            </button>
          )}
          <a class="button" href={linkTo(`${runPath(id)}/family.html`)} download>
            Report
          </a>
        </div>
      </header>
      {members.length > 0 && <Family family={family} />}
    </>
  );
}
