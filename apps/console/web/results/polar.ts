import type { ResultColumn } from "@noisewave/core";

type Columns = Record<string, ResultColumn>;

/**
 * Engineers read Γopt as a magnitude and an angle. A result that has only its real and imaginary part gets those too, but
 * without intervals: they would need the correlation of the two parts.
 */
export function withPolarOptimum(columns: Columns): Columns {
  const { gammaOptRe: re, gammaOptIm: im } = columns;
  if (!re || !im || "gammaOptMag" in columns) return columns;
  const { headline, plot } = re;
  const inTablesOnly = { headline: false, plot: undefined };
  return {
    ...columns,
    gammaOptRe: { ...re, ...inTablesOnly },
    gammaOptIm: { ...im, ...inTablesOnly },
    gammaOptMag: {
      label: "|Γopt|",
      unit: "",
      headline,
      plot,
      values: re.values.map((x, p) => Math.hypot(x, im.values[p])),
    },
    gammaOptDeg: {
      label: "Angle of Γopt",
      unit: "°",
      headline,
      plot: plot && "Angle of the optimum source reflection",
      values: re.values.map((x, p) => (Math.atan2(im.values[p], x) * 180) / Math.PI),
    },
  };
}
