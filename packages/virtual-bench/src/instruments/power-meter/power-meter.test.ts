import { toDb } from "@noisewave/rf";
import { expect, test } from "vitest";
import { openBench, terminalAt } from "../../bench.support.js";

/** A meter on port 1, which gives a tone at 3 GHz. */
async function openMeter(sensor) {
  const { bench, link } = await openBench({ sensor, vna: "znb" });
  await link(["vna.1", "sensor.1"]);
  const vna = terminalAt(bench.instruments.vna.address);
  await vna.tell("FREQ:CW 3e9;:SWE:TYPE CW;:SOUR:POW -20");
  const { ask, tell } = terminalAt(bench.instruments.powerSensor.address);
  return { vna, tell, read: async (query) => Number(await ask(query)) };
}

test("an EPM runs free in dBm at power-on, and reads 3 µW high until it is zeroed with the RF off", async () => {
  const { vna, tell, read } = await openMeter("epm");
  expect(await tell("READ?")).toBe(-213);
  const dbm = await read("FETC?");
  const before = await read("INIT:CONT OFF;:UNIT:POW W;:READ?");
  expect(toDb(1000 * before)).toBeCloseTo(dbm, 1);
  expect([await tell("CAL:ZERO:AUTO ONCE"), await tell("CAL:AUTO ONCE")]).toEqual([-231, -231]);
  await vna.tell("OUTP OFF");
  expect(await tell("CAL1:ZERO:AUTO ONCE")).toBe(0);
  await vna.tell("OUTP ON");
  expect(1e6 * (before - (await read("READ?")))).toBeCloseTo(3, 1);
});

test.each([
  ["epm-8480", 0],
  ["epm", 0.08 * 2.95],
])("the frequency changes the reading of the %s by %d dB", async (sensor, expectedDb) => {
  const { vna, tell, read } = await openMeter(sensor);
  await vna.tell("SOUR:POW 10");
  const at50MHz = await read("MEAS?");
  expect((await read("SENS:FREQ 3 GHz;:READ?")) - at50MHz).toBeCloseTo(expectedDb, 2);
  await tell("SENS:CORR:CSET1:STAT ON");
  expect((await read("READ?")) - at50MHz).toBeCloseTo(0.08 * 2.95, 2);
});

test("a U2000 zeroes under power, but only internally", async () => {
  const { tell } = await openMeter("u2000");
  expect(await tell("CAL:ZERO:AUTO ONCE")).toBe(0);
  expect(await tell("CAL:ZERO:TYPE EXT;AUTO ONCE")).toBe(-231);
  expect(await (await openMeter("p-series")).tell("CAL:ZERO:TYPE INT")).toBe(-113);
});
