// The reports of a lot and of a sweep. `sample` is one of their runs, for the instruments, the calibration and the recipe.
import type { FamilyView, LotView, RunView } from "../../src/protocol.js";
import { SweepChart } from "../charts/sweep-chart.js";
import { FamilyTable, FamilyWarnings } from "../families/family-figures.js";
import { againstCondition, againstFrequency } from "../families/family-plots.js";
import { Spreads, Yield } from "../lots/lot-figures.js";
import { UnitTable } from "../lots/unit-table.js";
import { Notice } from "../notice.js";
import { Warnings } from "../results/findings.js";
import { Facts, Provenance, RunFacts } from "../results/provenance.js";
import { intervalNote } from "../results/values.js";
import { counted, moment } from "../words.js";
import { CHART_WIDTH, documentOf, Heading } from "./document.js";

const Sample = ({ view }: { view: RunView }) => (
  <>
    <section class="panel">
      <h2>One of the runs</h2>
      <RunFacts view={view} />
      <p class="faint">{intervalNote(view.result)} What follows is this run's. Each run has its own report.</p>
    </section>
    <Warnings result={view.result} />
    <Provenance view={view} />
  </>
);

export function renderLot(lot: LotView, sample: RunView): string {
  const { simulated } = lot;
  const name = `Lot ${lot.lot}`;
  return documentOf(
    { title: sample.title ?? lot.method, name, simulated },
    <main>
      <Heading title={name} simulated={simulated}>
        <Facts
          facts={[
            ["Title", sample.title],
            ["Recipe", lot.recipe],
            ["Method", lot.method],
            ["Last run", moment(lot.lastAt)],
          ]}
        />
      </Heading>
      <Yield lot={lot} />
      <Spreads lot={lot} printWidth={CHART_WIDTH.half} />
      <section class="panel long">
        <h2>Units</h2>
        <UnitTable lot={lot} units={lot.units} last={({ run }) => run} />
      </section>
      <Sample view={sample} />
    </main>,
  );
}

export function renderFamily(family: FamilyView, sample: RunView): string {
  const { run, result } = sample;
  const { names, members, left } = family;
  const point = (result.frequencyHz.length - 1) >> 1;
  const title = `${sample.title ?? run.recipe.name} over ${names.join(" and ")}`;
  const finished = members.length > 0;
  const plots = finished
    ? [...againstFrequency(family), ...names.flatMap((name) => againstCondition(family, name, point))]
    : [];
  return documentOf(
    { title, name: `Sweep ${run.series?.id}`, simulated: run.simulated },
    <main>
      <Heading title={title} simulated={run.simulated}>
        <Facts
          facts={[
            ["Finished", counted(members.length, "run")],
            ["Serial", run.tags.serial],
          ]}
        />
      </Heading>
      {left > 0 && <Notice kind="warning">The sweep is not finished.</Notice>}
      {finished && <FamilyWarnings family={family} />}
      {finished && <FamilyTable {...{ family, point }} link={(id) => id} />}
      {plots.map((plot, i) => (
        <SweepChart key={i} plot={plot} printWidth={CHART_WIDTH.whole} height={260} />
      ))}
      <Sample view={{ ...sample, result: { ...result, warnings: [] } }} />
    </main>,
  );
}
