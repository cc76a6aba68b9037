// A wiring as boxes in columns, with every cable running from left to right.
import type { Part } from "@noisewave/core";
import type { WiringView } from "../../src/protocol.js";

export interface Box {
  /** Left out for a gap that lets a cable through a column. */
  part?: Part;
  ports: Port[];
  /** The labels of what must be in place on it. */
  accessories: string[];
  column: number;
}

export interface Port {
  box: Box;
  terminal: string;
  number: number;
  label: string;
  side: "left" | "right";
}

export interface Cable {
  /** From the left to the right, with the gaps that it passes. */
  path: Port[];
  change: WiringView["links"][number]["change"];
}

/** Their sides mean input and output. An instrument's or a load's port just faces its cable. */
const isRigid = ({ part, ports }: Box) => part?.kind !== "instrument" && ports.length > 1;

function orient(a: Port, b: Port): [Port, Port] {
  const backwards =
    isRigid(a.box) === isRigid(b.box) && a.side === b.side
      ? false
      : isRigid(a.box) || !isRigid(b.box)
        ? a.side === "left"
        : b.side === "right";
  return backwards ? [b, a] : [a, b];
}

function reaches(from: Box, to: Box, links: readonly Port[][], seen = new Set<Box>()): boolean {
  if (seen.has(from)) return false;
  seen.add(from);
  return links.some(([a, b]) => a.box === from && (b.box === to || reaches(b.box, to, links, seen)));
}

/** A part that both feeds and receives, as a VNA does, is drawn twice: at the start and at the end. */
function openLoops(boxes: Box[], links: readonly Port[][]): void {
  for (const box of [...boxes].sort((a, b) => Number(isRigid(a)) - Number(isRigid(b)))) {
    if (!reaches(box, box, links)) continue;
    const twin: Box = { ...box, ports: box.ports.filter(({ side }) => side === "left") };
    box.ports = box.ports.filter(({ side }) => side === "right");
    box.accessories = [];
    for (const port of twin.ports) port.box = twin;
    boxes.push(twin);
  }
}

function assignColumns(boxes: readonly Box[], links: readonly Port[][]): void {
  for (const _ of boxes) for (const [a, b] of links) b.box.column = Math.max(b.box.column, a.box.column + 1);
  for (const box of [...boxes].sort((a, b) => b.column - a.column)) {
    const next = links.filter(([a]) => a.box === box).map(([, b]) => b.box.column);
    if (next.length > 0) box.column = Math.min(...next) - 1;
  }
}

export function graphOf({ parts, links, accessories = [] }: WiringView): { boxes: Box[]; cables: Cable[] } {
  const boxes = Object.entries(parts).map(([id, part]) => {
    const own = accessories.filter((accessory) => accessory.part === id).map(({ label }) => label);
    const box: Box = { part, ports: [], accessories: own, column: 0 };
    box.ports = part.ports.map((port, i) => ({ ...port, box, number: i + 1, terminal: `${id}.${i + 1}` }));
    return box;
  });
  const ports = new Map(boxes.flatMap((box) => box.ports).map((port) => [port.terminal, port]));
  const known = links.flatMap(({ ends, change }) => {
    const [a, b] = ends.map((terminal) => ports.get(terminal));
    return a && b ? { path: orient(a, b) as Port[], change } : [];
  });
  const cables = known.filter(({ change }) => change !== "removed");
  const paths = cables.map(({ path }) => path);
  for (const [a, b] of paths) [a.side, b.side] = ["right", "left"];
  // An instrument's idle ports would only distract. A device's open port is part of the wiring.
  for (const box of boxes) if (!isRigid(box)) box.ports = box.ports.filter((port) => paths.flat().includes(port));
  openLoops(boxes, paths);
  assignColumns(boxes, paths);
  for (const path of paths) {
    for (let column = path[path.length - 1].box.column - 1; column > path[0].box.column; column--) {
      const gap: Box = { ports: [], accessories: [], column };
      gap.ports = (["left", "right"] as const).map((side) => ({ box: gap, terminal: "", number: 1, label: "", side }));
      path.splice(1, 0, ...gap.ports);
      boxes.push(gap);
    }
  }
  const drawable = ({ path: [a, b], change }: Cable) =>
    change === "removed" &&
    [a, b].every((port) => port.box.ports.includes(port)) &&
    a.side === "right" &&
    b.side === "left" &&
    b.box.column === a.box.column + 1;
  // With nothing kept the whole bench is rebuilt, and the old cables would say nothing.
  const removed = cables.some(({ change }) => change === "kept") ? known.filter(drawable) : [];
  return { boxes: boxes.filter((box) => box.ports.length > 0), cables: [...removed, ...cables] };
}
