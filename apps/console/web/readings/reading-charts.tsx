import { group } from "d3-array";
import type { ReadingView } from "../../src/protocol.js";
import type { Plot } from "../charts/plots.js";
import { SweepChart } from "../charts/sweep-chart.js";
import { settingText } from "../results/provenance.js";
import { readingWords } from "../words.js";

/** One chart a unit. The tries that are replaced lie beside the one that counts. */
function plotsOfReading({ name, simulated, takes }: ReadingView): Plot[] {
  const old = takes.filter(({ replaced }) => replaced);
  const traces = takes.flatMap((take) =>
    take.curves.map((curve) => {
      const mark = take.replaced ? `, replaced${old.length > 1 ? ` ${old.indexOf(take) + 1}` : ""}` : "";
      return { ...curve, label: curve.label + mark, family: curve.label + mark };
    }),
  );
  const title = `${readingWords(name)}, raw`;
  return [...group(traces, ({ unit }) => unit)].map(([unit, traces]) => ({
    title,
    unit,
    traces,
    limits: [],
    simulated,
  }));
}

export const ReadingCharts = ({ view }: { view: ReadingView }) => (
  <>
    {plotsOfReading(view).map((plot) => (
      <SweepChart key={`${view.name} ${plot.unit}`} plot={plot} height={260} />
    ))}
    {view.takes.map(
      ({ curves, value, replaced }, i) =>
        curves.length === 0 && (
          <pre key={i}>
            {`${readingWords(view.name)}${replaced ? ", replaced" : ""}\n`}
            {value === undefined ? "It has nothing to plot." : settingText(value).slice(0, 1000)}
          </pre>
        ),
    )}
  </>
);
