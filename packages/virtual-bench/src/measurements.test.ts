import { BOLTZMANN, fromDbm, hotKelvin, magnitudeSquared, T0, toDb } from "@noisewave/rf";
import { describe, expect, test } from "vitest";
import {
  across,
  LOADED_AMPLIFIER,
  LOADED_RECEIVERS,
  networkSweep,
  openBench,
  referenceColumn,
  referenceNetwork,
} from "./bench.support.js";
import type { VirtualOptions } from "./index.js";
import { conjugate, DEGREE, element, plus, power, scaled, times } from "./physics/complex.js";

const UHF = [1e8, 2.5e8, 5e8];
const AMBIENT = 296.5;
const amplifier = referenceNetwork("amplifiers/uhf-high-cmrr.s4p");
const trueS = (hertz: number, row: number, col: number) =>
  element(amplifier.s, amplifier.frequencyHz.indexOf(hertz), row, col);

/** ngspice's ⟨bᵢ·bⱼ*⟩ of the outputs in kelvin, with the inputs on loads in the room. */
function trueOutput(hertz: number, i: number, j: number) {
  const cell = (name: string) => T0 * referenceColumn("amplifiers/uhf-high-cmrr.noise.csv", name)(hertz);
  const own = i === j ? ([cell(`c${i}${i}`), 0] as const) : ([cell("c34_re"), cell("c34_im")] as const);
  const [a, b] = [0, 1].map((input) => times(trueS(hertz, i - 1, input), conjugate(trueS(hertz, j - 1, input))));
  return plus(own, scaled(plus(a, b), AMBIENT));
}

const BENCHES: VirtualOptions[] = [
  { vna: "zva", transport: "vxi11", sensor: "vna" },
  { vna: "znb", transport: "hislip" },
  { vna: "zna", transport: "socket" },
];

describe.each(BENCHES)("the drivers on $vna over $transport", (options) => {
  test("read ngspice's S-parameters after a calibration", async () => {
    const { role, link } = await openBench(options);
    const { sParameters } = await role("vna");
    await expect(sParameters.calibrate(networkSweep(UHF), "uosm")).rejects.toThrow(/cal unit is not connected/);
    await link(...across("calUnit"));
    await sParameters.calibrate(networkSweep(UHF), "uosm");
    await link(...across("dut"));
    const s = await sParameters.measure(networkSweep(UHF), "uosm");
    for (const [p, hertz] of UHF.entries()) {
      for (let e = 0; e < 16; e++) {
        const error = plus(element(s, p, e >> 2, e & 3), scaled(trueS(hertz, e >> 2, e & 3), -1));
        expect(Math.sqrt(power(error))).toBeLessThan(0.002);
      }
    }
  });

  test("read ngspice's output noise after the power calibration, and 25 dB more without", async () => {
    const { role, link } = await openBench(options);
    const [vna, sensor] = [await role("vna"), await role("powerSensor")];
    await vna.safeState();
    await link(["vna.1", "sensor.1"]);
    await sensor.absolutePower.zero();
    const source: number[] = [];
    for (const frequencyHz of UHF) {
      const reference = await vna.tone.emit({ frequencyHz, sourcePort: 1, powerW: fromDbm(-10), ifBandwidthHz: 1e3 });
      source.push((await sensor.absolutePower.read(frequencyHz)) / reference);
    }
    await link(["vna.1", "receiver3.1"]);
    const waves = await vna.tone.measure({
      frequencyHz: UHF,
      sourcePort: 1,
      powerW: fromDbm(-50),
      ifBandwidthHz: 1e3,
      receivers: [3],
    });
    const gain = UHF.map((_, p) => magnitudeSquared(waves, 1)[p] / magnitudeSquared(waves, 0)[p] / source[p]);

    const sweep = { frequencyHz: UHF, receivers: [3, 4], ifBandwidthHz: 5e6, seconds: 0.05 };
    await link(...LOADED_RECEIVERS);
    const cold = await vna.noisePower.measure(sweep);
    await link(...LOADED_AMPLIFIER);
    const hot = await vna.noisePower.measure(sweep);
    expect(hot.noiseBandwidthStated).toBe(true);
    for (const [p, hertz] of UHF.entries()) {
      const perKelvin = BOLTZMANN * hot.noiseBandwidthHz * gain[p];
      const kelvin = (hot.watts[0][p] - cold.watts[0][p]) / perKelvin + AMBIENT;
      // The mismatch that this ignores is up to 0.07 dB.
      expect(Math.abs(toDb(kelvin / trueOutput(hertz, 3, 3)[0]))).toBeLessThan(0.1);
      expect(Math.abs(toDb(cold.watts[0][p] / perKelvin / T0) - 5)).toBeLessThan(0.5);
      expect(Math.abs(toDb(gain[p]) - 25)).toBeLessThan(1.5);
      expect(Math.abs(toDb(source[p]))).toBeGreaterThan(0.5);
    }
  });
});

