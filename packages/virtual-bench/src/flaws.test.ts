import { wire } from "@noisewave/core";
import { fromDb, fromDbm, toDb } from "@noisewave/rf";
import { expect, test } from "vitest";
import { across, LOADED_RECEIVERS, mean, networkSweep, openBench, scatter } from "./bench.support.js";
import { loadHardware } from "./hardware/load.js";
import { startVirtualBench, type VirtualOptions } from "./index.js";
import { virtualOptions } from "./options.js";
import { element, plus, polar, power, scaled, times } from "./physics/complex.js";
import { World } from "./physics/world.js";

const HERTZ = 3e8;
const hardware = await loadHardware(virtualOptions.parse({}), { frequencyHz: [], readFile: () => Promise.reject() });
const size = (z) => Math.sqrt(power(z));

function worldOf(written: VirtualOptions, wiring) {
  const { seed, errors, flaws } = virtualOptions.parse(written);
  const world = new World(hardware, { seed, errors, flaws, ambientK: 296.5 });
  world.rewire(Array.isArray(wiring) ? wire(wiring) : wiring);
  return world;
}

test("the ports' match has the median and the worst of a real ZVA40, and the rest their stated ranges", () => {
  const flaws = Array.from({ length: 1000 }, (_, seed) => worldOf({ errors: "realistic", seed }, []).flaws);
  const sorted = (pick) => flaws.map((each) => size(pick(each))).sort((a, b) => a - b);
  const ports = sorted((each) => each.sourceMatch(1, HERTZ));
  expect(Math.abs(ports[500] - 0.095)).toBeLessThan(0.01);
  const change = (each) => plus(each.noiseSourceMatch(true, HERTZ), scaled(each.noiseSourceMatch(false, HERTZ), -1));
  for (const [sizes, least, most] of [
    [ports, 0, 0.22],
    [sorted((each) => each.match("load", "load1", HERTZ)), 0.005, 0.03],
    [sorted((each) => each.match("analyzer", "analyzer", HERTZ)), 0.1, 0.3],
    [sorted(change), 0.01, 0.05],
  ]) {
    expect(sizes[0]).toBeGreaterThanOrEqual(least);
    expect(sizes[999]).toBeLessThanOrEqual(most);
    expect(sizes[999] - sizes[0]).toBeGreaterThan(0.85 * (most - least));
  }
  expect(size([0, 1].map((part) => mean(flaws.map((each) => each.sourceMatch(1, HERTZ)[part]))))).toBeLessThan(0.01);
  expect(scatter(flaws.map((each) => toDb(each.drift("vna 3", 3600))))).toBeCloseTo(Math.hypot(0.02, 0.01), 2);
});

test.each([1, 2, 3])("with every flaw, passive parts stay at the room's temperature (seed %i)", (seed) => {
  const links = [
    ["noiseSource.1", "outputCoupler.1"],
    ["load1.1", "dut.1"],
    ["dut.3", "outputCoupler.2"],
    ["outputCoupler.3", "analyzer.1"],
    ["vna.1", "sensor.1"],
  ];
  const world = worldOf({ errors: "realistic", seed, flaws: { forgotten: ["sigma-load", "supply"] } }, links);
  for (const detector of ["analyzer.1", "sensor.1"] as const) {
    // In equilibrium, a port that faces the reflection Γ hears T·(1 − |Γ|²·|Γd|²)/|1 − Γ·Γd|², with Γd its own.
    const own = world.flaws.match(detector.slice(0, -2), detector.slice(0, -2), HERTZ);
    const waves = world.waves([HERTZ]);
    const echo = waves.transfer(detector, detector, 0);
    const loop = plus([1, 0], times(echo, own));
    const expected = world.ambientK * (power(loop) - power(times(echo, own)));
    expect(waves.covariance(detector, detector, 0)[0] / expected).toBeCloseTo(1, 6);
  }
});

