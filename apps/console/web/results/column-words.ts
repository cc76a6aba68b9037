import type { Column } from "@noisewave/core";

type Columns = Readonly<Record<string, Pick<Column, "label"> & { series?: { name: string; index: number } }>>;

/** Of a column, a series of them, or the half-width of either. */
export function columnLabel(key: string, columns: Columns): string | undefined {
  const own = Object.hasOwn(columns, key) ? columns[key] : undefined;
  if (own) return own.series ? `${own.label} ${own.series.index}` : own.label;
  if (!key.endsWith("U95")) return Object.values(columns).find(({ series }) => series?.name === key)?.label;
  const of = columnLabel(key.slice(0, -"U95".length), columns);
  return of && `${of}, 95 % half-width`;
}

/** A message with labels in place of the columns' keys. A key in backticks is for typing, and a plain word may be no key. */
export const withLabels = (message: string, columns: Columns): string =>
  message.replace(/`[^`]*`|(?<![\w./])[a-z]+[A-Z\d]\w*|^\w+(?= must be)/g, (key) => columnLabel(key, columns) ?? key);
