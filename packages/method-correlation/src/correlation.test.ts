import { runJson } from "@noisewave/core";
import { describe, expect, test } from "vitest";
import { codesOf, errorsOf, mean, measure, repository, scratchFolder, testLab } from "../../../test/lab.support.js";

const LIVE = {
  method: "correlation",
  sweep: { start: "100 MHz", stop: "500 MHz", points: 3 },
  ambient: "296.5 K",
  ifBandwidth: "5 MHz",
  samples: 100_000,
  uncertainty: "off",
};
const QUICK = { ...LIVE, samples: 10_000 };
const NOISY_TAIL = { virtual: { dut: "uhf-noisy-tail" } };
const HERTZ = [1e8, 3e8, 5e8];
/** The virtual VNA's phase before its mixers, in degrees. */
const PHI = HERTZ.map((hertz) => 22.5 - 12.5 * Math.cos(hertz / 2.1e8));
const RADIANS = Math.PI / 180;

const worst = (errors) => Math.max(...errors.map(Math.abs));
const readingsOf = async (lab, run = "last") => (await lab.show(run)).readings.map(({ name }) => name);
const twoPort = (db, degrees) =>
  `# Hz S DB R 50\n${HERTZ.map((f) => `${f} -99 0 ${db} ${degrees} ${db} ${degrees} -99 0\n`).join("")}`;

/** Two separate amplifiers with a wave gain of 4, whose noise has a correlation that no S-parameter hints at. */
const ODD_AMPLIFIER = {
  "odd.s4p": `# Hz S RI R 50\n${HERTZ.map((f) => `${f} 0 0 0 0 0 0 0 0\n0 0 0 0 0 0 0 0\n4 0 0 0 0 0 0 0\n0 0 4 0 0 0 0 0\n`).join("")}`,
  "odd.csv": `Frequency (Hz),c11,c12_re,c12_im,c13_re,c13_im,c14_re,c14_im,c22,c23_re,c23_im,c24_re,c24_im,c33,c34_re,c34_im,c44\n${HERTZ.map((f) => `${f},1,0,0,0,0,0,0,1,0,0,0,0,40,-10,15,40\n`).join("")}`,
};

describe("on the virtual bench", () => {
  test("the example runs, and has no bias to state", async () => {
    const got = await measure(testLab(), repository("examples", "correlation.yaml"), "virtual");
    expect(worst(errorsOf(got, "uhf-high-cmrr"))).toBeLessThan(0.05);
    expect(got.results.nfDbU95.every((width) => width > 0.05 && width < 0.2)).toBe(true);
    expect(codesOf(got)).toEqual(["simulated"]);
  });

  test.each([
    ["uhf-noisy-tail", "zva", {}],
    ["uhf-low-cmrr", "znb", {}],
    ["uhf-noisy-tail", "zna", { receiverCalibration: "noise-source" }],
  ])("reads %s on a %s, and finds the receivers' phases", async (dut, vna, options) => {
    const got = await measure(testLab(), { ...LIVE, ...options }, { virtual: { dut, vna } });
    expect(worst(errorsOf(got, dut))).toBeLessThan(0.06);
    expect(worst(got.results.phaseBeforeMixersDeg.map((phase, p) => phase - PHI[p]))).toBeLessThan(0.2);
    expect(worst(got.results.phaseAfterMixersDeg.map((phase) => phase - 47))).toBeLessThan(0.2);
  });

  test("crossing the outputs measures a correlation of any phase, which one reading cannot", async () => {
    const lab = testLab({ cwd: scratchFolder(ODD_AMPLIFIER) });
    const both = await measure(lab, LIVE, { virtual: { dut: { s: "odd.s4p", noise: "odd.csv" } } });
    const inT0 = (kelvin) => mean(kelvin) / 290;
    const fromLoads = (16 * 296.5) / 290;
    expect(worst(both.results.nfDb.map((nf) => nf - 10 * Math.log10(1 + 50 / 16)))).toBeLessThan(0.05);
    expect(Math.abs(inT0(both.results.correlationReK) + 10)).toBeLessThan(0.3);
    expect(Math.abs(inT0(both.results.correlationImK) - 15)).toBeLessThan(1);
    expect(Math.abs(inT0(both.results.commonModeK) - 30 - fromLoads)).toBeLessThan(0.4);
    expect(Math.abs(inT0(both.results.differentialModeK) - 50 - fromLoads)).toBeLessThan(0.4);

    const one = runJson(await lab.reanalyze(both.run, { crossOutputs: false }).done);
    const misread = PHI.map((phi) => 10 * Math.log10(1 + (50 + 15 * Math.tan(phi * RADIANS)) / 16));
    expect(worst(one.results.nfDb.map((nf, p) => nf - misread[p]))).toBeLessThan(0.06);
    expect(codesOf(one)).toContain("method-bias");
    expect(one.results).not.toHaveProperty("correlationImK");
  });

  test.each([true, false])("de-embeds lossy, unequal fixtures, with crossOutputs: %s", async (crossOutputs) => {
    const files = { "in.s2p": twoPort(-1, -30), "plus.s2p": twoPort(-2, -20), "minus.s2p": twoPort(-1, -40) };
    const lab = testLab({ cwd: scratchFolder(files) });
    const data = {
      inputFixture: [{ plus: "in.s2p", minus: "in.s2p" }],
      outputFixture: [{ plus: "plus.s2p", minus: "minus.s2p" }],
    };
    const fixtures = { before: "in.s2p", after: ["plus.s2p", "minus.s2p"] };
    const got = await measure(lab, { ...LIVE, crossOutputs, data }, { virtual: { ...NOISY_TAIL.virtual, fixtures } });
    expect(worst(errorsOf(got, "uhf-noisy-tail"))).toBeLessThan(0.06);
    expect((await readingsOf(lab)).includes("crossed")).toBe(crossOutputs);
  });

  test("a later run reuses every calibration, and the samples default to bandwidth × time", async () => {
    const lab = testLab();
    const first = await measure(lab, LIVE, "virtual");
    const recipe = { ...LIVE, samples: undefined, detectorTime: "16 ms", reuse: `run:${first.run}` };
    const second = await measure(lab, recipe, NOISY_TAIL);
    const fresh = (await lab.show(second.run)).readings.filter(({ origin }) => origin.run === second.run);
    expect(fresh.map(({ name }) => name)).toEqual(["dut", "straight", "crossed"]);
    expect(fresh[1].reading.samples).toBe(80_000);
    expect(worst(errorsOf(second, "uhf-noisy-tail"))).toBeLessThan(0.06);
  });

  test("receivers that sample in turn are refused before the amplifier's noise is read", async () => {
    const lab = testLab();
    await expect(measure(lab, QUICK, { virtual: { sampling: "in-turn" } })).rejects.toThrow(/do not sample together/);
    expect((await readingsOf(lab)).at(-1)).toBe("commonNoise.cold");
  });

  test.each([true, false])(
    "a reused check does not hide that they now do, with crossOutputs: %s",
    async (crossOutputs) => {
      const [lab, recipe] = [testLab(), { ...QUICK, crossOutputs }];
      const first = await measure(lab, recipe, "virtual");
      const second = await measure(lab, { ...recipe, reuse: `run:${first.run}` }, { virtual: { sampling: "in-turn" } });
      expect(codesOf(first)).not.toContain("correlation-missing");
      expect(codesOf(second)).toContain("correlation-missing");
    },
  );
});

