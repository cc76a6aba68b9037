import { readFileSync } from "node:fs";
import { offset } from "@noisewave/rf";
import { expect } from "vitest";
import { openBench } from "../virtual-bench.support.js";

// ngspice's answer: a frequency, then 16 pairs of numbers row by row.
const numbers = readFileSync(new URL("../../../../reference/amplifiers/uhf-high-cmrr.s4p", import.meta.url), "utf8")
  .replace(/^[!#].*/gm, "")
  .trim()
  .split(/\s+/)
  .map(Number);
const truth = (hertz, row, col) => numbers.slice(numbers.indexOf(hertz) + 1 + 8 * (row - 1) + 2 * (col - 1));

export const ALL = [1, 2, 3, 4];
export const sweepOf = (frequencyHz, ports = ALL) => ({ frequencyHz, ports, ifBandwidthHz: 100, powerW: 1e-4 });
export const EVEN = [100e6, 200e6, 300e6];

export async function calibrated(plugin, options, sweep = sweepOf(EVEN), name = "mine") {
  const lab = await openBench([plugin], { dut: "uhf-high-cmrr", ...options });
  await lab.rewire(...ALL.map((port) => [`vna.${port}`, `calUnit.${port}`]));
  const { sParameters } = await lab.connect("vna");
  await sParameters.calibrate(sweep, name);
  await lab.rewire(...ALL.map((port) => [`vna.${port}`, `dut.${port}`]));
  return { ...lab, sParameters };
}

/** The greatest distance of any S-parameter from ngspice's. */
export function worstError(s, { frequencyHz, ports }) {
  let worst = 0;
  expect([s.points, s.rows, s.cols]).toEqual([frequencyHz.length, ports.length, ports.length]);
  for (const [point, hertz] of frequencyHz.entries()) {
    for (const [row, to] of ports.entries()) {
      for (const [col, from] of ports.entries()) {
        const [re, im] = truth(hertz, to, from);
        const at = offset(s, point, row, col);
        worst = Math.max(worst, Math.hypot(s.data[at] - re, s.data[at + 1] - im));
      }
    }
  }
  return worst;
}

export const expectTruth = (s, sweep) => expect(worstError(s, sweep)).toBeLessThan(0.002);

export const SWEEPS = [
  ["uneven frequencies", sweepOf([100e6, 110e6, 250e6, 400e6])],
  ["one frequency", sweepOf([200e6])],
  ["ports in another order", sweepOf(EVEN, [4, 1, 3])],
  ["two ports", sweepOf(EVEN, [1, 3])],
  ["one port", sweepOf(EVEN, [2])],
];
