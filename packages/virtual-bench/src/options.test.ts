import { wire } from "@noisewave/core";
import { magnitudeSquared, toDb } from "@noisewave/rf";
import { expect, test } from "vitest";
import { z } from "zod";
import { across, networkSweep, openBench, referenceColumn, referenceFile } from "./bench.support.js";
import { loadHardware } from "./hardware/load.js";
import { startVirtualBench, type VirtualOptions } from "./index.js";
import { virtualOptions } from "./options.js";
import { conjugate, DEGREE, element, power, times } from "./physics/complex.js";
import { World } from "./physics/world.js";

const pad = (transmission: number) =>
  `# Hz S RI R 50\n${[1e8, 5e8].map((hertz) => `${hertz} 0 0 ${transmission} 0 ${transmission} 0 0 0\n`).join("")}`;
const FILES: Record<string, string> = { "half.s2p": pad(Math.SQRT1_2), "through.s2p": pad(1) };
const context = {
  frequencyHz: [3e8],
  readFile: async (name: string) => (FILES[name] ? Buffer.from(FILES[name]) : referenceFile(name)),
};

/** The noise factor of what the bench takes for its two-port amplifier, from the waves at a matched detector. */
async function noiseFactor(options: VirtualOptions) {
  const world = new World(await loadHardware(virtualOptions.parse(options), context), {
    seed: 1,
    ambientK: 290,
    errors: "none",
  });
  world.rewire(
    wire([
      ["vna.1", "twoPortDut.1"],
      ["twoPortDut.2", "vna.2"],
    ]),
  );
  const waves = world.waves([3e8]);
  const gain = power(waves.transfer("vna.2", "vna.1", 0));
  const match = power(waves.transfer("vna.2", "vna.2", 0));
  return { factor: (waves.covariance("vna.2", "vna.2", 0)[0] - 290 * match) / gain / 290, gain, match };
}

test("fixtures count as inside the amplifier, at their own temperature", async () => {
  const bare = await noiseFactor({});
  expect(toDb(bare.factor)).toBeCloseTo(referenceColumn("amplifiers/uhf-two-port.truth.csv", "nfDb")(3e8), 5);
  const cooled = await noiseFactor({ fixtures: { before: { file: "half.s2p", temperature: "77 K" } } });
  expect(cooled.factor).toBeCloseTo(1 + 77 / 290 + 2 * (bare.factor - 1), 9);
  const behind = await noiseFactor({ fixtures: { after: "half.s2p" } });
  expect(behind.factor).toBeCloseTo(bare.factor + (1 + bare.match / 2) / bare.gain, 9);
});

async function measured(options: VirtualOptions, part: string, ports: number[]) {
  const { role, link } = await openBench(options, context);
  const { sParameters } = await role("vna");
  await link(...across("calUnit"));
  await sParameters.calibrate(networkSweep([3e8]), "uosm");
  await link(...across(part, ports));
  return sParameters.measure(networkSweep([3e8], ports), "uosm");
}

test("an amplifier from files has a fixture on each path", async () => {
  const dut = { s: "amplifiers/uhf-low-cmrr.s4p", noise: "amplifiers/uhf-low-cmrr.noise.csv" };
  const bare = await measured({ dut: "uhf-low-cmrr" }, "dut", [1, 2, 3, 4]);
  const fixed = await measured(
    { dut, fixtures: { before: ["through.s2p", "half.s2p"], after: "half.s2p" } },
    "dut",
    [1, 2, 3, 4],
  );
  const ratio = (row: number, col: number) =>
    magnitudeSquared(fixed, row, col)[0] / magnitudeSquared(bare, row, col)[0];
  expect(ratio(2, 0)).toBeCloseTo(0.5, 2);
  expect(ratio(3, 1)).toBeCloseTo(0.25, 2);
});

test.each([
  [undefined, 0.4, 175],
  ["ideal", 0, 180],
  [{ output: "quadrature" }, 0.4, 95],
  [{ file: "cases/coupler-low-cmrr/coupler.s3p" }, 1, 174],
] as const)("the hybrid %j has %d dB and %d° between its paths", async (hybrids, db, degrees) => {
  const s = await measured({ hybrids }, "outputCoupler", [1, 2, 3]);
  const [plus, minus] = [element(s, 0, 2, 0), element(s, 0, 2, 1)];
  const [re, im] = times(plus, conjugate(minus));
  expect(toDb(power(plus) / power(minus))).toBeCloseTo(db, 1);
  expect(Math.abs(Math.abs(Math.atan2(im, re) / DEGREE) - degrees)).toBeLessThan(0.7);
});

test.each([
  [{ dut: "uhf" }, /virtual\.dut: write one of uhf-high-cmrr/],
  [{ dut: "s-band" }, /s-band is known from 2 GHz to 3 GHz, but the sweep has a point at 300 MHz/],
  [{ dut: { s: "amplifiers/uhf-low-cmrr.s4p" } }, /does not give the amplifier's noise/],
  [{ dut: { s: "amplifiers/uhf-low-cmrr.s4p", noise: "amplifiers/uhf-two-port.noise.csv" } }, /column c13_re/],
  [{ dut: { s: "amplifiers/uhf-two-port.s2p", noise: "amplifiers/uhf-low-cmrr.noise.csv" } }, /more than 2 ports/],
  [{ hybrids: { file: "half.s2p" } }, /half\.s2p has 2 ports\. Name a file with 3/],
  [{ dut: "uhf-two-port", fixtures: { after: ["half.s2p", "half.s2p"] } }, /has 2 paths, and the amplifier 1/],
  [{ fixtures: { after: { file: "half.s2p", temperature: 300 } } }, /virtual\.fixtures\.after/],
  [{ ambient: 296 }, /virtual\.ambient: 296 has no unit/],
  [{ connect: "192.0.2.1:5025" }, /127\.0\.0\.1:PORT/],
  [{ connect: "127.0.0.1:1", seed: 2 }, /virtual\.seed: has no effect beside `connect`/],
])("%j is refused", async (options, message) => {
  const refusal = startVirtualBench(options as VirtualOptions, context);
  await expect(refusal).rejects.toThrow(message);
  await expect(refusal).rejects.toMatchObject({ name: "InputError" });
});

test("a wiring that the bench cannot make is refused, and a third party's load is a load", async () => {
  const { bench, link } = await openBench({ dut: "s-band" });
  const other = (kind: string) =>
    wire([["vna.1", "other.1"]], { parts: { other: { label: "thing", kind, ports: [{ label: "", side: "left" }] } } });
  await expect(bench.rewire(other("amplifier"))).rejects.toThrow(/no model of the part "other"/);
  await expect(link(["vna.1", "twoPortDut.1"])).rejects.toThrow(
    /s-band has 4 ports, but the method measures an amplifier with 2/,
  );
  const world = new World(await loadHardware(virtualOptions.parse({}), context), {
    seed: 1,
    ambientK: 290,
    errors: "none",
  });
  world.rewire(other("load"));
  expect([1, 2].map((port) => world.waves([1e9]).transfer(`vna.${port}`, `vna.${port}`, 0)[0])).toEqual([0, 1]);
});

test("the options can be written as a JSON Schema", () => {
  expect(z.toJSONSchema(virtualOptions, { io: "input" }).properties?.seed).toMatchObject({ default: 1 });
});
