// Which charts a result has, from its columns alone.
import type { Limit, ResultColumn } from "@noisewave/core";
import type { RunView } from "../../src/protocol.js";
import { withPolarOptimum } from "../results/polar.js";

export interface Trace {
  label: string;
  frequencyHz: Float64Array;
  values: Float64Array;
  u95?: Float64Array;
  /** Traces of one family, such as a series, share a pen and a line of the legend. */
  family: string;
}

export interface Plot {
  title: string;
  unit: string;
  traces: Trace[];
  limits: Limit[];
  simulated: boolean;
  /** In place of frequency: the traces' `frequencyHz` are then among these positions, which ascend. */
  across?: { title: string; positions: Float64Array; labels: string[] };
}

/** `name` tells it from the others of an overlay. */
type Shown = Pick<RunView, "result" | "limits"> & { run: { simulated: boolean }; name?: string };

/** Columns that name no plot get one if a limit bounds them, or if the method plots nothing at all. */
function titlesOf(columns: Record<string, ResultColumn>, limits: readonly Limit[]): Map<string, string> {
  const all = Object.entries(columns);
  const single = all.filter(([, { series }]) => !series);
  const headlines = all.filter(([, { headline }]) => headline);
  const standIns = headlines.length > 0 ? headlines : single.length > 0 ? single.slice(0, 4) : all;
  const extra = new Set([
    ...limits.map(({ column }) => column),
    ...(all.some(([, { plot }]) => plot) ? [] : standIns.map(([name]) => name)),
  ]);
  return new Map(
    all.flatMap(([name, { plot, label, series }]) =>
      plot || extra.has(name) || extra.has(series?.name ?? name) ? [[name, plot ?? label]] : [],
    ),
  );
}

/** A limit can bound a column's half-width, which is then a column of its own. */
function withHalfWidths(columns: Record<string, ResultColumn>, limits: readonly Limit[]) {
  const widths = limits.flatMap(({ column: name }): [string, ResultColumn][] => {
    const of = name in columns ? undefined : columns[name.replace(/U95$/, "")];
    return of?.u95 ? [[name, { label: `${of.label}, 95 % half-width`, unit: of.unit, values: of.u95 }]] : [];
  });
  return { ...columns, ...Object.fromEntries(widths) };
}

/** An angle that passes 180° goes on, where its column jumps to −180°. */
function unwrapped(degrees: Float64Array): Float64Array {
  let last: number | undefined;
  return degrees.map((angle) => {
    if (!Number.isFinite(angle)) return angle;
    last = angle - 360 * Math.round((angle - (last ?? angle)) / 360);
    return last;
  });
}

const boundsOf = ({ min, max, fromHz, toHz }: Limit) => [min, max, fromHz, toHz].join();

/** Columns with the same plot title and unit share a chart. With several runs, labels start with their names. */
export function plotsOf(...views: Shown[]): Plot[] {
  const plots = new Map<string, Plot & { headline?: boolean }>();
  for (const { run, result, limits, name: runName } of views) {
    const columns = withHalfWidths(withPolarOptimum(result.columns), limits);
    const titles = titlesOf(columns, limits);
    for (const [name, title] of titles) {
      const { label, unit, u95, series, headline } = columns[name];
      const isFreeAngle = unit === "°" && !limits.some(({ column }) => column === name);
      const values = isFreeAngle ? unwrapped(columns[name].values) : columns[name].values;
      const key = `${title}\n${unit}`;
      const plot = plots.get(key) ?? { title, unit, traces: [], limits: [], simulated: false };
      const alone = [...titles].every(([other, its]) => its !== title || columns[other].label === label);
      const family = runName === undefined ? label : alone ? runName : `${runName}: ${label}`;
      const { frequencyHz } = result;
      plot.traces.push({ label: series ? `${family} ${series.index}` : family, family, frequencyHz, values, u95 });
      const own = limits.filter(({ column }) => column === name || (series?.index === 1 && column === series.name));
      plot.limits.push(...own.filter((limit) => !plot.limits.some((drawn) => boundsOf(drawn) === boundsOf(limit))));
      plot.simulated ||= run.simulated;
      plot.headline ||= headline;
      plots.set(key, plot);
    }
  }
  return [...plots.values()].sort((a, b) => Number(b.headline ?? false) - Number(a.headline ?? false));
}