describe("with a flaw put into the stored readings", () => {
  /** The result before and after `spoil` has changed a run's readings, which it gets by name. */
  async function spoiled(spoil) {
    const lab = testLab();
    const before = await measure(lab, QUICK, NOISY_TAIL);
    const bundle = await lab.show(before.run);
    spoil(Object.fromEntries(bundle.readings.map(({ name, reading }) => [name, reading])));
    await (await lab.store()).addRun({ ...bundle, run: { ...bundle.run, id: "spoiled" } });
    return { before, after: runJson(await lab.reanalyze("spoiled").done) };
  }

  /** Changes one complex element of a matrix at every point. */
  function change({ data, rows, cols }, element, to) {
    for (let at = 2 * element; at < data.length; at += 2 * rows * cols) data.set(to(data[at], data[at + 1]), at);
  }
  const turned = (degrees) => (re, im) => {
    const [cos, sin] = [Math.cos(degrees * RADIANS), Math.sin(degrees * RADIANS)];
    return [re * cos - im * sin, re * sin + im * cos];
  };

  test("noise that both receivers share is subtracted", async () => {
    const { before, after } = await spoiled(({ straight, crossed, receiverCovariance, ...rest }) => {
      const shared = receiverCovariance.watts.data[0] / 4;
      for (const { watts } of [
        straight,
        crossed,
        receiverCovariance,
        rest["commonNoise.hot"],
        rest["commonNoise.cold"],
      ])
        change(watts, 1, (re, im) => [re + shared, im + shared]);
    });
    expect(worst(after.results.nfDb.map((nf, p) => nf - before.results.nfDb[p]))).toBeLessThan(1e-9);
  });

  test("a phase that drifted after its calibration is reported", async () => {
    const { before, after } = await spoiled(({ straight }) => change(straight.watts, 1, turned(15)));
    expect(codesOf(before)).not.toContain("phase-drift");
    expect(codesOf(after)).toContain("phase-drift");
  });

  test("frequencies at which the cables hide the real part are left empty", async () => {
    // What the splitter does not account for counts as the receivers' phase.
    const { after } = await spoiled(({ splitter }) => change(splitter.s, 2, turned(-47)));
    expect(after.results.nfDb.map((nf) => nf === null)).toEqual(PHI.map((phi) => Math.cos((phi + 47) * RADIANS) < 0.3));
    expect(codesOf(after)).toContain("correlation-hidden");
  });

  test.each([
    ["ignores the choice of sideband", ({ sidebandTones: tones }) => tones.image.data.set(tones.normal.data)],
    [
      "does not conjugate the image",
      ({ sidebandTones: { image } }) => [1, 2].map((wave) => change(image, wave, (re, im) => [re, -im])),
    ],
  ])("a VNA that %s is refused", async (_, spoil) => {
    await expect(spoiled(spoil)).rejects.toThrow(/do not sample together/);
  });

  test("a noise source that stays off proves nothing", async () => {
    const stayOff = (readings) => readings["commonNoise.hot"].watts.data.set(readings["commonNoise.cold"].watts.data);
    await expect(spoiled(stayOff)).rejects.toThrow(/too weak to show/);
  });
});