test.each([
  ["uhf-two-port", 3e8],
  ["s-band-two-port", 2.5e9],
])("a Y-factor measurement reads the noise figure of %s, the default in its band", async (name, hertz) => {
  const { role, link } = await openBench({}, { frequencyHz: [hertz] });
  const { noiseSource, noisePower } = await role("analyzer");
  const enr = await noiseSource.enr();
  if (!enr) throw new Error("The bindings state no ENR");
  const row = enr.frequencyHz.findIndex((tabulated) => tabulated > hertz);
  const weight = (hertz - enr.frequencyHz[row - 1]) / (enr.frequencyHz[row] - enr.frequencyHz[row - 1]);
  const hotK = hotKelvin(enr.enrDb[row - 1] * (1 - weight) + enr.enrDb[row] * weight);
  async function yFactor() {
    const watts = [];
    for (const on of [false, true]) {
      await noiseSource.set(on);
      watts.push(
        (await noisePower.measure({ frequencyHz: [hertz], receivers: [1], ifBandwidthHz: 5e6, seconds: 10 }))
          .watts[0][0],
      );
    }
    const y = watts[1] / watts[0];
    return { kelvin: (hotK - y * AMBIENT) / (y - 1), rise: watts[1] - watts[0] };
  }
  await link(["noiseSource.1", "analyzer.1"]);
  const alone = await yFactor();
  await link(["noiseSource.1", "twoPortDut.1"], ["twoPortDut.2", "analyzer.1"]);
  const chain = await yFactor();
  const nfDb = toDb(1 + (chain.kelvin - (alone.kelvin * alone.rise) / chain.rise) / T0);
  expect(Math.abs(nfDb - referenceColumn(`amplifiers/${name}.truth.csv`, "nfDb")(hertz))).toBeLessThan(0.01);
});

