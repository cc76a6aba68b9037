import { PARTS, wire } from "@noisewave/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { wiringView } from "../../src/plan-view.js";
import { footerHeight, layoutOf } from "./layout.js";

const TERMINALS = Object.entries(PARTS).flatMap(([id, { ports }]) => ports.map((_, i) => `${id}.${i + 1}`));
const laidOut = (links) => layoutOf(wiringView(wire(links), undefined, []));

test("in any wiring each cable ends on its own two ports, and no boxes overlap", () => {
  fc.assert(
    fc.property(fc.shuffledSubarray(TERMINALS, { minLength: 2, maxLength: 20 }), (ends) => {
      const links = ends.flatMap((end, i) => (i % 2 ? [[ends[i - 1], end]] : []));
      const { boxes, cables, pointOf, height } = laidOut(links);
      const ports = boxes.flatMap(({ box }) => box.ports);
      const at = ({ x, y }) => ports.filter((port) => pointOf(port).x === x && pointOf(port).y === y);
      const joined = cables.map(({ points }) => [...at(points[0]), ...at(points.at(-1))].map((port) => port.terminal));
      expect(joined.map((pair) => pair.sort())).toEqual(links.map((pair) => [...pair].sort()));
      for (const { points } of cables) expect(points[0].x).toBeLessThan(points.at(-1).x);
      for (const a of boxes) {
        expect(a.y + a.height).toBeLessThan(height);
        expect(boxes.filter((b) => a.x === b.x && a.y < b.y + b.height && b.y < a.y + a.height)).toHaveLength(1);
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});

test("a VNA stands on both sides of the amplifier, however the links are written", () => {
  const { boxes } = laidOut([
    ["dut.1", "vna.1"],
    ["vna.3", "dut.3"],
  ]);
  expect(boxes.sort((a, b) => a.x - b.x).map(({ box }) => box.ports.map(({ label }) => label))).toEqual([
    ["port 1"],
    ["input +", "input −", "output +", "output −"],
    ["port 3"],
  ]);
});

test("each accessory is on its part once, and under its ports", () => {
  const { boxes, pointOf } = laidOut([
    ["vna.1", "dut.1"],
    ["dut.3", "outputCoupler.1"],
    ["outputCoupler.3", "vna.3"],
  ]);
  expect(boxes.sort((a, b) => a.x - b.x).map(({ box }) => box.accessories)).toEqual([
    [],
    ["DC blocks", "supply on"],
    ["50 Ω load on Σ"],
    ["preamplifiers out"],
  ]);
  for (const { box, y, height } of boxes)
    for (const port of box.ports) expect(pointOf(port).y).toBeLessThan(y + height - footerHeight(box));
});
