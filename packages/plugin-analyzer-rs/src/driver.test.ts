import { BOLTZMANN, hotKelvin, toDb } from "@noisewave/rf";
import { expect, test } from "vitest";
import {
  expectToSurvive,
  HARMLESS_FAULTS,
  isSurvivable,
  LINK_FAULTS,
  openBench,
  refused,
  TRANSPORTS,
} from "../../scpi/src/virtual-bench.support.js";
import plugin from "./index.js";

const sweep = { frequencyHz: [100e6, 1e9], receivers: [1], ifBandwidthHz: 3e6, seconds: 0.1 };

async function withSource(options, files) {
  const lab = await openBench([plugin], options, files);
  await lab.rewire(["noiseSource.1", "analyzer.1"]);
  return lab;
}

test.each(TRANSPORTS)(
  "reads the noise source's k·B·(Thot − Tcold) over %s, to the analyzer's gain error",
  async (transport) => {
    const { connect, bench } = await withSource({ transport });
    const analyzer = await connect("analyzer");
    const cold = await analyzer.noisePower.measure(sweep);
    await analyzer.noiseSource.set(true);
    const hot = await analyzer.noisePower.measure(sweep);
    const { frequencyHz, enrDb } = await analyzer.noiseSource.enr();
    for (const [point, hertz] of sweep.frequencyHz.entries()) {
      const excess = hotKelvin(enrDb[frequencyHz.indexOf(hertz)]) - 296.5;
      // The simulated analyzer has an uncalibrated 1.4 ± 0.7 dB with its preamplifier.
      const gainDb = toDb((hot.watts[0][point] - cold.watts[0][point]) / (BOLTZMANN * hot.noiseBandwidthHz * excess));
      expect(Math.abs(gainDb - 1.4)).toBeLessThan(0.75);
    }
    expect(hot).toMatchObject({ noiseBandwidthStated: true, samples: 319_350 });
    expect(bench.state().noiseSourceOn).toBe(true);
    await (await connect("analyzer")).safeState();
    expect(bench.state().noiseSourceOn).toBe(false);
  },
);

test("the power follows the resolution bandwidth, and one that is rounded is refused", async () => {
  const { noisePower } = await (await withSource()).connect("analyzer", { noiseBandwidth: undefined });
  const [wide, narrow] = [await noisePower.measure(sweep), await noisePower.measure({ ...sweep, ifBandwidthHz: 1e6 })];
  expect(toDb(wide.watts[0][0] / narrow.watts[0][0])).toBeCloseTo(toDb(3), 1);
  expect(narrow).toMatchObject({ noiseBandwidthHz: expect.closeTo(1.0645e6, -2), noiseBandwidthStated: false });
  await expect(noisePower.measure({ ...sweep, ifBandwidthHz: 4e6 })).rejects.toMatchObject({
    command: "BAND 4000000",
    retry: false,
  });
  await expect(noisePower.measure({ ...sweep, receivers: [3] })).rejects.toThrow("one receiver");
});

test("the ENR table comes from a file, from rows or from nowhere", async () => {
  const files = { "a.enr": "[Filetype ENR]\n1 GHz, 15.2\n2 GHz, 15.1\n", "b.csv": "1000;15,2\n2000;15,1\n" };
  const { connect } = await withSource({}, files);
  const enr = async (table) => (await connect("analyzer", { enr: table })).noiseSource.enr();
  const expected = { frequencyHz: Float64Array.of(1e9, 2e9), enrDb: Float64Array.of(15.2, 15.1) };
  const rows = [
    ["1 GHz", "15.2 dB"],
    ["2 GHz", "15.1 dB"],
  ];
  expect(await enr("a.enr")).toEqual(expected);
  expect(await enr({ file: "b.csv", frequencyUnit: "MHz" })).toEqual(expected);
  expect(await enr(rows)).toEqual(expected);
  expect(await enr(undefined)).toBeUndefined();
  await expect(enr(rows.toReversed())).rejects.toThrow("must ascend");
});

test("its unconfirmed commands are tried with the noise source off", async () => {
  const { connect, bench } = await withSource();
  const checks = await (await connect("analyzer")).diagnose();
  expect(new Set(checks.map(({ status }) => status))).toEqual(new Set(["accepted"]));
  expect(bench.state().noiseSourceOn).toBe(false);
});

const faults = [...LINK_FAULTS, ...HARMLESS_FAULTS, "overload", "missing-value"];
test.each(TRANSPORTS.flatMap((transport) => faults.map((kind) => [kind, transport])))(
  "%s over %s",
  async (kind, transport) => {
    const lab = await withSource({ transport });
    const { noisePower } = await lab.connect("analyzer");
    const [undisturbed] = (await noisePower.measure(sweep)).watts;
    await noisePower.measure({ ...sweep, ifBandwidthHz: 1e6 });
    await expectToSurvive(
      lab,
      { kind, instrument: "analyzer" },
      {
        survivable: isSurvivable(kind, transport),
        measure: (analyzer) => analyzer.noisePower.measure(sweep),
        check: ({ watts }) => expect(Math.abs(toDb(watts[0][0] / undisturbed[0]))).toBeLessThan(0.06),
      },
    );
  },
);

test("a demand that the analyzer cannot meet is refused, with the noise source off", async () => {
  const { connect, bench } = await withSource();
  const { check } = (await connect("analyzer")).noisePower;
  const { frequencyHz } = sweep;
  await check({ frequencyHz, ifBandwidthHz: 3e6, ports: [1] });
  await expect(check({ frequencyHz, ifBandwidthHz: 4e6 })).rejects.toMatchObject(refused("resolution bandwidth"));
  await expect(check({ frequencyHz: [1e9, 90e9] })).rejects.toMatchObject(refused("FREQ:CENT"));
  await expect(check({ frequencyHz, ports: [1, 2] })).rejects.toMatchObject(refused("the one receiver"));
  expect(bench.state().noiseSourceOn).toBe(false);
});
