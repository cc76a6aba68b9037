import type { Column } from "@noisewave/core";
import type { ComponentChildren } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { RunView } from "../../src/protocol.js";
import { plotsOf } from "../charts/plots.js";
import { isSourcePull } from "../charts/source-pull.js";
import { SweepChart } from "../charts/sweep-chart.js";
import { Notice } from "../notice.js";
import { Verdict } from "./findings.js";
import { FrequencySlider } from "./slider.js";
import { SourcePullPanel } from "./source-pull-panel.js";
import { columnsOf, intervalNote, Readouts } from "./values.js";

type Columns = Readonly<Record<string, Column>>;

/** The columns that have no values yet are added empty, so that the page can tell what is to come. */
function withAwaited(view: RunView, expected: Columns | undefined): RunView {
  const { result } = view;
  if (result.complete || result.awaitsIntervals || !expected) return view;
  const values = new Float64Array(result.frequencyHz.length).fill(Number.NaN);
  const series = new Set(Object.values(result.columns).map((column) => column.series?.name));
  const awaited = Object.entries(expected).filter(
    ([name, { plot, headline }]) => (plot || headline) && !series.has(name),
  );
  const columns = Object.fromEntries(awaited.map(([name, column]) => [name, { ...column, values }]));
  return { ...view, result: { ...result, columns: { ...columns, ...result.columns } } };
}

/** The middle of the band, or while a run fills in by frequency, the last point that has a value. */
function defaultPoint({ result }: RunView): number {
  const middle = Math.floor((result.frequencyHz.length - 1) / 2);
  const values = columnsOf(result).chief[0]?.values;
  const last = values?.findLastIndex(Number.isFinite) ?? -1;
  return last < 0 || (result.complete && Number.isFinite(values?.[middle])) ? middle : last;
}

/** While readings are missing, a chart with nothing to draw is only named. */
function Charts({ view }: { view: RunView }) {
  const plots = plotsOf(view);
  const drawn = plots.filter(
    ({ traces }) => view.result.complete || traces.some(({ values }) => values.some(Number.isFinite)),
  );
  const awaited = plots.filter((plot) => !drawn.includes(plot)).map(({ title }) => title);
  return (
    <>
      {drawn.length > 0 && (
        <div class="charts">
          {drawn.map((plot) => (
            <SweepChart key={`${plot.title} ${plot.unit}`} plot={plot} />
          ))}
        </div>
      )}
      {awaited.length > 0 && <p class="awaited faint">Waiting for readings: {awaited.join(" · ")}</p>}
    </>
  );
}

interface Props {
  view: RunView;
  /** The method's columns. */
  expected?: Columns;
  /** Goes between the verdict and the charts. */
  children?: ComponentChildren;
}

/** A run's verdict, its readouts at a marker frequency, and its charts. */
export function Results({ view: given, expected, children }: Props) {
  const view = useMemo(() => withAwaited(given, expected), [given, expected]);
  const { result } = view;
  const charts = useMemo(() => <Charts view={view} />, [view]);
  const [chosen, choose] = useState<number>();
  const point = chosen ?? defaultPoint(view);
  const slider = (label: string) => <FrequencySlider {...{ label, point, choose }} frequencyHz={result.frequencyHz} />;
  const pulled = isSourcePull(result.columns);
  return (
    <>
      <section class="panel meter" aria-label="Values at the marker" title={intervalNote(result)}>
        {slider("Marker")}
        <Readouts {...{ result, point }} />
      </section>
      <Verdict result={result} />
      {result.awaitsIntervals && (
        <Notice kind="note">The values are final. Their intervals and the verdict are still to come.</Notice>
      )}
      {children}
      {pulled && <SourcePullPanel {...{ view, point }}>{slider("Frequency")}</SourcePullPanel>}
      {charts}
    </>
  );
}
