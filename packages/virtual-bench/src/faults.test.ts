import { once } from "node:events";
import { magnitudeSquared, toDb } from "@noisewave/rf";
import { describe, expect, test, vi } from "vitest";
import { across, LOADED_RECEIVERS, networkSweep, openBench, terminalAt } from "./bench.support.js";
import { startVirtualBench, type VirtualOptions } from "./index.js";

const SWEEP = { frequencyHz: [1e8, 2e8, 3e8], receivers: [3], ifBandwidthHz: 1e6, seconds: 1 };
const HARMLESS = ["split-reply", "delayed-reply"] as const;

async function noiseBench(options: VirtualOptions = {}) {
  const opened = await openBench(options);
  await opened.link(...LOADED_RECEIVERS, ["noiseSource.1", "analyzer.1"]);
  const read = async (role = "vna") => {
    const sweep = role === "vna" ? SWEEP : { ...SWEEP, frequencyHz: [1e8], receivers: [1] };
    return toDb((await (await opened.role(role)).noisePower.measure(sweep)).watts[0].reduce((a, b) => a + b));
  };
  return { ...opened, read };
}

describe.each(["socket", "vxi11", "hislip"] as const)("over %s", (transport) => {
  test.each(["dropped-connection", "instrument-error", "overload", "missing-value"] as const)(
    "%s fails the second measurement alone",
    async (kind) => {
      for (const instrument of ["vna", "analyzer"] as const) {
        const { bench, read, disconnect } = await noiseBench({ transport, faults: [{ kind, instrument, at: 2 }] });
        const first = await read(instrument);
        await expect(read(instrument)).rejects.toMatchObject({ name: "InstrumentError" });
        await disconnect();
        expect(await read(instrument)).toBeCloseTo(first, 1);
        expect(bench.state().struck).toEqual([{ kind, instrument, measurement: 2 }]);
      }
    },
  );

  test.each(HARMLESS)("a %s is only late", async (kind) => {
    const [plain, faulty] = [await noiseBench(), await noiseBench({ transport, faults: [{ kind, delay: "20 ms" }] })];
    expect(await faulty.read()).toBe(await plain.read());
    expect(faulty.bench.state().struck).toHaveLength(1);
  });

  test("a stale answer is dropped by its message id, or shows as an error", async () => {
    const { read } = await noiseBench({ transport, faults: [{ kind: "stale-answer", at: 2 }] });
    const first = await read();
    if (transport === "hislip") expect(await read()).not.toBe(first);
    else await expect(read()).rejects.toMatchObject({ name: "InstrumentError" });
  });

  test("a time-out gets no answer", async () => {
    const { read } = await noiseBench({
      transport,
      timeout: "300 ms",
      faults: [{ kind: "time-out", repeat: "always" }],
    });
    await expect(read()).rejects.toThrow(/timed out|time-out/);
  });
});

const READY = "OUTP OFF;:INIT:CONT OFF;:SENS:SWE:POIN 2;:INIT";

test("a stale answer is the last data, and comes before the true one", async () => {
  const { bench } = await openBench({ faults: [{ kind: "stale-answer", at: 2 }] });
  const { ask, reader } = terminalAt(bench.instruments.vna.address);
  const first = await ask(`${READY};:CALC:DATA? SDAT`);
  expect(await ask("INIT;:CALC:DATA? SDAT")).toBe(first);
  expect(await reader.line()).toBe(await ask("CALC:DATA? SDAT"));
});

test("a split reply arrives in pieces, and a missing value is 9.91E37", async () => {
  const { bench } = await openBench({ faults: [{ kind: "split-reply" }, { kind: "missing-value" }] });
  const { socket } = terminalAt(bench.instruments.vna.address);
  const pieces: string[] = [];
  socket.on("data", (piece) => pieces.push(String(piece))).write(`${READY};:CALC:DATA? FDAT\n`);
  await vi.waitFor(() => expect(pieces.join("")).toMatch(/^-?[\d.]+,9\.91E\+37\n$/), 30_000);
  expect(pieces.length).toBeGreaterThan(1);
});

