import type { ComponentChildren, JSX } from "preact";
import { FONT, fitted, INK } from "./pens.js";
import { saveSvg } from "./save-svg.js";
import type { Zoom } from "./use-zoom.js";

interface Props {
  title: string;
  simulated: boolean;
  width: number;
  height: number;
  /** Left out in the report, and for a chart that has none. */
  zoom?: Zoom;
  /** Zoom keys keep this point in place. */
  about?: [number, number];
  onArrow?(x: number, y: number, event: KeyboardEvent): void;
  onPoint?(at: { x: number; y: number } | undefined): void;
  /** A click, a tap or the key M, after `onPoint` has said where. */
  onMark?(): void;
  /** Further buttons. */
  tools?: ComponentChildren;
  children: ComponentChildren;
}

const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** What every chart has: an SVG that stands alone, with its title, and the buttons and keys that zoom and save it. */
export function Frame(props: Props) {
  const { title, simulated, width, height, zoom, about, onArrow, onPoint, onMark, tools, children } = props;
  const still = !zoom;
  const room = width - (still ? 70 : tools ? 205 : 172) - (simulated ? 70 : 0);
  const point = ({ currentTarget, clientX, clientY }: JSX.TargetedPointerEvent<SVGSVGElement>) => {
    const { left, top } = currentTarget.getBoundingClientRect();
    onPoint?.({ x: clientX - left, y: clientY - top });
  };
  function onKeyDown(event: KeyboardEvent) {
    if (!zoom || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key in ARROWS) onArrow?.(...ARROWS[event.key], event);
    else if ("+=-".includes(event.key)) zoom.scaleBy(event.key === "-" ? 0.5 : 2, about);
    else if (event.key === "0") zoom.reset();
    else if (event.key === "m") onMark?.();
    else return;
    event.preventDefault();
  }
  const whole = zoom?.transform.k === 1;
  return (
    <>
      <svg
        ref={zoom?.ref}
        xmlns="http://www.w3.org/2000/svg"
        {...{ width, height }}
        onKeyDown={onKeyDown}
        viewBox={`0 0 ${width} ${height}`}
        font-family={FONT}
        font-size="12"
        role="img"
        aria-label={still ? title : `${title}. Arrow keys move; plus, minus and zero zoom.`}
        data-name={title}
        tabindex={still ? undefined : 0}
        onPointerMove={point}
        onPointerDown={point}
        onPointerLeave={({ pointerType }) => pointerType === "mouse" && onPoint?.(undefined)}
        onBlur={() => onPoint?.(undefined)}
        onClick={onMark}
      >
        <rect class="paper" {...{ width, height }} fill="#fff" />
        <text class="ink" x="14" y="24" font-size="14" font-weight="700" fill={INK.text}>
          {fitted(title, room, 15.5)}
          {simulated && (
            <tspan class="faint" dx="8" font-size="12" font-weight="400" fill={INK.faint}>
              simulated
            </tspan>
          )}
        </text>
        {children}
      </svg>
      <div class="tools">
        {zoom && (
          <>
            {tools}
            <button type="button" aria-label="Zoom in" onClick={() => zoom.scaleBy(2)}>
              +
            </button>
            <button type="button" aria-label="Zoom out" disabled={whole} onClick={() => zoom.scaleBy(0.5)}>
              −
            </button>
            <button type="button" aria-label="Show all" disabled={whole} onClick={zoom.reset}>
              All
            </button>
          </>
        )}
        <button type="button" aria-label="Save as SVG" onClick={(event) => saveSvg(event.currentTarget)}>
          SVG
        </button>
      </div>
    </>
  );
}

/** The values under the pointer, on the side of it that has more room. */
export function Tooltip({
  x,
  y,
  width,
  children,
}: {
  x: number;
  y: number;
  width: number;
  children: ComponentChildren;
}) {
  const side = x < width / 2 ? { left: `${x + 14}px` } : { right: `${width - x + 14}px` };
  return (
    <div class="tooltip" role="status" style={{ ...side, top: `${y}px` }}>
      {children}
    </div>
  );
}
