import { magnitudeSquared } from "@noisewave/rf";
import { describe, expect, test } from "vitest";
import { ignoring, meddle, openBench, refused, TRANSPORTS } from "../../scpi/src/virtual-bench.support.js";
import {
  ALL,
  calibrated,
  EVEN,
  expectTruth,
  SWEEPS,
  sweepOf,
  worstError,
} from "../../scpi/src/vna/amplifier.support.js";
import plugin from "./index.js";

describe.each(["zva", "znb", "zna"])("a %s", (vna) => {
  test.each(TRANSPORTS)("reads ngspice's S-parameters over %s, on a fresh connection", async (transport) => {
    const { connect, bench } = await calibrated(plugin, { vna, transport });
    const { sParameters } = await connect("vna");
    await sParameters.checkCalibration("mine");
    expectTruth(await sParameters.measure(sweepOf(EVEN), "mine"), sweepOf(EVEN));
    expect(bench.state().rfOn).toBe(false);
  });

  test.each(SWEEPS)("takes %s", async (_, sweep) => {
    const { sParameters } = await calibrated(plugin, { vna }, sweep);
    expectTruth(await sParameters.measure(sweep, "mine"), sweep);
  });
});

test("a port extension that was left on would be in the S-parameters, and is switched off with the rest", async () => {
  const { bench, connect, sParameters, sent } = await calibrated(plugin, {});
  const others = ["CALC1:TRAN:VNET:SEND:DEEM3 ON", "SENS1:PORT1:ZREF 75,0", "SOUR1:POW2:SLOP 2"];
  await meddle(bench.instruments.vna, "SENS1:CORR:EDEL1:TIME 100e-12", ...others);
  const careless = ignoring(await connect("vna"), /OFFS/);
  expect(worstError(await careless.sParameters.measure(sweepOf(EVEN), "mine"), sweepOf(EVEN))).toBeGreaterThan(0.05);
  expectTruth(await sParameters.measure(sweepOf(EVEN), "mine"), sweepOf(EVEN));
  const undone = ["CALC1:TRAN:VNET:SEND:DEEM3 OFF", "SENS1:PORT1:ZREF 50,0", "SOUR1:POW2:SLOP 0"];
  expect(sent).toEqual(expect.arrayContaining(undone));
});

test.each(["zva", "znb"])("a %s gives its source match, but not between the calibration's points", async (vna) => {
  const { sParameters } = await calibrated(plugin, { vna, flaws: { sourceMatch: 0.2 } });
  const sizes = [...magnitudeSquared(await sParameters.sourceMatch(sweepOf(EVEN, [1]), "mine"))].map(Math.sqrt);
  expect(sizes).toEqual(EVEN.map(() => expect.closeTo(0.2, 2)));
  expect(await sParameters.sourceMatch(sweepOf([150e6, 200e6, 250e6], [1]), "mine")).toBeUndefined();
});

test("with sourceAttenuation, one calibration serves levels that would each choose another attenuator", async () => {
  const low = { ...sweepOf(EVEN), powerW: 1e-8, ifBandwidthHz: 1 };
  const { connect, sent, rewire } = await openBench([plugin], { dut: "uhf-high-cmrr" });
  const { sParameters } = await connect("vna", { sourceAttenuation: "20 dB" });
  await rewire(...ALL.map((port) => [`vna.${port}`, `calUnit.${port}`]));
  await sParameters.calibrate(sweepOf(EVEN), "mine");
  await rewire(...ALL.map((port) => [`vna.${port}`, `dut.${port}`]));
  expect(worstError(await sParameters.measure(low, "mine"), low)).toBeLessThan(0.02);
  expect(sent.filter((command) => /POW1:ATT \d/.test(command))).toEqual(["SOUR1:POW1:ATT 20"]);
});

test("a calibration that is absent, or too narrow, is refused for good", async () => {
  const { sParameters } = await calibrated(plugin, {});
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