test("a tone errs by 1/|1 − Γs·Γr|², with the Γs that the calibration gives and the Γr that it measures", async () => {
  const sweep = networkSweep([1e8, 2e8, 3e8, 4e8], [1, 2]);
  const tone = { ...sweep, sourcePort: 1, powerW: 1e-7, receivers: [3] };
  const read = async (flaws) => {
    const { role, link } = await openBench({ flaws });
    const vna = await role("vna");
    await link(...across("calUnit", [1, 2]));
    await vna.sParameters.calibrate(sweep, "a.cal");
    await link(["vna.1", "receiver3.1"]);
    const source = await vna.sParameters.sourceMatch(sweep, "a.cal");
    const receiver = await vna.sParameters.measure({ ...sweep, ports: [1], powerW: 1e-3 }, "a.cal");
    return { source, receiver, waves: await vna.tone.measure(tone) };
  };
  const ideal = await read({});
  const { source, receiver, waves } = await read({ sourceMatch: 0.4 });
  for (const p of sweep.frequencyHz.keys()) {
    const loop = times(element(source, p, 0, 0), element(receiver, p, 0, 0));
    expect(size(element(source, p, 0, 0))).toBeCloseTo(0.4, 6);
    expect(size(element(receiver, p, 0, 0))).toBeCloseTo(size(element(ideal.receiver, p, 0, 0)), 4);
    const ratio = power(element(waves, p, 1, 0)) / power(element(ideal.waves, p, 1, 0));
    expect(ratio).toBeCloseTo(1 / power([1 - loop[0], loop[1]]), 3);
  }
});

test("the adapter is where like connectors meet, and nowhere else", () => {
  const flaws = { adapter: { delay: "100 ps", loss: "1 dB" } };
  const echo = (written, links) => worldOf(written, links).waves([HERTZ]).transfer("vna.1", "vna.1", 0);
  const onReceiver = [["vna.1", "receiver3.1"]];
  const expected = times(echo({}, onReceiver), polar(fromDb(-1), -4 * Math.PI * HERTZ * 100e-12));
  expect(size(plus(echo({ flaws }, onReceiver), scaled(expected, -1)))).toBeLessThan(1e-12);
  expect(echo({ flaws }, across("dut"))).toEqual(echo({}, across("dut")));
});

test("the amplifier compresses by as much as is planted, and by a tenth of that 10 dB lower", () => {
  const gainDb = (flaws, dbm) => {
    const waves = worldOf({ flaws }, across("twoPortDut", [1, 2])).waves([HERTZ]);
    return toDb(power(waves.transfer("vna.2", "vna.1", 0, fromDbm(dbm))));
  };
  const flaws = { compression: { amplifier: "0.3 dB" } };
  expect(gainDb({}, -30) - gainDb(flaws, -30)).toBeCloseTo(0.3, 9);
  expect(gainDb({}, -40) - gainDb(flaws, -40)).toBeCloseTo(toDb(1 + (fromDb(0.3) - 1) / 10), 9);
});

/** Receiver 3's noise on a load, and its tone at −50 dBm over that at −70 dBm, in decibels. */
async function receiverOf(flaws, seconds = 0) {
  const { bench, role, link } = await openBench({ flaws });
  const vna = await role("vna");
  await link(["vna.1", "receiver3.1"]);
  const tones = [];
  for (const dbm of [-50, -70]) {
    const tone = { frequencyHz: [HERTZ], sourcePort: 1, powerW: fromDbm(dbm), ifBandwidthHz: 1, receivers: [3] };
    tones.push(toDb(power(element(await vna.tone.measure(tone), 0, 1, 0))));
  }
  await link(...LOADED_RECEIVERS);
  await bench.sleep(Math.max(0, seconds - bench.seconds()));
  const { watts } = await vna.noisePower.measure({
    frequencyHz: [HERTZ],
    receivers: [3],
    ifBandwidthHz: 1e6,
    seconds: 1,
  });
  return { noiseDb: toDb(watts[0][0]), toneDb: tones[0], stepDb: tones[0] - tones[1] };
}

