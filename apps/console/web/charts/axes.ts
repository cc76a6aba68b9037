import { type ScaleContinuousNumeric, scaleLinear, scaleLog } from "d3-scale";
import { frequencyUnit } from "../words.js";
import type { Plot } from "./plots.js";
import { spanOf, spreadOver } from "./thinning.js";

export type Scale = ScaleContinuousNumeric<number, number>;

export interface Box {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** Logarithmic for a sweep of a decade or more whose steps grow. */
export function frequencyScale({ traces, across }: Plot, { left, right }: Box): Scale {
  if (across) {
    const first = across.positions[0];
    const last = across.positions[across.positions.length - 1];
    const margin = 0.08 * (last - first) || 1;
    return scaleLinear([first - margin, last + margin], [left, right]);
  }
  const from = Math.min(...traces.map(({ frequencyHz }) => frequencyHz[0]));
  const to = Math.max(...traces.map(({ frequencyHz }) => frequencyHz[frequencyHz.length - 1]));
  const f = traces[0].frequencyHz;
  const growing = f.length > 2 && f[f.length - 1] - f[f.length - 2] > 3 * (f[1] - f[0]);
  const scale = growing && from > 0 && to >= 10 * from ? scaleLog() : scaleLinear();
  return scale.domain(from === to ? [0.99 * from, 1.01 * to] : [from, to]).range([left, right]);
}

/** Fits what is in view. Undefined while there is no value. */
export function valueScale(
  plot: Plot,
  x: Scale,
  { top, bottom }: Box,
  fits: { limits: boolean; intervals: boolean },
): Scale | undefined {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const { frequencyHz, values, u95 } of plot.traces) {
    const { first, end } = spanOf(frequencyHz, x.domain(), 1);
    for (let p = first; p < end; p++) {
      const width = fits.intervals && u95 && Number.isFinite(u95[p]) ? u95[p] : 0;
      if (values[p] - width < low) low = values[p] - width;
      if (values[p] + width > high) high = values[p] + width;
    }
  }
  if (!Number.isFinite(high - low)) return undefined;
  const bounds = fits.limits ? plot.limits.flatMap(({ min, max }) => [min ?? [], max ?? []].flat()) : [];
  [low, high] = [Math.min(low, ...bounds), Math.max(high, ...bounds)];
  // A constant must not be magnified until its rounding errors fill the chart.
  const margin = Math.max((bounds.length > 0 ? 0.2 : 0.1) * (high - low), 1e-4 * Math.abs(high)) || 0.5;
  return scaleLinear([low - margin, high + margin], [bottom, top]);
}

export interface Axis {
  title: string;
  ticks: { at: number; text: string }[];
}

export function acrossAxis({ across }: Plot, x: Scale, { left, right }: Box): Axis {
  const count = Math.max(2, (right - left) / 90);
  if (across) {
    const shown = spreadOver(spanOf(across.positions, x.domain()), Math.floor(count));
    return { title: across.title, ticks: shown.map((i) => ({ at: x(across.positions[i]), text: across.labels[i] })) };
  }
  const { scale, unit } = frequencyUnit(x.domain()[1]);
  const labelled = x.tickFormat(count);
  const ticks = x.ticks(count).map((hertz) => ({
    at: x(hertz),
    text: labelled(hertz) && String(Number((hertz / scale).toPrecision(12))),
  }));
  return { title: `Frequency (${unit})`, ticks };
}

/** The ends that the user has set take the place of the fitted ones, unless they cross. */
export function withRange(fitted: Scale, { low, high }: { low?: number; high?: number }): Scale {
  const [from, to] = fitted.domain();
  const span = to - from;
  const bottom = low ?? (high !== undefined && high <= from ? high - span : from);
  const top = high ?? (bottom >= to ? bottom + span : to);
  return bottom < top ? fitted.copy().domain([bottom, top]) : fitted;
}

export function valueTicks(y: Scale, { top, bottom }: Box) {
  const count = Math.max(3, (bottom - top) / 48);
  const size = Math.max(...y.domain().map(Math.abs));
  const format = y.tickFormat(count, size >= 1e6 || size < 1e-3 ? "~e" : "f");
  return y.ticks(count).map((value) => ({ at: y(value), text: format(value) }));
}
