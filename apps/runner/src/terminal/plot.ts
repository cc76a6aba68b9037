import type { ResultColumn } from "@noisewave/core";
import { formatHz } from "@noisewave/rf";
import { formatValue, heading, spread } from "./format.js";

const SIZE = { width: 60, height: 9 };

/** Dots, so that an empty point shows as a gap. The scale spans at least the uncertainty, lest scatter look like a trend. */
export async function plotAgainst(
  xs: Float64Array,
  column: ResultColumn,
  label: (x: number) => string,
): Promise<string | undefined> {
  const shown = spread(xs.length, 10 * SIZE.width).filter((p) => Number.isFinite(column.values[p]));
  if (shown.length < 3) return undefined;
  const reach = (p: number) => column.u95?.[p] || 0.005;
  const low = Math.min(...shown.map((p) => column.values[p] - reach(p)));
  const high = Math.max(...shown.map((p) => column.values[p] + reach(p)));
  const first = Math.min(...shown.map((p) => xs[p]));
  const last = Math.max(...shown.map((p) => xs[p]));
  const { plot } = await import("simple-ascii-chart");
  const chart = plot(
    shown.map((p): [number, number] => [xs[p], column.values[p]]),
    {
      ...SIZE,
      mode: "point",
      yRange: [low, high],
      customXAxisTicks: [first, (first + last) / 2, last],
      customYAxisTicks: [low, (low + high) / 2, high],
      formatter: (value, { axis }) => (axis === "x" ? label(value) : formatValue(value, column.unit)),
    },
  );
  return `${heading(column)}\n${chart.replace(/ +$/gm, "").replace(/^\n+|\n+$/g, "")}`;
}

export const plotColumn = (frequencyHz: Float64Array, column: ResultColumn): Promise<string | undefined> =>
  plotAgainst(frequencyHz, column, (hertz) => formatHz(Number(hertz.toPrecision(5))));
