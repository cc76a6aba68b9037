// Flaws of a real bench, planted on the virtual one: each is corrected or named. The truth is ngspice's.
import { runJson } from "@noisewave/core";
import { describe, expect, test } from "vitest";
import { codesOf, errorsOf, measure, scratchFolder, testLab } from "./lab.support.js";

const base = { ambient: "296.5 K", ifBandwidth: "1 MHz", detectorTime: "20 s", uncertainty: "off" };
const UHF = { ...base, sweep: ["100 MHz", "300 MHz", "500 MHz"] };
const S_BAND = { ...base, sweep: { start: "2 GHz", stop: "3 GHz", points: 6 } };
const COLD_SOURCE = { ...UHF, method: "cold-source" };
const flawed = (flaws, more = {}) => ({ virtual: { flaws, ...more } });
const worstError = (got, amplifier, column = "nfDb") => Math.max(...errorsOf(got, amplifier, column).map(Math.abs));

describe("the source's match", () => {
  test.each([
    ["cold-source", "uhf-two-port"],
    ["coupler", "uhf-noisy-tail"],
  ])("is corrected in %s", async (method, dut) => {
    const got = await measure(testLab(), { ...UHF, method }, flawed({ sourceMatch: 0.3 }, { dut }));
    // Uncorrected, 1/|1 − 0.3·0.1|² is up to 0.26 dB.
    expect(worstError(got, dut)).toBeLessThan(0.02);
  });

  test("goes in the interval of a run that has no VNA calibration to give it", async () => {
    const lab = testLab();
    const bench = flawed({ sourceMatch: 0.1 });
    const recipe = { ...COLD_SOURCE, uncertainty: { trials: 400 } };
    const known = await measure(lab, recipe, bench);
    const data = { dut: `run:${known.run}`, receivers: `run:${known.run}` };
    const unknown = await measure(lab, { ...recipe, data }, bench);
    expect(worstError(unknown, "uhf-two-port")).toBeGreaterThan(0.04);
    expect(unknown.uncertainty.assumed).toContain("match.source");
    expect(known.uncertainty.assumed).not.toContain("match.source");
    for (const [p, width] of unknown.results.nfDbU95.entries()) expect(width).toBeGreaterThan(known.results.nfDbU95[p]);
  });
});

describe("an adapter of 60 ps at 2 to 3 GHz", () => {
  const recipe = { ...S_BAND, method: "cold-source" };
  const stated = { delay: "60 ps", loss: "0.1 dB" };
  const bench = flawed({ adapter: stated, sourceMatch: 0.1 });
  const errorOf = (got) => worstError(got, "s-band-two-port");

  test("is within the interval when it is not stated, and is taken off when it is, as a line or as a file", async () => {
    const rows = [2, 2.2, 2.4, 2.6, 2.8, 3].map((gigahertz) => {
      const through = `-0.1 ${-360 * gigahertz * 0.06}`;
      return `${gigahertz} -200 0 ${through} ${through} -200 0`;
    });
    const lab = testLab({ cwd: scratchFolder({ "adapter.s2p": ["# GHz S DB R 50", ...rows].join("\n") }) });
    const withoutAdapter = await measure(lab, recipe, "virtual");
    const unstated = await measure(lab, { ...recipe, uncertainty: { trials: 400 } }, bench);
    const moved = (got) => got.results.nfDb.map((nfDb, p) => Math.abs(nfDb - withoutAdapter.results.nfDb[p]));
    expect(Math.max(...moved(unstated))).toBeGreaterThan(0.25);
    for (const [p, error] of errorsOf(unstated, "s-band-two-port").entries())
      expect(Math.abs(error)).toBeLessThan(unstated.results.nfDbU95[p]);
    expect(unstated.uncertainty.assumed).toContain("data.receiverAdapter");
    expect(JSON.stringify(await lab.budget(unstated.run))).toContain("Receivers' adapter");

    for (const adapter of [stated, "adapter.s2p"]) {
      const got = runJson(await lab.reanalyze(unstated.run, { "data.receiverAdapter": adapter }).done);
      expect(Math.max(...moved(got))).toBeLessThan(0.015);
      expect(got.uncertainty.assumed ?? "").not.toContain("receiverAdapter");
    }
  });

  test("can be stated in the bench file, goes with a reused calibration, and is behind the noise source too", async () => {
    const lab = testLab();
    const byNoiseSource = { ...recipe, receiverCalibration: "noise-source" };
    const floor = errorOf(await measure(lab, byNoiseSource, "virtual"));
    const first = await measure(lab, byNoiseSource, { ...bench, data: { receiverAdapter: stated } });
    const second = await measure(lab, { ...recipe, reuse: `run:${first.run}` }, bench);
    expect(errorOf(first)).toBeLessThan(floor + 0.015);
    expect(errorOf(second)).toBeLessThan(floor + 0.015);
  });

  test("that was not on the sensor is in the receiver's gain by its loss", async () => {
    const lab = testLab();
    const on = await measure(lab, { ...COLD_SOURCE, data: { receiverAdapter: stated } }, flawed({ adapter: stated }));
    const off = runJson(await lab.reanalyze(on.run, { "data.receiverAdapter.onSensor": false }).done);
    for (const [p, kelvin] of off.results.outputK.entries())
      expect(10 * Math.log10(kelvin / on.results.outputK[p])).toBeCloseTo(-0.1, 1);
  });

  test("is taken off in a source-pull", async () => {
    const pull = {
      ...base,
      method: "sourcepull-two-port",
      sweep: ["2.4 GHz", "2.6 GHz"],
      strategy: "swept",
      states: 6,
    };
    const got = await measure(testLab(), { ...pull, data: { receiverAdapter: stated } }, bench);
    expect(worstError(got, "s-band-two-port", "nfMinDb")).toBeLessThan(0.05);
  });

  test.each([
    [{ data: { receiverAdapter: { delay: 60 } } }, bench, /receiverAdapter.*60 ps/s],
    [{}, { ...bench, data: { receiverAdaptor: "none" } }, /Did you mean "receiverAdapter"/],
  ])("is refused when it is written wrongly", async (changes, benchFile, message) => {
    await expect(testLab().plan({ ...recipe, ...changes }, { bench: benchFile })).rejects.toThrow(message);
  });
});

