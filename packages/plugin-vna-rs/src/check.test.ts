import { describe, expect, test } from "vitest";
import { ignoring, meddle, openBench, refused } from "../../scpi/src/virtual-bench.support.js";
import plugin from "./index.js";

const frequencyHz = [100e6, 200e6];

describe.each(["zva", "znb"])("a %s", (model) => {
  test.each(["sParameters", "tone", "noisePower", "complexSamples"])(
    "checks a demand on %s without switching a source on",
    async (capability) => {
      const { connect, sent } = await openBench([plugin], { vna: model });
      const { check } = (await connect("vna"))[capability];
      await check({ frequencyHz, ifBandwidthHz: 1e6, powerW: 1e-6, ports: [3, 4] });
      await expect(check({ frequencyHz, ifBandwidthHz: 40e6 })).rejects.toMatchObject(refused(/K17/));
      await expect(check({ frequencyHz, powerW: 10 })).rejects.toMatchObject(refused(/source's range/));
      await expect(check({ frequencyHz: [1e9, 90e9] })).rejects.toMatchObject(refused(/covers .* has 90 GHz/));
      await expect(check({ frequencyHz: [1e3, 1e9] })).rejects.toMatchObject(refused(/covers .* has 1 kHz/));
      await expect(check({ frequencyHz, ports: [1, 5] })).rejects.toMatchObject(refused(/no port 5/));
      expect(sent).not.toContain("OUTP ON");
    },
  );
});

test("a tone that is far from the level asked for is refused, and a left-over power offset does not make one", async () => {
  const { connect, rewire, bench } = await openBench([plugin]);
  await rewire(["vna.1", "vna.2"]);
  const tone = { frequencyHz, sourcePort: 1, powerW: 1e-6, ifBandwidthHz: 1e3, receivers: [2] };
  const vna = await connect("vna");
  await vna.tone.measure(tone);
  await meddle(bench.instruments.vna, "SOUR2:POW1:OFFS 15,CPAD");
  const careless = ignoring(await connect("vna"), /POW\d:OFFS/);
  await expect(careless.tone.measure(tone)).rejects.toMatchObject(refused(/set to -30.0 dBm, but .* reads -1\d/));
  await expect(careless.tone.emit({ ...tone, frequencyHz: 1e8 })).rejects.toMatchObject(refused(/set to -30.0 dBm/));
  expect(bench.state().rfOn).toBe(false);
  await vna.tone.measure(tone);
});

test("a ZVA without source attenuators refuses a level that it would clip in silence", async () => {
  const { connect } = await openBench([plugin], { vnaOptions: [] });
  const { check } = (await connect("vna")).tone;
  await check({ frequencyHz, powerW: 1e-7 });
  await expect(check({ frequencyHz, powerW: 1e-8 })).rejects.toMatchObject(refused(/down to -40 dBm.*tonePower/));
  await expect(connect("vna", { sourceAttenuation: "10 dB" })).rejects.toMatchObject(refused(/B21/));
});

test("a ZVA's RMS detector counts no more samples than the instrument finishes points", async () => {
  const { connect, rewire } = await openBench([plugin], { errors: "realistic" });
  await rewire(["load3.1", "receiver3.1"]);
  const { noisePower } = await connect("vna");
  const { samples } = await noisePower.measure({ frequencyHz, receivers: [3], ifBandwidthHz: 5e6, seconds: 0.035 });
  // The simulated instrument takes 3.5 µs a point, where the filter alone would take 0.2 µs.
  expect(samples).toBeCloseTo(10_000, -3);
});
