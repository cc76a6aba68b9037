import { readFileSync } from "node:fs";
import { offset } from "@noisewave/rf";
import { describe, expect, test } from "vitest";
import { openBench, TRANSPORTS } from "../../scpi/src/virtual-bench.support.js";
import plugin from "./index.js";

// ngspice's answer: a frequency, then 16 pairs of numbers row by row.
const numbers = readFileSync(new URL("../../../reference/amplifiers/uhf-high-cmrr.s4p", import.meta.url), "utf8")
  .replace(/^[!#].*/gm, "")
  .trim()
  .split(/\s+/)
  .map(Number);
const truth = (hertz, row, col) => numbers.slice(numbers.indexOf(hertz) + 1 + 8 * (row - 1) + 2 * (col - 1));

const ALL = [1, 2, 3, 4];
const sweepOf = (frequencyHz, ports = ALL) => ({ frequencyHz, ports, ifBandwidthHz: 100, powerW: 1e-4 });
const EVEN = [100e6, 200e6, 300e6];

async function calibrated(options, sweep = sweepOf(EVEN), name = "mine") {
  const lab = await openBench([plugin], { dut: "uhf-high-cmrr", ...options });
  await lab.rewire(...ALL.map((port) => [`vna.${port}`, `calUnit.${port}`]));
  const { sParameters } = await lab.connect("vna");
  await sParameters.calibrate(sweep, name);
  await lab.rewire(...ALL.map((port) => [`vna.${port}`, `dut.${port}`]));
  return { ...lab, sParameters };
}

function expectTruth(s, { frequencyHz, ports }) {
  expect([s.points, s.rows, s.cols]).toEqual([frequencyHz.length, ports.length, ports.length]);
  for (const [point, hertz] of frequencyHz.entries()) {
    for (const [row, to] of ports.entries()) {
      for (const [col, from] of ports.entries()) {
        const [re, im] = truth(hertz, to, from);
        const at = offset(s, point, row, col);
        expect(Math.hypot(s.data[at] - re, s.data[at + 1] - im)).toBeLessThan(0.002);
      }
    }
  }
}

describe.each(["zva", "znb", "zna"])("a %s", (vna) => {
  test.each(TRANSPORTS)("reads ngspice's S-parameters over %s, on a fresh connection", async (transport) => {
    const { connect, bench } = await calibrated({ vna, transport });
    const { sParameters } = await connect("vna");
    await sParameters.checkCalibration("mine");
    expectTruth(await sParameters.measure(sweepOf(EVEN), "mine"), sweepOf(EVEN));
    expect(bench.state().rfOn).toBe(false);
  });

  test.each([
    ["uneven frequencies", sweepOf([100e6, 110e6, 250e6, 400e6])],
    ["one frequency", sweepOf([200e6])],
    ["ports in another order", sweepOf(EVEN, [4, 1, 3])],
    ["one port", sweepOf(EVEN, [2])],
  ])("takes %s", async (_, sweep) => {
    const { sParameters } = await calibrated({ vna }, sweep);
    expectTruth(await sParameters.measure(sweep, "mine"), sweep);
  });
});

test("a calibration that is absent, or too narrow, is refused for good", async () => {
  const { sParameters } = await calibrated({});
  const refused = (message) => ({ retry: false, message: expect.stringMatching(message) });
  await expect(sParameters.checkCalibration("other")).rejects.toMatchObject(
    refused('not hold the calibration "other"'),
  );
  await expect(sParameters.measure(sweepOf([100e6, 500e6]), "mine")).rejects.toMatchObject(
    refused(/does not hold for S/),
  );
});

test.each(["a';:OUTP ON;'", "a\nOUTP ON", "..\\pool", ""])("the name %j never reaches the instrument", async (name) => {
  const { connect, sent } = await openBench([plugin]);
  const { sParameters } = await connect("vna");
  sent.length = 0;
  await expect(sParameters.calibrate(sweepOf(EVEN), name)).rejects.toThrow("cannot name a calibration");
  await expect(sParameters.measure(sweepOf(EVEN), name)).rejects.toThrow("cannot name a calibration");
  expect(sent).toEqual([]);
});

test("a calibration without the cal unit fails with the sources off", async () => {
  const { connect, bench } = await openBench([plugin]);
  const { sParameters } = await connect("vna");
  await expect(sParameters.calibrate(sweepOf(EVEN), "mine")).rejects.toThrow(/cal unit.*CORR:COLL:AUTO/);
  expect(bench.state().rfOn).toBe(false);
});
