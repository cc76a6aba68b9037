// What a chart over frequency draws within its axes.
import type { Limit } from "@noisewave/core";
import { area, line } from "d3-shape";
import { type Axis, type Box, type Scale, valueTicks } from "./axes.js";
import { INK, type Pen } from "./pens.js";
import type { Trace } from "./plots.js";
import { type Pixel, pixelsOf, spanOf, spreadOver } from "./thinning.js";

const tenth = (x: number) => Math.round(x * 10) / 10;
const crisp = (x: number) => Math.round(x) + 0.5;

export function Grid({ axis, y, box }: { axis: Axis; y?: Scale; box: Box }) {
  const { left, right, top, bottom } = box;
  const across = axis.ticks;
  const up = y ? valueTicks(y, box) : [];
  const lines = [
    ...across.map(({ at }) => `M${crisp(at)} ${top}V${bottom}`),
    ...up.map(({ at }) => `M${left} ${crisp(at)}H${right}`),
  ];
  return (
    <>
      <path class="grid" d={lines.join("")} stroke={INK.grid} />
      <path
        class="frame"
        d={`M${left + 0.5} ${top + 0.5}H${right + 0.5}V${bottom + 0.5}H${left + 0.5}Z`}
        fill="none"
        stroke={INK.frame}
      />
      <g class="faint across" fill={INK.faint} text-anchor="middle">
        {across.map(({ at, text }, i) => (
          <text key={i} x={tenth(at)} y={bottom + 16}>
            {text}
          </text>
        ))}
        <text x={(left + right) / 2} y={bottom + 33}>
          {axis.title}
        </text>
      </g>
      <g class="faint" fill={INK.faint} text-anchor="end">
        {up.map(({ at, text }, i) => (
          <text key={i} x={left - 6} y={tenth(at + 4)}>
            {text}
          </text>
        ))}
      </g>
    </>
  );
}

/** Points that are this many pixels apart each get a marker. */
const MARKER_PITCH = 11;
/** With more points in view, dashes would be lost in the noise, and slow to draw. */
const MOST_DASHED = 250;

interface CurveProps {
  trace: Trace;
  pen: Pen;
  x: Scale;
  y: Scale;
  /** False for one of a family. */
  lone: boolean;
  /** Of its interval. Zero leaves that out. */
  shade: number;
}

export function Curve({ trace, pen, x, y, lone, shade }: CurveProps) {
  const { frequencyHz, values, u95 } = trace;
  const span = spanOf(frequencyHz, x.domain(), 1);
  const [pixels, count] = [pixelsOf(trace, span, x), span.end - span.first];
  const points = pixels.flatMap((pixel) =>
    (pixel.values.length > 0 ? pixel.values : [Number.NaN]).map((value): [number, number] => [pixel.x, y(value)]),
  );
  const band = area<Pixel>(
    (pixel) => pixel.x,
    ({ low }) => y(low),
    ({ high }) => y(high),
  ).defined(({ low, high }) => Number.isFinite(high - low));
  const path = line().defined(([, at]) => Number.isFinite(at));
  const marked =
    lone || count === 1 ? spreadOver(span, count * MARKER_PITCH <= x.range()[1] - x.range()[0] ? count : 11) : [];
  return (
    <g class={`curve ${pen.class}`} color={pen.color} stroke="currentColor" fill="currentColor">
      {u95 && shade > 0 && (
        <path
          class="band"
          d={band.digits(1)(pixels) ?? ""}
          fill-opacity={shade.toFixed(2)}
          stroke-opacity="0.3"
          stroke-width={count > 1 ? 0 : 6}
        />
      )}
      <path
        class="line"
        d={path.digits(1)(points) ?? ""}
        fill="none"
        stroke-width={lone && count <= MOST_DASHED ? 1.6 : 1}
        stroke-dasharray={count <= MOST_DASHED ? pen.dash : undefined}
        stroke-linecap="round"
        stroke-linejoin="bevel"
      />
      {marked
        .filter((p) => Number.isFinite(values[p]))
        .map((p, i) => (
          <path
            key={i}
            d={pen.marker}
            stroke="none"
            transform={`translate(${tenth(x(frequencyHz[p]))} ${tenth(y(values[p]))})`}
          />
        ))}
    </g>
  );
}

/** A line over the limit's band, hatched on the side that fails. */
export function LimitLines({ limit, unit, x, y, box }: { limit: Limit; unit: string; x: Scale; y: Scale; box: Box }) {
  const from = tenth(Math.max(box.left, limit.fromHz === undefined ? box.left : x(limit.fromHz)));
  const to = tenth(Math.min(box.right, limit.toHz === undefined ? box.right : x(limit.toHz)));
  if (from > to) return null;
  return (
    <g class="limit" color={INK.limit}>
      {(["min", "max"] as const).map((side) => {
        const bound = limit[side];
        if (bound === undefined) return null;
        const [at, out] = [tenth(y(bound)), side === "max" ? -6 : 6];
        const hatch = `l5 ${out}m3 ${-out}`.repeat(Math.max(1, Math.floor((to - from) / 8)));
        const above = side === "max" ? at > box.top + 22 : at > box.bottom - 22;
        const early = to < box.left + 90;
        return (
          <g key={side}>
            <path d={`M${from} ${at}H${to}`} stroke="currentColor" stroke-width="1.6" />
            <path d={`M${from} ${at}${hatch}`} fill="none" stroke="currentColor" stroke-opacity="0.6" />
            <text
              x={early ? from + 4 : to - 4}
              y={at + (above ? -9 : 18)}
              text-anchor={early ? "start" : "end"}
              font-size="11"
              fill="currentColor"
            >
              {`${side} ${bound} ${unit}`}
            </text>
          </g>
        );
      })}
    </g>
  );
}
