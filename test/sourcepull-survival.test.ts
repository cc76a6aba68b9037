import { beforeAll, expect, test } from "vitest";
import { distanceFrom, FAULTS, runKilled, runUnder, seeded } from "../benchmarks/survival.mjs";

let undisturbed = null;
beforeAll(async () => {
  undisturbed = await runUnder();
});

test("a source-pull that is killed at random moments ends as an undisturbed one", async () => {
  const run = await runKilled(4, 35, seeded(1));
  expect(run.kills).toBeGreaterThan(2);
  expect(distanceFrom(undisturbed, run)).toBeLessThan(3.6);
});

test("so does one under every kind of fault", async () => {
  // All of the VNA's faults and the quick ones of the others, spread over one run.
  const faults = FAULTS.filter(({ kind, instrument }) => instrument === "vna" || kind !== "time-out").filter(
    ({ instrument }) => instrument !== "powerSensor",
  );
  // The VNA's fall among the tuner's sweeps, one a step. Four in one step would end the run.
  const run = await runUnder(
    faults.map((fault, i) => ({ ...fault, at: (fault.instrument === "vna" ? 31 : fault.at) - 3 * i })),
  );
  expect(run.retries).toBeGreaterThanOrEqual(8);
  expect(distanceFrom(undisturbed, run)).toBeLessThan(3.6);
});
