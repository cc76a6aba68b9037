import { magnitudeSquared, toDb } from "@noisewave/rf";
import { sharedSession } from "@noisewave/scpi";
import { expect, test } from "vitest";
import { ignoring, meddle, openBench, refused } from "../../scpi/src/virtual-bench.support.js";
import plugin from "./index.js";

const frequencyHz = [100e6];
const tone = { frequencyHz, sourcePort: 1, powerW: 1e-8, ifBandwidthHz: 1e3, receivers: [3] };
const noise = { frequencyHz, receivers: [3], ifBandwidthHz: 200e3, seconds: 0.2 };

async function wired(...links) {
  const lab = await openBench([plugin], { vna: "pna" });
  await lab.rewire(...links);
  return lab;
}
const onLoad = () => wired(["load3.1", "receiver3.1"]);

async function densityDb(vna, more = {}) {
  const { watts, noiseBandwidthHz } = await vna.noisePower.measure({ ...noise, ...more });
  return toDb(watts[0][0] / noiseBandwidthHz);
}

test("the hidden cut of the IF bandwidth would lose most of the noise", async () => {
  const { connect } = await onLoad();
  const careless = await densityDb(ignoring(await connect("vna"), /BWID:TRAC/), { frequencyHz: [20e6] });
  expect((await densityDb(await connect("vna"), { frequencyHz: [20e6] })) - careless).toBeGreaterThan(3);
});

test("waves taken for √W would be 30 dB high, which a tone and the doctor both show", async () => {
  const vna = await (await wired(["vna.1", "receiver3.1"])).connect("vna");
  expect(Math.abs(toDb(magnitudeSquared(await vna.tone.measure(tone), 0)[0] / tone.powerW))).toBeLessThan(3);
  const { session } = sharedSession(vna);
  const queryFloats = session.queryFloats.bind(session);
  session.queryFloats = (command, into, format) => queryFloats(command, into, { ...format, scale: 1 });
  await expect(vna.tone.measure(tone)).rejects.toMatchObject(refused(/set to -50.0 dBm, but .* reads -(19|2\d)/));
  expect((await vna.diagnose())[0]).toMatchObject({ status: "rejected", detail: expect.stringMatching("30.00 dB") });
});

test("noise over a tone's gain is the same at a wide bandwidth, but only if the tone is read there", async () => {
  const { connect, rewire } = await wired(["vna.1", "receiver3.1"]);
  const vna = await connect("vna");
  const toneDb = async (more) => toDb(magnitudeSquared(await vna.tone.measure({ ...tone, ...more }), 1)[0]);
  const narrowTone = await toneDb();
  const wideTone = await toneDb({ noiseIfBandwidthHz: 5e6 });
  await rewire(["load3.1", "receiver3.1"]);
  const expected = (await densityDb(vna)) - narrowTone;
  const wideNoise = await densityDb(vna, { ifBandwidthHz: 5e6, seconds: 0.02 });
  expect(Math.abs(wideNoise - wideTone - expected)).toBeLessThan(0.1);
  expect(Math.abs(wideNoise - narrowTone - expected)).toBeGreaterThan(0.4);
  await expect(toneDb({ noiseIfBandwidthHz: 5e6 })).rejects.toMatchObject(refused("too weak"));
});

test("a source attenuator that followed the level would bend the ratio to the reference wave", async () => {
  async function bendDb(careless) {
    const vna = await (await wired(["vna.1", "vna.2"])).connect("vna");
    if (careless) ignoring(vna, /POW\d:ATT/);
    async function ratioDb(powerW) {
      const waves = await vna.tone.measure({ ...tone, receivers: [2], ifBandwidthHz: 10, powerW });
      return toDb(magnitudeSquared(waves, 1)[0] / magnitudeSquared(waves, 0)[0]);
    }
    return Math.abs((await ratioDb(1e-4)) - (await ratioDb(1e-8)));
  }
  expect(await bendDb(true)).toBeGreaterThan(0.15);
  expect(await bendDb(false)).toBeLessThan(0.01);
});

test("averaging that was left on would read noise low", async () => {
  const { connect, bench } = await onLoad();
  const vna = await connect("vna");
  const right = await densityDb(vna);
  await meddle(bench.instruments.vna, "SENS2:AVER:MODE POIN", "SENS2:AVER:COUN 16", "SENS2:AVER ON");
  expect(right - (await densityDb(ignoring(vna, /AVER/)))).toBeGreaterThan(0.7);
  expect(Math.abs((await densityDb(await connect("vna"))) - right)).toBeLessThan(0.1);
});

test("the image sideband has a phase of its own", async () => {
  const vna = await (await wired(["vna.1", "receiver3.1"])).connect("vna");
  async function phase(sideband) {
    const [aRe, aIm, bRe, bIm] = (await vna.tone.measure({ ...tone, sideband })).data;
    return Math.atan2(bIm * aRe - bRe * aIm, bRe * aRe + bIm * aIm);
  }
  const normal = await phase("normal");
  expect(await phase("image")).not.toBeCloseTo(normal, 0);
  expect(await phase(undefined)).toBeCloseTo(normal, 2);
});

test.each(["sParameters", "tone", "noisePower", "complexSamples"])(
  "checks a demand on %s without switching a source on",
  async (capability) => {
    const { connect, sent } = await onLoad();
    const { check } = (await connect("vna"))[capability];
    await check({ frequencyHz, ifBandwidthHz: 5e6, powerW: 1e-8, ports: [3, 4] });
    // The analyzer rounds up, without a word.
    await expect(check({ frequencyHz, ifBandwidthHz: 4e5 })).rejects.toMatchObject(refused("reads back as 600000"));
    await expect(check({ frequencyHz, powerW: 10 })).rejects.toMatchObject(refused("SOUR.:POW 40"));
    await expect(check({ frequencyHz: [1e9, 90e9] })).rejects.toMatchObject(refused("covers .* has 90 GHz"));
    await expect(check({ frequencyHz, ports: [1, 5] })).rejects.toMatchObject(refused("no port 5"));
    expect(sent).not.toContain("OUTP ON");
  },
);

test("an overload is an error, and leaves the sources off", async () => {
  const { connect, bench } = await wired(["vna.1", "receiver3.1"]);
  const vna = await connect("vna", { sourceAttenuation: "0 dB" });
  await expect(vna.tone.measure({ ...tone, powerW: 2e-3 })).rejects.toThrow(/overload/i);
  expect(bench.state().rfOn).toBe(false);
});

test("connecting changes nothing, the doctor needs no RF, and an option that the model lacks is refused", async () => {
  const { connect, sent } = await onLoad();
  const vna = await connect("vna");
  expect(sent.filter((command) => !command.includes("?"))).toEqual(["*CLS"]);
  expect((await vna.diagnose()).map(({ status }) => status)).toEqual([
    "accepted",
    "accepted",
    "not-tried",
    "not-tried",
  ]);
  expect(sent).not.toContain("OUTP ON");
  await expect(connect("vna", { receiverGain: "low" })).rejects.toMatchObject(refused("receiverGain"));
});