describe("compression of 0.3 dB", () => {
  // The source gives 0.4 to 1.4 dB less than it is asked for, which leaves 0.22 to 0.28 dB.
  test.each([
    ["amplifier", "networkPower", /^The amplifier is compressed by 0\.2[2-8] dB/],
    ["receivers", "tonePower", /^Noise receiver 3 is compressed by 0\.2[2-8] dB/],
  ])("in the %s is refused, with a level that then reads right", async (part, key, message) => {
    const lab = testLab();
    const bench = flawed({ compression: { [part]: "0.3 dB" } });
    const refusal = await measure(lab, COLD_SOURCE, bench).catch((error) => error);
    expect(refusal.message).toMatch(message);
    const [, level] = new RegExp(`\`${key}: (.+?)\``).exec(refusal.message);
    expect(worstError(await measure(lab, { ...COLD_SOURCE, [key]: level }, bench), "uhf-two-port")).toBeLessThan(0.03);
  });
});

test("the source's broadband noise is taken off the sensor's reading, and named", async () => {
  // Uncorrected, −21 dBm beside −10 dBm is 0.33 dB. Only a VNA without source attenuators passes it all on.
  const got = await measure(
    testLab(),
    { ...COLD_SOURCE, tonePower: "-40 dBm" },
    flawed({ sourceNoise: "-21 dBm" }, { vnaOptions: ["K17"] }),
  );
  expect(worstError(got, "uhf-two-port")).toBeLessThan(0.02);
  expect(codesOf(got)).toContain("sensor-stray-power");
});

