import type { Column } from "@noisewave/core";
import { useMemo, useState } from "preact/hooks";
import type { RunView } from "../../src/protocol.js";
import { plotsOf } from "../charts/plots.js";
import { isSourcePull } from "../charts/source-pull.js";
import { SweepChart } from "../charts/sweep-chart.js";
import { hertz } from "../words.js";
import { Verdict } from "./findings.js";
import { SourcePullPanel } from "./source-pull-panel.js";
import { columnsOf, intervalNote, Readouts } from "./values.js";

type Columns = Readonly<Record<string, Column>>;

/** The columns that have no values yet are added empty, so that their charts stand ready and nothing jumps. */
function withAwaited(view: RunView, expected: Columns | undefined): RunView {
  const { result } = view;
  if (result.complete || !expected) return view;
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

/** A run's verdict, its readouts at a marker frequency, and its charts. */
export function Results({ view: given, expected }: { view: RunView; expected?: Columns }) {
  const view = useMemo(() => withAwaited(given, expected), [given, expected]);
  const { result } = view;
  const charts = useMemo(
    () => plotsOf(view).map((plot) => <SweepChart key={`${plot.title} ${plot.unit}`} plot={plot} />),
    [view],
  );
  const [chosen, choose] = useState<number>();
  const point = chosen ?? defaultPoint(view);
  const slider = (label: string) => (
    <label class="marker">
      <span>{label}</span>
      <output>{hertz(result.frequencyHz[point])}</output>
      <input
        type="range"
        max={result.frequencyHz.length - 1}
        value={point}
        aria-label={label}
        aria-valuetext={hertz(result.frequencyHz[point])}
        onInput={(event) => choose(event.currentTarget.valueAsNumber)}
      />
    </label>
  );
  const pulled = isSourcePull(result.columns);
  return (
    <>
      <section class="panel meter" aria-label="Values at the marker" title={intervalNote(result)}>
        {slider("Marker")}
        <Readouts {...{ result, point }} />
      </section>
      <Verdict result={result} />
      {pulled && <SourcePullPanel {...{ view, point }}>{slider("Frequency")}</SourcePullPanel>}
      <div class="charts">{charts}</div>
    </>
  );
}
