import { runJson } from "@noisewave/core";
import { expect, test } from "vitest";
import { errorsOf, rms, testLab } from "../../../test/lab.support.js";

// benchmarks/pna-accuracy.mjs has the other methods.
const RECIPE = { sweep: ["100 MHz", "500 MHz"], ambient: "296.5 K", ifBandwidth: "1 MHz", detectorTime: "100 ms" };
const LEFT_OVER = { portExtension: "80 ps", deembedding: "1 dB", powerOffset: "20 dB" };

function start(recipe, virtual) {
  const { events, done } = testLab().run({ ...RECIPE, ...recipe }, { bench: { virtual } });
  const steps = [];
  events.subscribe({ next: ({ type }) => (type === "step" || type === "rewire") && steps.push(type), error() {} });
  return { steps, done };
}

test.each([
  ["correlation", "uhf-noisy-tail", {}, {}],
  ["cold-source", "uhf-two-port", { receiverPorts: [2] }, { vnaPorts: 2, flaws: { leftOver: LEFT_OVER } }],
])("%s on the PNA is within 0.05 dB RMS of ngspice", async (method, dut, options, bench) => {
  const { steps, done } = start({ method, ...options }, { vna: "pna", dut, ...bench });
  expect(rms(errorsOf(runJson(await done), dut))).toBeLessThan(0.05);
  expect(steps).toContain("step");
});

test.each([
  [{ vna: "pna", vnaPorts: 2 }, { method: "cold-source" }, /no port 3.*receiverPorts/s],
  [{ vna: "pna" }, { method: "coupler", ifBandwidth: "4 MHz" }, /reads back as 5000000/],
  [{ vnaOptions: ["B21"] }, { method: "coupler", ifBandwidth: "5 MHz" }, /K17/],
  [{ dut: "uhf-high-cmrr" }, { method: "sourcepull", strategy: "swept" }, /the tuner covers/],
])("on the bench %j, %j fails before the first step", async (virtual, recipe, message) => {
  const { steps, done } = start(recipe, virtual);
  await expect(done).rejects.toThrow(message);
  expect(steps).toEqual([]);
});