describe("drift", () => {
  test.each([
    ["coupler", "uhf-noisy-tail", { detectorTime: "5 s" }],
    ["correlation", "uhf-noisy-tail", { detectorTime: "5 s", samples: 200_000, sweep: ["300 MHz"] }],
  ])("is corrected in %s by repeatReceivers, as the last step", async (method, dut, more) => {
    const lab = testLab();
    const recipe = { ...UHF, method, ...more, repeatReceivers: true };
    expect((await lab.plan(recipe)).steps.at(-1).reading).toBe("receiversAfter");
    const got = await measure(lab, recipe, flawed({ drift: "2 dB" }, { dut }));
    const raw = runJson(await lab.reanalyze(got.run, { repeatReceivers: false }).done);
    expect(worstError(raw, dut)).toBeGreaterThan(0.15);
    expect(worstError(got, dut)).toBeLessThan(0.04);
  });

  test("is followed through a source-pull that refines its states, on a two-port VNA", async () => {
    const pull = {
      ...base,
      method: "sourcepull-two-port",
      sweep: ["2.4 GHz"],
      strategy: "swept",
      states: 6,
      refine: 1,
    };
    const recipe = { ...pull, detectorTime: "2 s", repeatReceivers: true, receiverPorts: [2] };
    const lab = testLab();
    const got = await measure(lab, recipe, flawed({ drift: "1 dB" }, { vnaPorts: 2 }));
    const raw = runJson(await lab.reanalyze(got.run, { repeatReceivers: false }).done);
    expect(worstError(raw, "s-band-two-port", "nfMinDb")).toBeGreaterThan(0.06);
    expect(worstError(got, "s-band-two-port", "nfMinDb")).toBeLessThan(0.04);
  });

  test("cannot be corrected afterwards, and a result says so", async () => {
    const lab = testLab();
    const { run } = await measure(lab, COLD_SOURCE, "virtual");
    expect(codesOf(runJson(await lab.reanalyze(run, { repeatReceivers: true }).done))).toContain("drift-not-followed");
  });
});

test("a left-over port extension and de-embedding do not reach the result", async () => {
  const bench = flawed({ leftOver: { portExtension: "150 ps", deembedding: "1 dB" } });
  expect(worstError(await measure(testLab(), COLD_SOURCE, bench), "uhf-two-port")).toBeLessThan(0.02);
});

test("a missing Σ load is named", async () => {
  const got = await measure(testLab(), { ...UHF, method: "coupler" }, flawed({ forgotten: ["sigma-load"] }));
  expect(codesOf(got)).toContain("sigma-load-missing");
});

test.each(["cold-source", "coupler"])("an unpowered amplifier is named by %s", async (method) => {
  const limits = [{ column: "nfDb", max: 100 }];
  const got = await measure(testLab(), { ...UHF, method, limits }, flawed({ forgotten: ["supply"] }));
  expect(codesOf(got)).toContain("amplifier-unpowered");
  expect(got.verdict.outcome).toBe("inconclusive");
});

test("a level that the source lacks is refused with its key", async () => {
  const bench = { virtual: { vnaOptions: ["K17"] } };
  await expect(measure(testLab(), COLD_SOURCE, bench)).rejects.toThrow(/`tonePower` sets this level/);
});

test("a tone that calibrated another IF bandwidth is not taken", async () => {
  const lab = testLab();
  const { run } = await measure(lab, COLD_SOURCE, "virtual");
  const recipe = { ...COLD_SOURCE, ifBandwidth: "100 kHz", data: { receiverTones: `run:${run}` } };
  await expect(measure(lab, recipe, "virtual")).rejects.toThrow("ifBandwidth was 1 MHz, and is now 100 kHz");
});

describe("receiverPorts", () => {
  const twoPortVna = { virtual: { vnaPorts: 2 } };

  test("is named before step 1 by a two-port VNA", async () => {
    const handle = testLab().run(COLD_SOURCE, { bench: twoPortVna });
    const types = [];
    handle.events.subscribe(({ type }) => types.push(type));
    await expect(handle.done).rejects.toThrow(/has no port 3.*`receiverPorts: \[2\]`/);
    expect(types).not.toContain("rewire");
  });

  test.each([[[2]], [1]])("%j lets a two-port VNA measure a two-port", async (receiverPorts) => {
    const got = await measure(testLab(), { ...COLD_SOURCE, receiverPorts }, twoPortVna);
    expect(worstError(got, "uhf-two-port")).toBeLessThan(0.02);
  });

  test.each([
    ["coupler", [4, 3], {}],
    ["coupler", [1, 2], {}],
    ["correlation", [2, 4], { samples: 200_000, sweep: ["300 MHz"] }],
  ])("%s reads right on %j", async (method, receiverPorts, more) => {
    const dut = "uhf-noisy-tail";
    const got = await measure(testLab(), { ...UHF, method, receiverPorts, ...more }, { virtual: { dut } });
    expect(worstError(got, dut)).toBeLessThan(0.04);
  });

  test.each([
    [[3], /names one receiver, but this measurement reads two/],
    [[3, 3], /names one port twice/],
    [[3, 5], /receiverPorts/],
  ])("%j is refused for two outputs", async (receiverPorts, message) => {
    await expect(testLab().plan({ ...UHF, method: "coupler", receiverPorts })).rejects.toThrow(message);
  });
});
