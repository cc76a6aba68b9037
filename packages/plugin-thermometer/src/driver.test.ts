import { expect, test } from "vitest";
import { openBench } from "../../scpi/src/virtual-bench.support.js";
import plugin from "./index.js";

async function read(thermometer, options) {
  const { connect } = await openBench([plugin], { thermometer, ambient: "300 K", errors: "none" });
  return (await connect("thermometer", options)).roomTemperature.read();
}

test.each(["pt100", "thermistor"])("a %s gives the room's temperature in kelvin", async (probe) => {
  expect(await read(probe)).toBeCloseTo(300, 1);
});

test("on two wires a Pt100's leads add a kelvin", async () => {
  expect(await read("pt100", { probe: "pt100-two-wire" })).toBeCloseTo(301, 1);
});

test.each(["open", "thermistor"])("a probe that is %s, taken for a Pt100, gives no number", async (probe) => {
  await expect(read(probe, { probe: "pt100" })).rejects.toThrow("plugged in, and that it is a pt100");
});
