// A raw reading, for the eye.
import { curvesOf, type Reading, type ReadingCurve, type RecordReading } from "@noisewave/core";
import { formatHz } from "@noisewave/rf";
import { formatValue, heading, spread } from "./format.js";
import { plotColumn } from "./plot.js";
import { table } from "./table.js";

const MOST = { rows: 9, curves: 4, characters: 70 };

/** Of many, as of a four-port, those that lie highest. */
function chief(curves: readonly ReadingCurve[], count: number): ReadingCurve[] {
  const middle = ({ values }: ReadingCurve) => values[values.length >> 1];
  const highest = new Set(curves.toSorted((a, b) => middle(b) - middle(a)).slice(0, count));
  return curves.filter((curve) => highest.has(curve));
}

function range({ label, unit, values }: ReadingCurve): string {
  const sorted = values.filter(Number.isFinite).sort();
  return `${label} ${formatValue(sorted[0], unit)} to ${formatValue(sorted[sorted.length - 1], unit)} ${unit}`.trim();
}

export function readingContents(reading: Reading): string {
  if (reading.kind !== "record") return chief(curvesOf(reading), 2).map(range).join("; ");
  const text = JSON.stringify((reading as RecordReading).value);
  return text.length > MOST.characters ? `${text.slice(0, MOST.characters)}…` : text;
}

export const readingBrief = (name: string, reading: Reading): string => `${name}, ${readingContents(reading)}`;

export async function readingText(name: string, reading: Reading, all = false): Promise<string> {
  const { frequencyHz } = reading;
  const curves = all ? curvesOf(reading) : chief(curvesOf(reading), MOST.curves);
  if (!frequencyHz || curves.length === 0) return readingBrief(name, reading);
  const rows = spread(frequencyHz.length, all ? frequencyHz.length : MOST.rows).map((p) => [
    formatHz(frequencyHz[p]),
    ...curves.map(({ values, unit }) => formatValue(values[p], unit)),
  ]);
  const plots = await Promise.all(chief(curves, 2).map((curve) => plotColumn(frequencyHz, curve)));
  const text = await table(["Frequency", ...curves.map(heading)], rows);
  return [`${name}, raw:\n${text}`, ...plots.flatMap((plot) => plot ?? [])].join("\n\n");
}
