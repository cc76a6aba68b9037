import { expect, test } from "vitest";
import { openBench, terminalAt } from "../../bench.support.js";

async function reader(thermometer) {
  const { bench } = await openBench({ thermometer, ambient: "300 K" });
  const { ask } = terminalAt(bench.instruments.thermometer.address);
  return async (query) => Number(await ask(query));
}

test("it measures volts until it is told the probe, and then the room in the chosen unit", async () => {
  const read = await reader("pt100");
  expect(await read("READ?")).toBeCloseTo(0, 4);
  expect(await read("MEAS:TEMP? FRTD,85")).toBeCloseTo(26.85, 1);
  expect(await read("UNIT:TEMP F;:READ?")).toBeCloseTo(80.33, 1);
  expect(await read("UNIT:TEMP K;:CONF:TEMP;:INIT;:FETC?")).toBeCloseTo(300, 1);
});

test.each([
  ["pt100", "RTD,85", 26.85 + 0.4 / 0.385],
  ["pt100", "TC,K", 30.85],
  ["pt100", "THER,5000", 9.9e37],
  ["thermistor", "THER,5000", 26.85],
  ["open", "FRTD", 9.9e37],
])("a %s probe read as %s gives %d", async (probe, type, expected) => {
  expect(await (await reader(probe))(`MEAS:TEMP? ${type}`)).toBeCloseTo(expected, 1);
});
