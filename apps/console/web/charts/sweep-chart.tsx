import { bisectCenter } from "d3-array";
import { useId, useState } from "preact/hooks";
import { hertz, measured, titled } from "../words.js";
import { frequencyScale, valueScale } from "./axes.js";
import { Frame, Tooltip } from "./frame.js";
import { legendOf, penSample } from "./legend.js";
import { Curve, Grid, LimitLines } from "./marks.js";
import { INK, penAt } from "./pens.js";
import type { Plot } from "./plots.js";
import { spanOf } from "./thinning.js";
import { useWidth, useZoom } from "./use-zoom.js";

const MOST_VALUES = 16;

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
  const { title, unit, traces, limits, simulated } = plot;
  const [figure, width] = useWidth(printWidth);
  const [cursorHz, setCursorHz] = useState<number>();
  const clip = useId();

  const families = [...new Set(traces.map(({ family }) => family))];
  const sizeOf = (name: string) => traces.filter(({ family }) => family === name).length;
  const penOf = (family: string) => penAt(families.indexOf(family));
  const keys = families.map((name) => ({
    label: sizeOf(name) > 1 ? `${name} (${sizeOf(name)})` : name,
    sample: penSample(penOf(name)),
  }));
  if (traces.some(({ u95 }) => u95)) keys.push({ label: "95 % interval", sample: bandSample });
  const legend = legendOf(keys, width);

  const box = { left: 58, right: width - 20, top: legend.bottom, bottom: Math.max(height - 42, legend.bottom + 120) };
  const whole = frequencyScale(plot, box);
  const finest = traces.reduce((a, b) => (b.frequencyHz.length > a.frequencyHz.length ? b : a)).frequencyHz;
  const zoom = useZoom(box, Math.max(4, finest.length / 3));
  const x = zoom.transform.rescaleX(whole);
  const y = valueScale(plot, x, box, zoom.transform.k === 1);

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
        {...{ simulated, width, zoom, onArrow }}
        title={titled(title, unit)}
        height={box.bottom + 42}
        still={printWidth !== undefined}
        about={shown === undefined ? undefined : [cursorX, box.top]}
        onPoint={(at) => setCursorHz(at && finest[bisectCenter(finest, x.invert(at.x))])}
      >
        {legend.element}
        <Grid {...{ x, y, box }} />
        <clipPath id={clip}>
          <rect x={box.left - 3} y={box.top} width={box.right - box.left + 7} height={box.bottom - box.top} />
        </clipPath>
        {y ? (
          <g clip-path={`url(#${clip})`}>
            {traces.map((trace, i) => (
              <Curve key={i} {...{ trace, x, y }} pen={penOf(trace.family)} lone={sizeOf(trace.family) === 1} />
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
        {shown !== undefined && <path class="cursor" d={`M${cursorX} ${box.top}V${box.bottom}`} />}
      </Frame>
      {shown !== undefined && (
        <Tooltip x={cursorX} y={box.top + 8} width={width}>
          <b>{hertz(shown)}</b>
          {readings.map(({ trace, p, at }, i) => (
            <div key={i}>
              <span class={penOf(trace.family).class}>
                {trace.label}
                {hertz(at) !== hertz(shown) && ` at ${hertz(at)}`}
              </span>
              <output>{`${measured({ ...trace, unit }, p)} ${unit}`}</output>
            </div>
          ))}
        </Tooltip>
      )}
    </figure>
  );
}
