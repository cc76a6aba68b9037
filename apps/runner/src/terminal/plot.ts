import type { ResultColumn } from "@noisewave/core";
import { formatHz } from "@noisewave/rf";
import { formatValue, heading, spread } from "./format.js";

const SIZE = { width: 60, height: 9 };

/** Dots, so that an empty point shows as a gap. The scale spans at least the uncertainty, lest scatter look like a trend. */
export async function plotColumn(frequencyHz: Float64Array, column: ResultColumn): Promise<string | undefined> {
  const shown = spread(frequencyHz.length, 10 * SIZE.width).filter((p) => Number.isFinite(column.values[p]));
  if (shown.length < 3) return undefined;
  const reach = (p: number) => column.u95?.[p] || 0.005;
  const low = Math.min(...shown.map((p) => column.values[p] - reach(p)));
  const high = Math.max(...shown.map((p) => column.values[p] + reach(p)));
  const [first, last] = [frequencyHz[shown[0]], frequencyHz[shown[shown.length - 1]]];
  const { plot } = await import("simple-ascii-chart");
  const chart = plot(
    shown.map((p): [number, number] => [frequencyHz[p], column.values[p]]),
    {
      ...SIZE,
      mode: "point",
      yRange: [low, high],
      customXAxisTicks: [first, (first + last) / 2, last],
      customYAxisTicks: [low, (low + high) / 2, high],
      formatter: (value, { axis }) =>
        axis === "x" ? formatHz(Number(value.toPrecision(5))) : formatValue(value, column.unit),
    },
  );
  return `${heading(column)}\n${chart.replace(/ +$/gm, "").replace(/^\n+|\n+$/g, "")}`;
}