describe("the mixers", () => {
  const hertz = 4e8;
  const angle = ([re, im]: readonly [number, number]) => Math.atan2(im, re);

  async function observe(options: VirtualOptions) {
    const { role, link } = await openBench(options);
    const vna = await role("vna");
    await link(["vna.1", "splitter.3"], ["splitter.1", "receiver3.1"], ["splitter.2", "receiver4.1"]);
    const phases = [];
    for (const sideband of ["normal", "image"] as const) {
      const b = await vna.tone.measure({
        frequencyHz: [hertz],
        sourcePort: 1,
        powerW: 1e-8,
        ifBandwidthHz: 1e3,
        receivers: [3, 4],
        sideband,
      });
      phases.push(angle(times(element(b, 0, 1, 0), conjugate(element(b, 0, 2, 0)))));
    }
    async function sums() {
      let [first, second, re, im] = [0, 0, 0, 0];
      for await (const { waves } of vna.complexSamples.stream({
        frequencyHz: hertz,
        receivers: [3, 4],
        ifBandwidthHz: 5e6,
        samples: 200_000,
      })) {
        const [x, y] = waves;
        for (let at = 0; at < x.length; at += 2) {
          first += x[at] ** 2 + x[at + 1] ** 2;
          second += y[at] ** 2 + y[at + 1] ** 2;
          re += x[at] * y[at] + x[at + 1] * y[at + 1];
          im += x[at + 1] * y[at] - x[at] * y[at + 1];
        }
      }
      return { first, second, cross: [re, im] as const };
    }
    await link(...LOADED_RECEIVERS);
    const cold = await sums();
    await link(...LOADED_AMPLIFIER);
    const hot = await sums();
    const coherence = scaled(hot.cross, 1 / Math.sqrt((hot.first - cold.first) * (hot.second - cold.second)));
    return { before: (phases[0] + phases[1]) / 2, after: (phases[0] - phases[1]) / 2, coherence };
  }

  test("show φ ± α to a tone, and e^(jα)·Re(C34·e^(jφ)) to noise", async () => {
    const { before, after, coherence } = await observe({});
    expect(before / DEGREE).toBeGreaterThan(10);
    expect(before / DEGREE).toBeLessThan(35);
    expect(Math.abs(after / DEGREE)).toBeGreaterThan(20);
    const [re, im] = trueOutput(hertz, 3, 4);
    const scale = Math.sqrt((trueOutput(hertz, 3, 3)[0] - AMBIENT) * (trueOutput(hertz, 4, 4)[0] - AMBIENT));
    const heard = times(coherence, [Math.cos(after), -Math.sin(after)]);
    expect(Math.abs(heard[0] - (re * Math.cos(before) - im * Math.sin(before)) / scale)).toBeLessThan(0.01);
    expect(Math.abs(heard[1])).toBeLessThan(0.01);
  });

  test("sampled in turn, keep a tone's phase and lose the correlation", async () => {
    const [together, inTurn] = [await observe({}), await observe({ sampling: "in-turn" })];
    expect(inTurn.before).toBeCloseTo(together.before, 2);
    expect(Math.sqrt(power(inTurn.coherence))).toBeLessThan(0.01);
  });
});

test.each([
  { firmware: "rabbit", controllers: 2 },
  { firmware: "stm32", controllers: 1 },
] as const)("the $firmware tuner with $controllers controllers", async (tuner) => {
  const { bench, role, link } = await openBench({ tuner });
  const [{ sParameters }, { tuning }] = [await role("vna"), await role("tuner")];
  const sweep = { ...networkSweep([2e9, 2.5e9, 3e9]), powerW: 1e-3 };
  await link(...across("calUnit"));
  await sParameters.calibrate(sweep, "uosm");
  await link(...across("tuner"));
  const [{ probeLimit, metresPerStep }] = (await tuning.describe()).paths;
  async function at(carriage: number, probe: number) {
    await tuning.moveTo([0, 1].map(() => ({ carriage, probe })));
    const s = await sParameters.measure(sweep, "uosm");
    return [2, 3].map((port) => element(s, 1, port, port));
  }
  const size = (gamma: readonly [number, number]) => Math.sqrt(power(gamma));

  expect(size((await at(0, 0))[0])).toBeLessThan(0.005);
  const [deep] = await at(0, probeLimit);
  expect(size(deep)).toBeGreaterThan(0.83);
  expect(size(deep)).toBeLessThan(0.88);

  const quarterWave = Math.round(299_792_458 / 2.5e9 / 4 / metresPerStep);
  expect(size(plus(deep, (await at(quarterWave, probeLimit))[0]))).toBeLessThan(0.01);
  const [a, b] = await at(0, Math.round(0.7 * probeLimit));
  expect(size(plus(a, scaled(b, -1))) / size(a)).toBeGreaterThan(0.003);
  expect(size(plus(a, scaled(b, -1))) / size(a)).toBeLessThan(0.03);

  const repeatError = size(plus(deep, scaled((await at(0, probeLimit))[0], -1)));
  expect(repeatError).toBeGreaterThan(1e-4);
  expect(repeatError).toBeLessThan(0.006);

  const before = bench.seconds();
  for (const carriage of [100, 200, 300]) await tuning.moveTo([0, 1].map(() => ({ carriage, probe: 50 })));
  expect(bench.seconds() - before).toBeCloseTo(21, 0);
});
