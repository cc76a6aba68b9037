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

/** Past the last pen, the colours come again with other dashes and markers: 36 pens in all. */
export function penAt(index: number): Pen {
  const { dash, marker } = PENS[(index + Math.floor(index / PENS.length)) % PENS.length];
  return { ...PENS[index % PENS.length], dash, marker };
}

const SIGN_WIDTHS: [RegExp, number][] = [
  [/[ijl ,.:'|]/, 0.33],
  [/[ftr()]/, 0.42],
  [/[mwMW%]/, 1],
  [/[a-z\d]/, 0.64],
];

/** SVG cannot measure text before it is drawn. These are the widths of DejaVu Sans, the widest usual fallback. */
export const textWidth = (text: string, size = 12): number =>
  size * [...text].reduce((sum, sign) => sum + (SIGN_WIDTHS.find(([signs]) => signs.test(sign))?.[1] ?? 0.78), 0);

/** As much of a text as fits. */
export function fitted(text: string, width: number, size = 12): string {
  if (textWidth(text, size) <= width) return text;
  const signs = [...text].slice(0, width);
  while (signs.length > 1 && textWidth(`${signs.join("")}…`, size) > width) signs.pop();
  return `${signs.join("")}…`;
}
