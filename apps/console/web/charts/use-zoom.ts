import { select } from "d3-selection";
import { type ZoomTransform, zoom, zoomIdentity, zoomTransform } from "d3-zoom";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Box } from "./axes.js";

/** A wheel that is scrolling the page goes on doing so when a chart passes under the pointer. */
const SCROLLING_MS = 500;
let scrolledAt = Number.NEGATIVE_INFINITY;
globalThis.addEventListener?.("scroll", ({ timeStamp }) => {
  scrolledAt = timeStamp;
});

function wanted(this: SVGSVGElement, event: MouseEvent | TouchEvent): boolean {
  if (event.type === "wheel") return event.ctrlKey || event.timeStamp - scrolledAt > SCROLLING_MS;
  return "touches" in event ? event.touches.length > 1 || zoomTransform(this).k > 1 : event.button === 0;
}

export type Zoom = ReturnType<typeof useZoom>;

/** Wheel, drag and pinch on the SVG that gets `ref`. A double click shows everything again. */
export function useZoom({ left, right, top, bottom }: Box, most: number) {
  const ref = useRef<SVGSVGElement>(null);
  const [transform, setTransform] = useState<ZoomTransform>(zoomIdentity);
  const behaviour = useMemo(() => zoom<SVGSVGElement, unknown>().filter(wanted), []);
  const svg = () => select(ref.current as SVGSVGElement);
  const reset = () => void svg().call(behaviour.transform, zoomIdentity);
  useEffect(() => {
    const extent: [[number, number], [number, number]] = [
      [left, top],
      [right, bottom],
    ];
    behaviour.extent(extent).translateExtent(extent).scaleExtent([1, most]);
    behaviour.on("zoom", (event) => setTransform(event.transform));
    svg().call(behaviour).on("dblclick.zoom", reset);
  }, [left, right, top, bottom, most]);
  useEffect(reset, [left, right]);
  return {
    ref,
    transform,
    reset,
    scaleBy: (factor: number, about?: [number, number]) => void svg().call(behaviour.scaleBy, factor, about),
    /** In pixels on the screen. */
    panBy: (x: number, y = 0) => void svg().call(behaviour.translateBy, x / transform.k, y / transform.k),
  };
}

/** The width of the element that gets the ref. `fixed` is for the report, which has no layout to ask. */
export function useWidth(fixed: number | undefined) {
  const ref = useRef<HTMLElement>(null);
  const [width, setWidth] = useState(fixed ?? 560);
  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setWidth(Math.max(280, Math.floor(contentRect.width))));
    if (ref.current) observer.observe(ref.current);
    return () => observer.disconnect();
  }, []);
  return [ref, width] as const;
}
