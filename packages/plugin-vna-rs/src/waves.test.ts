import analyzers from "@noisewave/plugin-analyzer-rs";
import sensors from "@noisewave/plugin-power-sensor";
import { BOLTZMANN, hotKelvin, magnitudeSquared, toDb } from "@noisewave/rf";
import { describe, expect, test } from "vitest";
import { meddle, openBench } from "../../scpi/src/virtual-bench.support.js";
import plugin from "./index.js";

const tone = { frequencyHz: [100e6], sourcePort: 1, powerW: 1e-6, ifBandwidthHz: 100, receivers: [3] };
const noise = { frequencyHz: [100e6], receivers: [3, 4], ifBandwidthHz: 1e6, seconds: 0.05 };
const LOADS = [3, 4].map((port) => [`load${port}.1`, `receiver${port}.1`]);

/** b/a of the first receiver at each point, as a magnitude and a phase. */
const ratios = ({ data, points, rows }) =>
  Array.from({ length: points }, (_, point) => {
    const [aRe, aIm, bRe, bIm] = data.subarray(2 * rows * point);
    return {
      db: toDb((bRe ** 2 + bIm ** 2) / (aRe ** 2 + aIm ** 2)),
      phase: Math.atan2(bIm * aRe - bRe * aIm, bRe * aRe + bIm * aIm),
    };
  });

describe.each(["zva", "znb"])("a %s", (model) => {
  test("hears k·B·(Thot − Tcold) from a noise source, at the gain that a metered tone shows", async () => {
    const { connect, rewire } = await openBench([plugin, sensors, analyzers], { vna: model });
    const [vna, { absolutePower }, { noiseSource }] = [
      await connect("vna"),
      await connect("powerSensor"),
      await connect("analyzer"),
    ];
    await absolutePower.zero();
    await rewire(["vna.1", "sensor.1"]);
    const reference = await vna.tone.emit({ ...tone, frequencyHz: 100e6, powerW: 1e-3 });
    const sourceGain = (await absolutePower.read(100e6)) / reference;
    await rewire(["vna.1", "receiver3.1"]);
    const waves = await vna.tone.measure(tone);
    const gain = magnitudeSquared(waves, 1)[0] / (sourceGain * magnitudeSquared(waves, 0)[0]);

    await rewire(["noiseSource.1", "receiver3.1"]);
    const cold = await vna.noisePower.measure(noise);
    await noiseSource.set(true);
    const hot = await vna.noisePower.measure(noise);
    const expected = gain * BOLTZMANN * hot.noiseBandwidthHz * (hotKelvin(15.4) - 296.5);
    expect(Math.abs(toDb((hot.watts[0][0] - cold.watts[0][0]) / expected))).toBeLessThan(0.1);
    expect(hot).toMatchObject({ ifBandwidthHz: 1e6, noiseBandwidthStated: true });
    expect(Math.abs(toDb(hot.watts[1][0] / cold.watts[1][0]))).toBeLessThan(0.15);
  });

  test("streams exactly the samples asked for, whose mean power is the noise power", async () => {
    const { connect, rewire } = await openBench([plugin], { vna: model });
    await rewire(...LOADS);
    const vna = await connect("vna", { maxPoints: 20_000 });
    const request = { frequencyHz: 100e6, receivers: [4, 3], ifBandwidthHz: 1e6, samples: 50_001 };
    const [lengths, sums] = [[], [0, 0]];
    for await (const { waves } of vna.complexSamples.stream(request)) {
      lengths.push(waves[0].length / 2);
      for (const i of [0, 1]) sums[i] += waves[i].reduce((sum, value) => sum + value * value, 0);
    }
    expect(lengths).toEqual([20_000, 20_000, 10_001]);
    const { watts } = await vna.noisePower.measure({ ...noise, receivers: [4, 3] });
    for (const i of [0, 1]) expect(Math.abs(toDb(sums[i] / 50_001 / watts[i][0]))).toBeLessThan(0.1);
  });

  test("gives one answer for an even list, an uneven one, single points and split sweeps", async () => {
    const { connect, rewire } = await openBench([plugin], { vna: model });
    await rewire(["vna.1", "receiver3.1"]);
    const measure = async (frequencyHz, options) =>
      ratios(await (await connect("vna", options)).tone.measure({ ...tone, frequencyHz }));
    const even = [100e6, 200e6, 300e6, 400e6, 500e6];
    const whole = await measure(even);
    const expectPoints = (measured, points) =>
      expect(measured).toEqual(
        points.map((p) => ({ db: expect.closeTo(whole[p].db, 2), phase: expect.closeTo(whole[p].phase, 2) })),
      );
    expectPoints(await measure(even, { maxPoints: 2 }), [0, 1, 2, 3, 4]);
    expectPoints(await measure([100e6, 200e6, 500e6]), [0, 1, 4]);
    expectPoints(await measure([400e6]), [3]);
  });

  test("undoes what another user left on", async () => {
    const { connect, rewire, bench } = await openBench([plugin], { vna: model });
    await rewire(["vna.1", "receiver3.1"]);
    const vna = await connect("vna");
    const before = { tone: await vna.tone.measure(tone), noise: await vna.noisePower.measure(noise) };
    await meddle(
      bench.instruments.vna,
      ...["SENS2:AVER ON", "SENS2:SWE:COUN 9", "SENS2:BAND:SEL HIGH", "SENS2:FREQ:SBAN NEG", "SENS2:POW:ATT 3,20"],
      ...["SOUR2:POW3:PERM ON", "SOUR2:POW1:STAT OFF", "FORM:BORD NORM", "OUTP ON", "CALC2:PAR:SDEF 'theirs','S22'"],
    );
    const { watts } = await vna.noisePower.measure(noise);
    expect(Math.abs(toDb(watts[0][0] / before.noise.watts[0][0]))).toBeLessThan(0.1);
    const [[now], [then]] = [ratios(await vna.tone.measure(tone)), ratios(before.tone)];
    expect(now).toEqual({ db: expect.closeTo(then.db, 2), phase: expect.closeTo(then.phase, 2) });
  });

  test("puts the image on the other side from the noise, wherever that is", async () => {
    const { connect, rewire } = await openBench([plugin], { vna: model });
    await rewire(["vna.1", "receiver3.1"]);
    const phase = async (loSide, sideband) =>
      ratios(await (await connect("vna", { loSide })).tone.measure({ ...tone, sideband }))[0].phase;
    expect(await phase("above", "image")).toBeCloseTo(await phase("below", "normal"), 2);
    expect(await phase("above", "image")).not.toBeCloseTo(await phase("above", undefined), 0);
  });

  test("keeps the attenuator that the bench file states, and says so", async () => {
    const { connect, rewire } = await openBench([plugin], { vna: model });
    await rewire(["vna.1", "receiver3.1"]);
    const [plain] = ratios(await (await connect("vna")).tone.measure(tone));
    const vna = await connect("vna", { receiverAttenuation: { 3: "10 dB" } });
    expect(ratios(await vna.tone.measure(tone))[0].db).toBeCloseTo(plain.db - 10, 2);
    expect((await vna.snapshot()).settings.receiverAttenuationDb).toEqual({ 1: 0, 2: 0, 3: 10, 4: 0 });
    const offStep = await connect("vna", { receiverAttenuation: { 3: "12 dB" } });
    await expect(offStep.tone.measure(tone)).rejects.toThrow("reads back as 10, not 12");
  });

  test("refuses what it cannot set, and an overload", async () => {
    const { connect, rewire, bench } = await openBench([plugin], { vna: model });
    await rewire(["vna.1", "receiver3.1"]);
    const vna = await connect("vna");
    const rounded = vna.noisePower.measure({ ...noise, ifBandwidthHz: 4e5 });
    await expect(rounded).rejects.toMatchObject({ retry: false, command: "SENS2:BAND 400000" });
    await expect(vna.tone.measure({ ...tone, frequencyHz: [1e9, 90e9] })).rejects.toMatchObject({ retry: false });
    await expect(vna.tone.measure({ ...tone, frequencyHz: [2e9, 1e9] })).rejects.toThrow("ascend");
    await expect(vna.tone.measure({ ...tone, receivers: [5] })).rejects.toThrow("no port 5");
    await expect(vna.tone.measure({ ...tone, powerW: 1e-3 })).rejects.toThrow("overloaded");
    expect(bench.state().rfOn).toBe(false);
  });

  test("accepts its unconfirmed commands without RF, and finds a wrong wave unit", async () => {
    const { connect, sent } = await openBench([plugin], { vna: model });
    const rejected = async (options) =>
      (await (await connect("vna", options)).diagnose()).filter(({ status }) => status === "rejected");
    expect(await rejected()).toEqual([]);
    expect(await rejected({ waveUnit: "sqrtW" })).toMatchObject([{ detail: expect.stringMatching("16.99 dB") }]);
    expect(sent).not.toContain("OUTP ON");
  });
});

