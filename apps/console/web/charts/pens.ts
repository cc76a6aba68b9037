// The charts carry their light colours as attributes, so a saved SVG needs no style sheet. The classes give the dark ones.
import { symbol, symbolCircle, symbolCross, symbolDiamond, symbolSquare, symbolTriangle, symbolWye } from "d3-shape";

export const INK = { text: "#17222d", faint: "#55636f", grid: "#e1e6eb", frame: "#93a0ac", limit: "#b3261e" };
export const FONT = "'Segoe UI', Lato, 'Helvetica Neue', Arial, sans-serif";

export interface Pen {
  class: string;
  color: string;
  dash?: string;
  marker: string;
}

/** Each has its own dash and marker as well as its colour, for grey print and colour-blind readers. */
const PENS: Pen[] = (
  [
    ["#0a64b4", undefined, symbolCircle],
    ["#c25400", "7 4", symbolSquare],
    ["#08785a", "2 3", symbolTriangle],
    ["#8e44ad", "9 3 2 3", symbolDiamond],
    ["#7d6608", "4 3", symbolCross],
    ["#44515c", "12 4", symbolWye],
  ] as const
).map(([color, dash, shape], i) => ({ class: `pen${i}`, color, dash, marker: symbol(shape, 22).digits(1)() ?? "" }));

/** Past the last pen, the colours come again with other markers. */
export const penAt = (index: number): Pen => ({
  ...PENS[index % PENS.length],
  marker: PENS[(index + Math.floor(index / PENS.length)) % PENS.length].marker,
});

/** SVG cannot measure text before it is drawn. This errs on the wide side. */
export const textWidth = (text: string, size = 12): number =>
  size *
  [...text].reduce((sum, sign) => sum + (/[ijlftr ,.:'()]/.test(sign) ? 0.33 : /[A-Zmw%]/.test(sign) ? 0.75 : 0.58), 0);
