// A chart draws at most two points a pixel, so the time that a frame takes hardly depends on the length of the sweep.
import { bisectLeft, bisectRight } from "d3-array";
import type { Trace } from "./plots.js";

/** The indices from `first` up to but not including `end`. */
export interface Span {
  first: number;
  end: number;
}

/** The points within a band, and `beyond` more on each side. */
export const spanOf = (frequencyHz: Float64Array, [from, to]: readonly number[], beyond = 0): Span => ({
  first: Math.max(0, bisectLeft(frequencyHz, from) - beyond),
  end: Math.min(frequencyHz.length, bisectRight(frequencyHz, to) + beyond),
});

/** The points of one pixel column that have a value. `low` and `high` bound their intervals. */
export interface Pixel {
  x: number;
  /** The lowest and the highest, in their order, so that no spike is lost. Empty for a gap. */
  values: number[];
  low: number;
  high: number;
}

export function pixelsOf({ frequencyHz, values, u95 }: Trace, { first, end }: Span, xOf: (hertz: number) => number) {
  const pixels: Pixel[] = [];
  for (let p = first; p < end; ) {
    const x = xOf(frequencyHz[p]);
    let [least, most, low, high] = [-1, -1, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    do {
      if (Number.isFinite(values[p])) {
        if (least < 0 || values[p] < values[least]) least = p;
        if (most < 0 || values[p] > values[most]) most = p;
        if (u95 && values[p] - u95[p] < low) low = values[p] - u95[p];
        if (u95 && values[p] + u95[p] > high) high = values[p] + u95[p];
      }
    } while (++p < end && xOf(frequencyHz[p]) < x + 1);
    const kept = least < 0 ? [] : least === most ? [least] : [Math.min(least, most), Math.max(least, most)];
    pixels.push({ x, values: kept.map((index) => values[index]), low, high });
  }
  return pixels;
}

/** At most `count` indices of a span, evenly spread, with both its ends. */
export function spreadOver({ first, end }: Span, count: number): number[] {
  const taken = Math.min(count, end - first);
  const step = taken > 1 ? (end - first - 1) / (taken - 1) : 0;
  return Array.from({ length: taken }, (_, i) => first + Math.round(i * step));
}
