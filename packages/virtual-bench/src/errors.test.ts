import { DEFAULT_ACCURACY, wire } from "@noisewave/core";
import { fromDbm, hotKelvin, toDb, toDbm } from "@noisewave/rf";
import { expect, test } from "vitest";
import {
  across,
  covariance,
  LOADED_AMPLIFIER,
  LOADED_RECEIVERS,
  mean,
  networkSweep,
  openBench,
  scatter,
} from "./bench.support.js";
import { loadHardware } from "./hardware/load.js";
import type { VirtualOptions } from "./index.js";
import { virtualOptions } from "./options.js";
import { DEGREE, element, power } from "./physics/complex.js";
import { World } from "./physics/world.js";

const hardware = await loadHardware(virtualOptions.parse({}), { frequencyHz: [], readFile: () => Promise.reject() });
const worldOf = (seed: number) => new World(hardware, { seed, ambientK: 296.5, errors: "typical" });
const through = (world: World) => toDb(power(world.waves([1e9]).transfer("vna.3", "vna.1", 0)));

test("typical errors have the sizes that the instruments state", () => {
  const worlds = Array.from({ length: 1500 }, (_, seed) => worldOf(seed));
  const each = (pick: (world: World) => number) => worlds.map(pick);
  const bandwidthDb = toDb(1 + DEFAULT_ACCURACY.noiseBandwidth);
  const noiseGain = (port: number) => each(({ errors }) => toDb(errors.noiseGain("vna", port)));
  const tracking = (i: number, j: number) => each(({ errors }) => toDb(power(errors.tracking(i, j))));
  const sizes: [number[], number][] = [
    [each(({ errors }) => toDb(errors.sensorGain)), DEFAULT_ACCURACY.sourcePowerDb],
    [noiseGain(3), Math.hypot(DEFAULT_ACCURACY.receiverPowerDb, bandwidthDb)],
    [each(({ errors }) => errors.directivity(2)[1]), DEFAULT_ACCURACY.reflection],
    [tracking(3, 1), DEFAULT_ACCURACY.transmissionDb],
    [
      each(({ errors }) => Math.atan2(errors.tracking(3, 1)[1], errors.tracking(3, 1)[0]) / DEGREE),
      DEFAULT_ACCURACY.transmissionDeg,
    ],
    [each((world) => world.waves([1e9]).covariance("vna.1", "vna.1", 0)[0] - 296.5), DEFAULT_ACCURACY.ambientK],
    [
      each((world) => {
        world.rewire(wire([["vna.1", "vna.3"]]));
        return through(world);
      }),
      DEFAULT_ACCURACY.connectorDb,
    ],
    [
      each((world) => {
        world.rewire(wire([["noiseSource.1", "analyzer.1"]]));
        world.noiseSourceOn = true;
        return toDb((world.waves([1e9]).covariance("analyzer.1", "analyzer.1", 0)[0] - 290) / (hotKelvin(15.21) - 290));
      }),
      DEFAULT_ACCURACY.enrDb,
    ],
  ];
  for (const [values, size] of sizes) {
    expect(Math.abs(scatter(values) / size - 1)).toBeLessThan(0.07);
    expect(Math.abs(mean(values) / size)).toBeLessThan(0.1);
  }
  expect(covariance(noiseGain(3), noiseGain(4)) / bandwidthDb ** 2).toBeCloseTo(1, 0);
  expect(covariance(tracking(3, 1), tracking(3, 2)) / DEFAULT_ACCURACY.transmissionDb ** 2).toBeCloseTo(0.5, 1);
});

test("a link keeps its error until it is made anew", () => {
  const world = worldOf(1);
  world.rewire(wire([["vna.1", "vna.3"]]));
  const first = through(world);
  world.rewire(
    wire([
      ["load1.1", "vna.2"],
      ["vna.3", "vna.1"],
    ]),
  );
  expect(through(world)).toBe(first);
  world.rewire(wire([]));
  world.rewire(wire([["vna.1", "vna.3"]]));
  expect(through(world)).not.toBe(first);
});

test("the readings carry the errors that were drawn, and the serial numbers change with them", async () => {
  async function readings(options: VirtualOptions) {
    const { role, link } = await openBench(options);
    const [vna, sensor] = [await role("vna"), await role("powerSensor")];
    await link(...across("calUnit"));
    await vna.sParameters.calibrate(networkSweep([3e8]), "uosm");
    await link(...across("dut"));
    const s31 = toDb(power(element(await vna.sParameters.measure(networkSweep([3e8]), "uosm"), 0, 2, 0)));
    await link(["vna.1", "sensor.1"]);
    await sensor.absolutePower.zero();
    await vna.tone.emit({ frequencyHz: 3e8, sourcePort: 1, powerW: fromDbm(-10), ifBandwidthHz: 1e3 });
    const source = toDbm(await sensor.absolutePower.read(3e8));
    await link(...LOADED_RECEIVERS);
    const { watts } = await vna.noisePower.measure({
      frequencyHz: [3e8],
      receivers: [3],
      ifBandwidthHz: 5e6,
      seconds: 100,
    });
    return { s31, source, noise: toDbm(watts[0][0]), serial: (await vna.snapshot()).serial };
  }
  const exact = await readings({ seed: 1 });
  expect((await readings({ seed: 2, dut: "uhf-low-cmrr" })).serial).toBe(exact.serial);
  for (const seed of [1, 2, 3]) {
    const [found, { errors }] = [await readings({ seed, errors: "typical" }), worldOf(seed)];
    expect(found.serial).toBe(`${exact.serial}-${seed}`);
    // What is left is the connectors, the room and the trace noise.
    expect(Math.abs(found.s31 - exact.s31 - toDb(power(errors.tracking(3, 1))))).toBeLessThan(0.012);
    expect(Math.abs(found.source - exact.source - toDb(errors.sensorGain))).toBeLessThan(0.009);
    expect(Math.abs(found.noise - exact.noise - toDb(errors.noiseGain("vna", 3)))).toBeLessThan(0.008);
  }
});

test("noise readings scatter by 1/√(B·τ), P3 with P4, and a resumed bench replays no other reading", async () => {
  const frequencyHz = Array.from({ length: 2001 }, (_, p) => 1e8 + p);
  const sweep = { frequencyHz, receivers: [3, 4], ifBandwidthHz: 1e6, seconds: 0.01 };
  async function read(...wirings: (typeof LOADED_RECEIVERS | typeof LOADED_AMPLIFIER)[]) {
    const { role, link } = await openBench();
    const found = [];
    for (const links of wirings) {
      await link(...links);
      const { watts } = await (await role("vna")).noisePower.measure(sweep);
      found.push(watts.map((trace) => [...trace]));
    }
    return found;
  }
  const correlation = (x: number[], y: number[]) => covariance(x, y) / (scatter(x) * scatter(y));
  const [cold, hot] = await read(LOADED_RECEIVERS, LOADED_AMPLIFIER);
  expect((100 * scatter(hot[0])) / mean(hot[0])).toBeCloseTo(1, 1);
  expect(correlation(hot[0], hot[1])).toBeGreaterThan(0.75);
  expect(Math.abs(correlation(cold[0], cold[1]))).toBeLessThan(0.08);
  expect(Math.abs(correlation(cold[0], hot[0]))).toBeLessThan(0.08);
  expect(await read(LOADED_AMPLIFIER)).toEqual([hot]);
});