test("each planted flaw of a receiver has its size", async () => {
  const ideal = await receiverOf({});
  const wide = await receiverOf({ noiseBandwidth: "0.5 dB" });
  expect(wide.noiseDb - ideal.noiseDb).toBeCloseTo(0.5, 6);
  expect(wide.toneDb - ideal.toneDb).toBeCloseTo(0, 3);
  expect((await receiverOf({ drift: "0.2 dB" }, 7200)).noiseDb - ideal.noiseDb).toBeCloseTo(0.4, 3);
  expect((await receiverOf({ nonLinearity: "0.05 dB" })).stepDb - ideal.stepDb).toBeCloseTo(0.1, 3);
  // The source gives 0.4 to 1.4 dB less than it is asked for.
  const lostDb = ideal.toneDb - (await receiverOf({ compression: { receivers: "0.3 dB" } })).toneDb;
  expect(lostDb).toBeGreaterThan(0.3 * fromDb(-1.4));
  expect(lostDb).toBeLessThan(0.3);
  expect(ideal.toneDb - (await receiverOf({ forgotten: ["preamplifier"] })).toneDb).toBeGreaterThan(24);
});

const without = (kind, links) => {
  const wiring = wire(links);
  return { ...wiring, accessories: wiring.accessories.filter((accessory) => accessory.kind !== kind) };
};
const transfer = (world, to, from) => world.waves([HERTZ]).transfer(`vna.${to}`, `vna.${from}`, 0);

test("a hybrid without its Σ load reflects the common mode, and passes the differential mode as before", () => {
  const links = across("outputCoupler", [1, 2, 3]);
  const common = (world) => size([transfer(world, 1, 1), transfer(world, 1, 2)].reduce(plus));
  const loaded = worldOf({}, links);
  expect(common(loaded)).toBeLessThan(0.1);
  for (const open of [worldOf({}, without("load", links)), worldOf({ flaws: { forgotten: ["sigma-load"] } }, links)]) {
    expect(common(open)).toBeGreaterThan(0.75);
    expect(transfer(open, 3, 1)).toEqual(transfer(loaded, 3, 1));
  }
});

test("the amplifier has its gain only with its supply and its DC blocks", () => {
  const links = across("twoPortDut", [1, 2]);
  const gainDb = (world) => toDb(power(transfer(world, 2, 1)));
  const { accessories, ...bare } = wire(links);
  const working = gainDb(worldOf({}, links));
  expect(working).toBeGreaterThan(10);
  expect(gainDb(worldOf({}, bare))).toBe(working);
  expect(gainDb(worldOf({}, without("dc-block", links)))).toBeCloseTo(working - 3, 9);
  expect(gainDb(worldOf({}, without("supply", links)))).toBeLessThan(-30);

  const forgetting = (forgottenIn) => gainDb(worldOf({ flaws: { forgotten: ["supply"], forgottenIn } }, links));
  expect(forgetting("noise-steps")).toBe(working);
  expect(forgetting("vna-steps")).toBeLessThan(-30);

  const controlled = worldOf({}, { ...bare, accessories: accessories.map((each) => ({ ...each, role: "supply" })) });
  expect(gainDb(controlled)).toBeLessThan(-30);
  controlled.supplyOn = () => true;
  expect(gainDb(controlled)).toBe(working);
});

test.each([
  [{ forgotten: ["fan"] }, /^virtual\.flaws\.forgotten\.0: .*sigma-load/],
  [{ compression: { amplifier: "-1 dB" } }, /from 0 dB to 10 dB/],
  [{ adapter: "60 ps" }, /write none, or/],
])("%j is refused", async (flaws, message) => {
  await expect(startVirtualBench({ flaws })).rejects.toThrow(message);
});
