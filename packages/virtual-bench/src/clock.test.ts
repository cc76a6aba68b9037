import { afterEach, expect, test, vi } from "vitest";
import { LOADED_AMPLIFIER, openBench, terminalAt } from "./bench.support.js";
import { Clock } from "./clock.js";

afterEach(() => void vi.useRealTimers());

test("reconnections, sweeps and sleeps add up", async () => {
  const { bench, role, link } = await openBench();
  await link(...LOADED_AMPLIFIER);
  await link(...LOADED_AMPLIFIER);
  expect(bench.seconds()).toBe(60);
  const frequencyHz = [1e8, 2e8, 3e8, 4e8];
  await (await role("vna")).noisePower.measure({ frequencyHz, receivers: [3, 4], ifBandwidthHz: 5e6, seconds: 0.05 });
  await bench.sleep(3);
  expect(bench.seconds()).toBeCloseTo(63.2, 9);
});

test("moves overlap each other and the sleeps between polls, and take their time over the speed", async () => {
  vi.useFakeTimers();
  const [instant, fast, arrived] = [new Clock(0), new Clock(10), vi.fn()];
  for (const _ of ["A", "B"]) instant.move(7, arrived);
  await instant.sleep(0.1);
  instant.settle();
  await instant.sleep(0.5);
  expect([instant.seconds, arrived.mock.calls.length]).toEqual([7.5, 2]);
  fast.move(7, arrived);
  vi.advanceTimersByTime(699);
  expect(arrived).toHaveBeenCalledTimes(2);
  vi.advanceTimersByTime(1);
  expect(arrived).toHaveBeenCalledTimes(3);
});

test("in real time a sweep outlasts INIT, and waiting ends on an abort or a close", async () => {
  const { bench } = await openBench({ speed: 1 });
  const { tell } = terminalAt(bench.instruments.vna.address);
  expect(await tell("INIT:CONT OFF;:SENS:BAND 1;:INIT;:CALC:DATA? SDAT")).toBe(-230);
  const stop = new AbortController();
  const [aborted, closed] = [bench.sleep(1000, stop.signal), bench.sleep(1000)];
  stop.abort(new Error("stopped"));
  await expect(aborted).rejects.toThrow("stopped");
  await bench.close();
  await closed;
  expect(bench.seconds()).toBe(201);
});
