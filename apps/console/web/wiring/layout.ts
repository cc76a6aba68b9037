import { groups, max, mean, min, sum } from "d3-array";
import type { WiringView } from "../../src/protocol.js";
import { textWidth } from "../charts/pens.js";
import { type Box, graphOf, type Port } from "./graph.js";

export const SIZE = { title: 30, pitch: 44, cable: 84, between: 14, margin: 10, symbol: 44, accessory: 22 };

export interface Placed {
  box: Box;
  x: number;
  y: number;
  width: number;
  height: number;
}

const onSide = ({ ports }: Box, side: Port["side"]) => ports.filter((port) => port.side === side);
const rowsOf = (box: Box) => Math.max(onSide(box, "left").length, onSide(box, "right").length);

export const labelWidth = (box: Box, side: Port["side"]) =>
  max(onSide(box, side), ({ label }) => textWidth(label, 13)) ?? 0;

/** A box lists its accessories under its ports. */
export const footerHeight = (box: Box) => SIZE.accessory * box.accessories.length;

function sized(box: Box): Placed {
  if (!box.part) return { box, x: 0, y: 0, width: 0, height: 12 };
  const inside = labelWidth(box, "left") + labelWidth(box, "right") + SIZE.symbol + 36;
  const widest = max([box.part.label, ...box.accessories], (label) => textWidth(label, 14)) ?? 0;
  const width = Math.ceil(Math.max(inside, widest + 28));
  return { box, x: 0, y: 0, width, height: SIZE.title + SIZE.pitch * rowsOf(box) + footerHeight(box) };
}

/** Places each column's boxes level with what they are wired to, as far as they fit. */
export function layoutOf(wiring: WiringView) {
  const { boxes, cables } = graphOf(wiring);
  const placed = new Map(boxes.map((box) => [box, sized(box)]));
  const pointOf = (port: Port) => {
    const { x, y, width, height, box } = placed.get(port.box) as Placed;
    const [side, top] = [onSide(box, port.side), box.part ? SIZE.title : 0];
    const down =
      top + (height - footerHeight(box) - top) / 2 + SIZE.pitch * (side.indexOf(port) - (side.length - 1) / 2);
    return { x: port.side === "left" ? x : x + width, y: y + down };
  };
  const hops = cables
    .filter(({ change }) => change !== "removed")
    .flatMap(({ path }) => path.flatMap((port, i) => (i % 2 ? [] : [[port, path[i + 1]]])));
  const columns = groups(placed.values(), ({ box }) => box.column)
    .sort(([a], [b]) => a - b)
    .map(([, column]) => column);

  function settle(column: Placed[], own: 0 | 1) {
    const pullOn = ({ box }: Placed) =>
      mean(
        hops.filter((hop) => hop[own].box === box),
        (hop) => pointOf(hop[1 - own]).y - pointOf(hop[own]).y,
      );
    const wishes = new Map(column.map((item) => [item, item.y + (pullOn(item) ?? 0)]));
    const wish = (item: Placed) => wishes.get(item) as number;
    column.sort((a, b) => wish(a) + a.height / 2 - wish(b) - b.height / 2);
    let free = Number.NEGATIVE_INFINITY;
    for (const item of column) {
      item.y = Math.max(free, wish(item));
      free = item.y + item.height + SIZE.between;
    }
    const pushed = sum(column, (item) => item.y - wish(item)) / column.length;
    for (const item of column) item.y -= pushed;
  }

  let x = SIZE.margin;
  for (const column of columns) {
    const width = max(column, (item) => item.width) ?? 0;
    for (const item of column) Object.assign(item, { x, width });
    x += width + SIZE.cable;
    settle(column, 1);
  }
  for (const column of [...columns].reverse()) settle(column, 0);
  for (const column of columns) settle(column, 1);
  const all = [...placed.values()];
  const top = min(all, ({ y }) => y) ?? 0;
  for (const item of all) item.y += SIZE.margin - top;
  return {
    width: x - SIZE.cable + SIZE.margin,
    height: (max(all, ({ y, height }) => y + height) ?? 0) + SIZE.margin,
    boxes: all.filter(({ box }) => box.part),
    cables: cables.map(({ path, change }) => ({ change, points: path.map(pointOf) })),
    pointOf,
  };
}
