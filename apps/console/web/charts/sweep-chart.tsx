import { bisectCenter, group } from "d3-array";
import { useId, useState } from "preact/hooks";
import { hertz, measured, titled } from "../words.js";
import { acrossAxis, frequencyScale, valueScale, withRange } from "./axes.js";
import { Frame, Tooltip } from "./frame.js";
import { legendOf, penSample } from "./legend.js";
import { MarkerFlags, MarkerTable, toggled } from "./markers.js";
import { Curve, Grid, LimitLines } from "./marks.js";
import { INK, penAt } from "./pens.js";
import type { Plot } from "./plots.js";
import { type Range, RangeFields } from "./range-fields.js";
import { spanOf } from "./thinning.js";
import { useWidth, useZoom } from "./use-zoom.js";

const MOST_VALUES = 16;
/** More intervals would hide each other. */
const MOST_BANDS = 6;

const bandSample = (
  <rect
    class="pen0"
    x="-12"
    y="-5"
    width="24"
    height="10"
    color={penAt(0).color}
    fill="currentColor"
    fill-opacity="0.2"
  />
);

/** Traces over frequency, with their intervals and limits. Zoom is along frequency, and the other axis follows. */
export function SweepChart({ plot, height = 290, printWidth }: { plot: Plot; height?: number; printWidth?: number }) {
  const { title, unit, traces, limits, simulated, across } = plot;
  const [figure, width] = useWidth(printWidth);
  const [cursorHz, setCursorHz] = useState<number>();
  const [markers, setMarkers] = useState<number[]>([]);
  const [range, setRange] = useState<Range>();
  const clip = useId();
  const place = (at: number) => (across ? across.labels[across.positions.indexOf(at)] : hertz(at));

  const byFamily = group(traces, ({ family }) => family);
  const families = [...byFamily.keys()];
  const sizeOf = (name: string) => byFamily.get(name)?.length ?? 0;
  const penOf = (family: string) => penAt(families.indexOf(family));
  const keys = families.map((name) => ({
    label: sizeOf(name) > 1 ? `${name} (${sizeOf(name)})` : name,
    sample: penSample(penOf(name)),
  }));
  const bands = traces.filter(({ u95 }) => u95).length;
  const banded = bands > 0 && (bands <= MOST_BANDS || families.length === 1);
  const shade = banded ? Math.max(0.05, Math.min(0.16, 0.32 / bands)) : 0;
  if (banded) keys.push({ label: "95 % interval", sample: bandSample });
  const legend = legendOf(keys, width);

  const box = { left: 58, right: width - 20, top: legend.bottom, bottom: legend.bottom + height - 101 };
  const whole = frequencyScale(plot, box);
  const finest =
    across?.positions ?? traces.reduce((a, b) => (b.frequencyHz.length > a.frequencyHz.length ? b : a)).frequencyHz;
  const zoom = useZoom(box, Math.max(4, finest.length / 3));
  const x = zoom.transform.rescaleX(whole);
  const fitted = valueScale(plot, x, box, { limits: zoom.transform.k === 1, intervals: banded });
  const y = fitted && withRange(fitted, range ?? {});
  const marked = markers.filter((at) => finest.includes(at));

  const cursorX = cursorHz === undefined ? Number.NaN : x(cursorHz);
  const shown = y && cursorX >= box.left - 1 && cursorX <= box.right + 1 ? cursorHz : undefined;
  const readings = traces.slice(0, MOST_VALUES).flatMap((trace) => {
    if (shown === undefined) return [];
    const p = bisectCenter(trace.frequencyHz, shown);
    return { trace, p, at: trace.frequencyHz[p] };
  });

  function onArrow(step: number, _: number, { shiftKey }: KeyboardEvent) {
    const { first, end } = spanOf(finest, x.domain());
    const stride = shiftKey ? Math.ceil((end - first) / 10) : 1;
    const p = shown === undefined ? first : bisectCenter(finest, shown) + step * stride;
    const next = finest[Math.max(0, Math.min(finest.length - 1, p))];
    setCursorHz(next);
    zoom.panBy(Math.max(box.left, Math.min(box.right, x(next))) - x(next));
  }

  return (
    <figure class="chart" ref={figure}>
      <Frame
        {...{ simulated, width, onArrow }}
        title={titled(title, unit)}
        height={box.bottom + 42}
        zoom={printWidth === undefined ? zoom : undefined}
        onMark={() => shown !== undefined && setMarkers(toggled(marked, shown))}
        tools={
          <button
            type="button"
            aria-label="Set the vertical range"
            aria-pressed={range !== undefined}
            onClick={() => setRange(range ? undefined : {})}
          >
            Y
          </button>
        }
        about={shown === undefined ? undefined : [cursorX, box.top]}
        onPoint={(at) => setCursorHz(at && finest[bisectCenter(finest, x.invert(at.x))])}
      >
        {legend.element}
        <Grid {...{ y, box }} axis={acrossAxis(plot, x, box)} />
        <clipPath id={clip}>
          <rect x={box.left - 3} y={box.top} width={box.right - box.left + 7} height={box.bottom - box.top} />
        </clipPath>
        {y ? (
          <g clip-path={`url(#${clip})`}>
            {traces
              .toSorted((a, b) => sizeOf(b.family) - sizeOf(a.family))
              .map((trace, i) => (
                <Curve
                  key={i}
                  {...{ trace, x, y, shade }}
                  pen={penOf(trace.family)}
                  lone={sizeOf(trace.family) === 1}
                />
              ))}
            {limits.map((limit, i) => (
              <LimitLines key={i} {...{ limit, unit, x, y, box }} />
            ))}
          </g>
        ) : (
          <text
            class="faint"
            x={(box.left + box.right) / 2}
            y={(box.top + box.bottom) / 2}
            text-anchor="middle"
            fill={INK.faint}
          >
            No values in this band
          </text>
        )}
        <MarkerFlags {...{ x, box }} markers={marked} />
        {shown !== undefined && <path class="cursor" d={`M${cursorX} ${box.top}V${box.bottom}`} />}
      </Frame>
      {range && fitted && <RangeFields {...{ range, setRange, unit }} fitted={fitted.domain()} />}
      {marked.length > 0 && (
        <MarkerTable
          {...{ unit, place }}
          traces={traces.slice(0, MOST_VALUES)}
          markers={marked}
          clear={() => setMarkers([])}
        />
      )}
      {shown !== undefined && (
        <Tooltip x={cursorX} y={box.top + 8} width={width}>
          <b>{place(shown)}</b>
          {readings.map(({ trace, p, at }, i) => (
            <div key={i}>
              <span class={penOf(trace.family).class}>
                {trace.label}
                {place(at) !== place(shown) && ` at ${place(at)}`}
              </span>
              <output>{`${measured({ ...trace, unit }, p)} ${unit}`}</output>
            </div>
          ))}
        </Tooltip>
      )}
    </figure>
  );
}
