import vnas from "@noisewave/plugin-vna-rs";
import { toDb } from "@noisewave/rf";
import { describe, expect, test } from "vitest";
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

const tone = { frequencyHz: 2e9, sourcePort: 2, powerW: 1e-4, ifBandwidthHz: 100 };

async function zeroed(options) {
  const lab = await openBench([plugin, vnas], options);
  await lab.rewire(["vna.2", "sensor.1"]);
  const vna = await lab.connect("vna");
  await vna.safeState();
  const sensor = await lab.connect("powerSensor");
  await sensor.absolutePower.zero();
  return { ...lab, vna, sensor };
}

async function readTone(options, powerW = tone.powerW) {
  const { vna, sensor } = await zeroed(options);
  await vna.tone.emit({ ...tone, powerW });
  return sensor.absolutePower.read(tone.frequencyHz);
}

test.each(["zva", "znb"])(
  "both ways to the sensor of a %s read the same, and follow the source's power",
  async (vna) => {
    const [lan, viaVna] = [await readTone({ vna, sensor: "lan" }), await readTone({ vna, sensor: "vna" })];
    expect(Math.abs(toDb(lan / tone.powerW))).toBeLessThan(1.5);
    expect(toDb(viaVna / lan)).toBeCloseTo(0, 2);
    expect(toDb((await readTone({ vna, sensor: "vna" }, 1e-3)) / lan)).toBeCloseTo(10, 2);
  },
);

describe.each(["lan", "vna"])("the sensor by way of the %s", (way) => {
  test("reads next to nothing once zeroed, and cannot be zeroed under a tone", async () => {
    const { vna, sensor, bench } = await zeroed({ sensor: way });
    expect(Math.abs(await sensor.absolutePower.read(1e9))).toBeLessThan(1e-7);
    expect(bench.state().rfOn).toBe(false);
    await vna.tone.emit(tone);
    await expect(sensor.absolutePower.zero()).rejects.toThrow(/zero/);
  });

  test("refuses a level that it cannot read", async () => {
    const { check } = (await zeroed({ sensor: way })).sensor.absolutePower;
    await check({ frequencyHz: [1e8, 2e9], powerW: 1e-4 });
    for (const powerW of [1e-8, 1])
      await expect(check({ frequencyHz: [1e9], powerW })).rejects.toMatchObject(refused("from -35 to 20 dBm"));
  });

  test("has a serial number, and no command that is rejected", async () => {
    const { sensor } = await zeroed({ sensor: way });
    expect((await sensor.snapshot()).serial).toMatch(/900002/);
    expect((await sensor.diagnose()).map(({ status }) => status)).not.toContain("rejected");
  });

  const faults = [...LINK_FAULTS, ...HARMLESS_FAULTS, "missing-value"];
  const transports = way === "lan" ? TRANSPORTS : ["vxi11"];
  test.each(transports.flatMap((transport) => faults.map((kind) => [kind, transport])))(
    "%s over %s",
    async (kind, transport) => {
      const lab = await zeroed({ sensor: way, transport });
      await lab.vna.tone.emit({ ...tone, powerW: 10 * tone.powerW });
      const tenfold = await lab.sensor.absolutePower.read(tone.frequencyHz);
      await lab.vna.tone.emit(tone);
      // A fault on the way through the VNA ends the VNA's connection too.
      const connect = async (role, options) => (await lab.connect("vna", options)) && lab.connect(role, options);
      await expectToSurvive(
        { ...lab, connect },
        { kind, instrument: "powerSensor" },
        {
          survivable: isSurvivable(kind, transport),
          measure: ({ absolutePower }) => absolutePower.read(tone.frequencyHz),
          check: (watts) => expect(toDb(tenfold / watts)).toBeCloseTo(10, 2),
        },
      );
    },
  );
});

test("a reading through the VNA leaves its tone alone, and needs it at the frequency asked for", async () => {
  const { vna, sensor, sent, bench } = await zeroed({ sensor: "vna" });
  await vna.tone.emit(tone);
  sent.length = 0;
  await sensor.absolutePower.read(tone.frequencyHz);
  expect(sent.filter((command) => /^(OUTP|SOUR|SENS)[^?]*$/.test(command))).toEqual([]);
  await expect(sensor.absolutePower.read(1e9)).rejects.toThrow("no tone at 1000000000 Hz");
  await sensor.close();
  await vna.safeState();
  expect(bench.state().rfOn).toBe(false);
});

test("a way through the VNA that leads to no sensor says what to do", async () => {
  const { connect, bench } = await openBench([plugin, vnas], { sensor: "lan" });
  bench.instruments.second = { driver: "rs-nrp-via-vna" };
  await expect(connect("second")).rejects.toThrow("no power meter 1: plug the sensor into it");
  await expect(connect("second", { via: "powerSensor" })).rejects.toThrow("is no R&S network analyzer");
  await expect(connect("second", { via: "second" })).rejects.toThrow("own role");
});

test("a LAN sensor refuses a sweep past its range, and takes a reading for the doctor", async () => {
  const { sensor } = await zeroed({ sensor: "lan" });
  await expect(sensor.absolutePower.check({ frequencyHz: [1e9, 200e9] })).rejects.toMatchObject(refused("SENS:FREQ"));
  expect((await sensor.diagnose()).at(-1)).toMatchObject({ status: "accepted", detail: expect.stringMatching(/ W$/) });
});
