import vnas from "@noisewave/plugin-vna-rs";
import { toDb } from "@noisewave/rf";
import { sharedSession } from "@noisewave/scpi";
import { expect, test } from "vitest";
import { meddle, openBench, refused } from "../../scpi/src/virtual-bench.support.js";
import plugin from "./index.js";

const tone = { frequencyHz: 5e9, sourcePort: 2, powerW: 1e-4, ifBandwidthHz: 100 };

async function toneDb(sensor, spoil = async (_meter, _entry) => {}) {
  const lab = await openBench([plugin, vnas], { sensor });
  await lab.rewire(["vna.2", "sensor.1"]);
  const vna = await lab.connect("vna");
  await vna.safeState();
  const meter = await lab.connect("powerSensor");
  await spoil(meter, lab.bench.instruments.powerSensor);
  await meter.absolutePower.zero();
  await vna.tone.emit(tone);
  return toDb(await meter.absolutePower.read(tone.frequencyHz));
}

test.each(["epm", "epm-8480", "p-series", "u2000"])("an %s reads as an NRP, whatever was left on", async (sensor) => {
  const leaveOffset = (_, entry) => meddle(entry, "SENS:CORR:GAIN2 10");
  expect(await toneDb(sensor, leaveOffset)).toBeCloseTo(await toneDb("lan"), 1);
});

test("without its table, an 8480 sensor would be 0.08 dB low for each gigahertz", async () => {
  function skipTable(meter) {
    const { session } = sharedSession(meter);
    const set = session.set.bind(session);
    session.set = async (...setting) => setting[0].includes("CSET") || set(...setting);
  }
  expect((await toneDb("epm-8480", skipTable)) - (await toneDb("epm-8480"))).toBeCloseTo(-0.4, 1);
});

test("an 8480 sensor is refused a table of ones and a level under its range, and warned of a typical table", async () => {
  const { connect } = await openBench([plugin], { sensor: "epm-8480" });
  const warnings = [];
  const check = async (table, powerW) =>
    (await connect("powerSensor", { table })).absolutePower.check({ frequencyHz: [1e9], powerW }, (message) =>
      warnings.push(message),
    );
  await expect(check("DEFAULT", 1e-4)).rejects.toMatchObject(refused("holds no calibration factors"));
  await expect(check("MINE", 1e-8)).rejects.toMatchObject(refused("from -35 to 20 dBm, not -50"));
  await check("MINE", 1e-4);
  await check("HP8481A", 1e-4);
  expect(warnings).toEqual([expect.stringMatching("HP8481A has typical")]);
});
