import { magnitudeSquared } from "@noisewave/rf";
import { sharedSession } from "@noisewave/scpi";
import { expect, test } from "vitest";
import { ignoring, meddle, openBench, refused, TRANSPORTS } from "../../scpi/src/virtual-bench.support.js";
import { calibrated, EVEN, expectTruth, SWEEPS, sweepOf, worstError } from "../../scpi/src/vna/amplifier.support.js";
import plugin from "./index.js";

const PNA = { vna: "pna" };
const SWEEP = sweepOf(EVEN);

test.each(TRANSPORTS)("reads ngspice's S-parameters over %s, on a fresh connection", async (transport) => {
  const { connect, bench } = await calibrated(plugin, { ...PNA, transport }, SWEEP, "run-7 a.cal");
  const { sParameters } = await connect("vna");
  await sParameters.checkCalibration("run-7 a.cal");
  expectTruth(await sParameters.measure(SWEEP, "run-7 a.cal"), SWEEP);
  expect(bench.state().rfOn).toBe(false);
});

test.each(SWEEPS)("takes %s", async (_, sweep) => {
  const { sParameters } = await calibrated(plugin, PNA, sweep);
  expectTruth(await sParameters.measure(sweep, "mine"), sweep);
});

test("a part of the calibrated sweep is not replaced by the cal set's own", async () => {
  const { sParameters } = await calibrated(plugin, PNA);
  expectTruth(await sParameters.measure(sweepOf([200e6, 300e6]), "mine"), sweepOf([200e6, 300e6]));
});

test("a two-port calibration after a four-port one has two ports, and can take its name", async () => {
  const { sParameters, rewire } = await calibrated(plugin, PNA);
  const sweep = sweepOf(EVEN, [1, 2]);
  await rewire(["vna.1", "calUnit.1"], ["vna.2", "calUnit.2"]);
  await sParameters.calibrate(sweep, "mine");
  await rewire(...[1, 2, 3, 4].map((port) => [`vna.${port}`, `dut.${port}`]));
  await expect(sParameters.measure(SWEEP, "mine")).rejects.toMatchObject(refused(/does not hold for S13/));
});

test("gives the source match, but not between the calibration's points", async () => {
  const { sParameters } = await calibrated(plugin, { ...PNA, flaws: { sourceMatch: 0.2 } });
  const sizes = [...magnitudeSquared(await sParameters.sourceMatch(sweepOf(EVEN, [1]), "mine"))].map(Math.sqrt);
  expect(sizes).toEqual(EVEN.map(() => expect.closeTo(0.2, 2)));
  expect(await sParameters.sourceMatch(sweepOf([150e6, 200e6, 250e6], [1]), "mine")).toBeUndefined();
});

test("a calibration that is absent, or too narrow, is refused for good", async () => {
  const { sParameters } = await calibrated(plugin, PNA);
  await expect(sParameters.checkCalibration("other")).rejects.toMatchObject(refused('the calibration "other"'));
  await expect(sParameters.measure(sweepOf([100e6, 500e6]), "mine")).rejects.toMatchObject(refused("does not hold"));
});

test("a port extension that was left on would be in the S-parameters, and is switched off", async () => {
  const { bench, connect } = await calibrated(plugin, PNA);
  const vna = await connect("vna");
  await vna.sParameters.measure(SWEEP, "mine");
  await meddle(bench.instruments.vna, "SENS1:CORR:EXT:PORT1 100e-12", "SENS1:CORR:EXT ON");
  ignoring(vna, /CORR:EXT/);
  expect(worstError(await vna.sParameters.measure(SWEEP, "mine"), SWEEP)).toBeGreaterThan(0.05);
  delete sharedSession(vna).session.ensure;
  expectTruth(await vna.sParameters.measure(SWEEP, "mine"), SWEEP);
});

test.each([
  [{ calUnit: "N0000 ECal" }, /set calUnit .* to one of/],
  [{ connector: ["APC 3.5 female"] }, /connector lists none for port 2/],
  [{}, /GUID:ACQ/],
])("calibrating with %j and nothing wired fails with the sources off", async (options, message) => {
  const { connect, bench } = await openBench([plugin], PNA);
  await expect((await connect("vna", options)).sParameters.calibrate(SWEEP, "mine")).rejects.toThrow(message);
  expect(bench.state().rfOn).toBe(false);
});
