// Markers that stay on a chart, and the values at them.
import { bisectCenter } from "d3-array";
import { Table } from "../results/table.js";
import { measured, number, titled } from "../words.js";
import type { Box, Scale } from "./axes.js";
import { INK } from "./pens.js";
import type { Trace } from "./plots.js";

const MOST_MARKERS = 8;

/** Marking a place again takes its marker away. */
export const toggled = (markers: readonly number[], at: number): number[] =>
  markers.includes(at) ? markers.filter((each) => each !== at) : [...markers, at].slice(-MOST_MARKERS);

export const MarkerFlags = ({ markers, x, box }: { markers: readonly number[]; x: Scale; box: Box }) => (
  <g font-size="11" font-weight="700">
    {markers.map(
      (at, i) =>
        x(at) >= box.left - 1 &&
        x(at) <= box.right + 1 && (
          <g key={at} class="flag" transform={`translate(${x(at).toFixed(1)} ${box.top})`}>
            <path class="frame" d={`M0 16V${box.bottom - box.top}`} stroke={INK.frame} />
            <path class="ink" d="M-8 0H8V13L0 19L-8 13Z" fill={INK.text} />
            <text class="paper" y="12" text-anchor="middle" fill="#fff">
              {i + 1}
            </text>
          </g>
        ),
    )}
  </g>
);

interface Props {
  markers: readonly number[];
  traces: readonly Trace[];
  unit: string;
  place(at: number): string;
  clear(): void;
}

export function MarkerTable({ markers, traces, unit, place, clear }: Props) {
  const rows = traces.map((trace) => {
    const points = markers.map((at) => bisectCenter(trace.frequencyHz, at));
    const cells = points.map((p, i) => (
      <>
        {measured({ ...trace, unit }, p)}
        {place(trace.frequencyHz[p]) !== place(markers[i]) && <small>at {place(trace.frequencyHz[p])}</small>}
        {i > 0 && <small>Δ {number(trace.values[p] - trace.values[points[0]], unit)}</small>}
      </>
    ));
    return [trace.label, ...cells];
  });
  return (
    <div class="under">
      <Table
        kind="numbers markers"
        head={[titled("Marker", unit), ...markers.map((at, i) => `${i + 1}: ${place(at)}`)]}
        rows={rows}
      />
      <button type="button" aria-label="Remove the markers" onClick={clear}>
        ✕
      </button>
    </div>
  );
}
