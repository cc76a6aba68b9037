import type { JSX } from "preact";
import { fitted, INK, type Pen, textWidth } from "./pens.js";

export interface Key {
  label: string;
  /** Drawn about the origin, 24 wide. */
  sample: JSX.Element;
}

export const penSample = (pen: Pen) => (
  <g class={pen.class} color={pen.color}>
    <path d="M-12 0H12" stroke="currentColor" stroke-width="1.6" stroke-dasharray={pen.dash} />
    <path d={pen.marker} fill="currentColor" />
  </g>
);

const ROW = 18;

/** Keys in rows below a chart's title. */
export function legendOf(keys: readonly Key[], width: number): { element: JSX.Element; bottom: number } {
  let [x, y] = [14, 45];
  const placed = keys.map(({ label: whole, sample }) => {
    const label = fitted(whole, width - 60);
    const wide = 44 + textWidth(label);
    if (x > 14 && x + wide > width) [x, y] = [14, y + ROW];
    x += wide;
    return (
      <g key={whole} transform={`translate(${Math.round(x - wide + 12)} ${y})`}>
        {sample}
        <text class="faint" x="17" y="4" fill={INK.faint}>
          {label}
        </text>
      </g>
    );
  });
  return { element: <g class="legend">{placed}</g>, bottom: y + 14 };
}