test("a rate strikes about that often, at the same measurements for the same seed", async () => {
  async function struck(seed: number) {
    const { bench } = await openBench({ seed, faults: [{ kind: "overload", rate: 0.2 }] });
    await terminalAt(bench.instruments.vna.address).ask(`${READY}${";:INIT".repeat(499)};*OPC?`);
    return bench.state().struck.map(({ measurement }) => measurement);
  }
  const first = await struck(1);
  expect(Math.abs(first.length - 100)).toBeLessThan(30);
  expect(await struck(1)).toEqual(first);
  expect(await struck(2)).not.toEqual(first);
});

test.each(["lan", "vna"] as const)("the sensor on the %s has faults of its own", async (sensor) => {
  const { bench, role } = await openBench({ sensor });
  await (await role("vna")).safeState();
  bench.inject({ kind: "missing-value", instrument: "powerSensor", repeat: "always" });
  const { absolutePower } = await role("powerSensor");
  await expect(absolutePower.read(1e9)).rejects.toThrow(/9\.91/);
  bench.clearFaults();
  expect(await absolutePower.read(1e9)).toBeCloseTo(3e-6, 7);
});

test("interference raises one sweep, or all those of one tuner position", async () => {
  const { bench, role, read } = await noiseBench({ faults: [{ kind: "interference", at: 2 }] });
  const quiet = await read();
  expect((await read()) - quiet).toBeCloseTo(3, 1);
  bench.inject({ kind: "interference", instrument: "tuner", at: 2, size: "1 dB" });
  for (const [carriage, rise] of [
    [10, 0],
    [20, 1],
    [30, 0],
  ]) {
    await (await role("tuner")).tuning.moveTo([0, 1].map(() => ({ carriage, probe: 0 })));
    for (const _ of [1, 2]) expect((await read()) - quiet).toBeCloseTo(rise, 1);
  }
});

test("a stuck probe stays out while its controller reports it in", async () => {
  const { role, link } = await openBench({ faults: [{ kind: "stuck-probe" }] });
  const [{ sParameters }, { tuning }] = [await role("vna"), await role("tuner")];
  await link(...across("calUnit"));
  await sParameters.calibrate(networkSweep([2e9]), "uosm");
  await link(...across("tuner"));
  for (const [probe, pathA] of [
    [7000, 0],
    [7001, 0.6],
  ]) {
    await tuning.moveTo([0, 1].map(() => ({ carriage: 0, probe })));
    const s = await sParameters.measure(networkSweep([2e9]), "uosm");
    expect(magnitudeSquared(s, 2, 2)[0]).toBeCloseTo(pathA, 1);
    expect(magnitudeSquared(s, 3, 3)[0]).toBeCloseTo(0.6, 1);
  }
});

test.each(["dropped-connection", "instrument-error"] as const)("the tuner recovers from a %s", async (kind) => {
  const { bench, role, disconnect } = await openBench({ faults: [{ kind, instrument: "tuner" }] });
  const move = async () => (await role("tuner")).tuning.moveTo([0, 1].map(() => ({ carriage: 5, probe: 5 })));
  await expect(move()).rejects.toMatchObject({ name: "InstrumentError" });
  await disconnect();
  await move();
  expect(bench.state().tuner.map(({ wedged }) => wedged)).toEqual([false, false]);
});

test("the tuner takes one client, and is wedged by a reset until its power is cycled", async () => {
  const { bench } = await openBench({ tuner: { controllers: 1 } });
  const { address } = bench.addresses.filter(({ role }) => role === "tuner")[0];
  const first = terminalAt(address).socket;
  await once(first, "data");
  const second = terminalAt(address).socket;
  await once(second, "connect");
  first.write("POS?\r\n");
  await once(first, "data");
  expect(second.bytesRead).toBe(0);
  first.end();
  await once(second, "data");
  second.resetAndDestroy();
  await vi.waitFor(() => expect(bench.state().tuner).toEqual([{ connected: false, wedged: true }]), 30_000);
  const third = terminalAt(address).socket;
  await once(third, "connect");
  await terminalAt(bench.instruments.vna.address).ask("*IDN?");
  expect(third.bytesRead).toBe(0);
  bench.powerCycleTuner();
  await once(terminalAt(address).socket, "data");
});

test("a fault that an instrument cannot have is refused", async () => {
  await expect(startVirtualBench({ faults: [{ kind: "overload", instrument: "tuner" }] })).rejects.toThrow(
    "virtual.faults.0.instrument: the tuner cannot have the fault overload: choose vna or analyzer",
  );
});
