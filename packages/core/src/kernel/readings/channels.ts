// From the frequencies that the readings have to those of the results.
import type { Recipe } from "../recipes/recipe.js";
import { span } from "./placement.js";

/** An edge typed as 55.1 MHz takes in a channel that was saved as 55.099999999 MHz. */
const ROUNDING = 1e-9;

const inside = (hertz: number, { from = 0, to = Number.POSITIVE_INFINITY }: { from?: number; to?: number }) =>
  hertz >= from * (1 - ROUNDING) && hertz <= to * (1 + ROUNDING);

/** The recipe's band of `grid`, as the stretches between its gaps. */
export function stretchesOf(grid: Float64Array, { common: { band = {} }, file }: Recipe): number[][] {
  const { without = [] } = band;
  const stretches = new Map<number, number[]>();
  for (const hertz of grid) {
    if (!inside(hertz, band) || without.some((gap) => inside(hertz, gap))) continue;
    const gapsBelow = without.filter(({ to }) => to < hertz).length;
    if (!stretches.has(gapsBelow)) stretches.set(gapsBelow, []);
    stretches.get(gapsBelow)?.push(hertz);
  }
  if (stretches.size > 0) return [...stretches.values()];
  throw file.error(["band"], `holds none of the ${grid.length} frequencies, which run from ${span(grid)}`);
}

/**
 * Groups of `size` neighbours, by their mean frequency. None reaches across a gap, and the channels left over at the end
 * of a stretch are not used, so that every point has the same scatter.
 */
export function groupsOf(stretches: number[][], size: number): Map<number, Float64Array> {
  const groups = new Map<number, Float64Array>();
  for (const stretch of stretches) {
    for (let start = 0; start + size <= stretch.length; start += size) {
      const channels = Float64Array.from(stretch.slice(start, start + size));
      groups.set(channels.reduce((sum, hertz) => sum + hertz) / size, channels);
    }
  }
  return groups;
}
