import type { ResultColumn, ResultSummary, RunRecord } from "@noisewave/core";
import { oneLine } from "./output.js";

export function formatSeconds(seconds: number): string {
  if (seconds < 9.95) return `${Math.max(0, seconds).toFixed(1)} s`;
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

export const counted = (count: number, one: string, many = `${one}s`): string => `${count} ${count === 1 ? one : many}`;

const DECIMALS: Record<string, number> = { dB: 3, dBm: 2, K: 1, Ω: 2, "°": 1, "": 4 };

export function formatValue(value: number, unit: string): string {
  if (!Number.isFinite(value)) return "–";
  const text = unit in DECIMALS ? value.toFixed(DECIMALS[unit]) : value.toPrecision(4);
  return Number(text) === 0 ? text.replace("-", "") : text;
}

export const withInterval = (value: number, u95: number | undefined, unit: string): string =>
  u95 === undefined || !Number.isFinite(value)
    ? formatValue(value, unit)
    : `${formatValue(value, unit)} ± ${formatValue(u95, unit)}`;

export function heading({ label, unit, series }: Pick<ResultColumn, "label" | "unit" | "series">): string {
  const name = series ? `${label} ${series.index}` : label;
  return unit ? `${name} (${unit})` : name;
}

export const headlineText = (headline: ResultSummary["headline"]): string =>
  headline ? `${withInterval(headline.value, headline.u95, headline.unit)} ${headline.unit}`.trim() : "–";

export const tagWords = ({ tags }: RunRecord): string[] =>
  Object.entries(tags).map(([key, tag]) => oneLine(`${key}=${tag}`));

export const statusWord = ({ status, interrupted }: RunRecord): string => (interrupted ? "interrupted" : status);

/** At most `count` indices, evenly spread, with the first and the last. */
export const spread = (length: number, count: number): number[] =>
  Array.from({ length: Math.min(length, count) }, (_, i) =>
    length <= count ? i : Math.round((i * (length - 1)) / (count - 1)),
  );