test("waves stay raw after a power calibration on the instrument", async () => {
  const { connect, rewire, bench } = await openBench([plugin], { sensor: "vna" });
  const vna = await connect("vna");
  await rewire(["vna.1", "receiver3.1"]);
  const before = await vna.tone.measure(tone);
  await rewire(["vna.1", "sensor.1"]);
  await meddle(bench.instruments.vna, "SYST:COMM:RDEV:PMET1:AZER;:OUTP ON;:SOUR2:POW:CORR:ACQ PORT,1");
  await rewire(["vna.1", "receiver3.1"]);
  await meddle(bench.instruments.vna, "SENS2:CORR:POW3:ACQ BWAV,3,PORT,1");
  const after = await vna.tone.measure(tone);
  for (const row of [0, 1])
    expect(toDb(magnitudeSquared(after, row)[0] / magnitudeSquared(before, row)[0])).toBeCloseTo(0, 2);
});

test("an unstated noise bandwidth is marked as a guess", async () => {
  const { connect, rewire } = await openBench([plugin]);
  await rewire(...LOADS);
  const { noisePower } = await connect("vna", { noiseBandwidth: undefined });
  expect(await noisePower.measure(noise)).toMatchObject({
    noiseBandwidthHz: 2e6,
    noiseBandwidthStated: false,
    samples: 50_000,
  });
});

test("connecting changes nothing, and the safe state ends a tone", async () => {
  const { connect, bench, sent } = await openBench([plugin]);
  const vna = await connect("vna");
  expect(sent.filter((command) => !command.includes("?"))).toEqual(["*CLS"]);
  expect(Math.abs(toDb((await vna.tone.emit({ ...tone, frequencyHz: 1e9 })) / tone.powerW))).toBeLessThan(3);
  expect(bench.state().rfOn).toBe(true);
  await (await connect("vna")).safeState();
  expect(bench.state().rfOn).toBe(false);
});
