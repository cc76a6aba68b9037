import type { Driver } from "@noisewave/core";
import type { Suite } from "../suite.js";
import { faultChecks } from "./fault-checks.js";
import { healthyChecks } from "./healthy-checks.js";
import type { RigStarter } from "./rig.js";

export interface DriverSuiteOptions {
  /** How long any one call may take, its own time-out included. Default: 30. */
  patienceSeconds?: number;
}

/** What noisewave expects of a driver, tried on a simulated instrument: see `fakeScpi`, `virtualInstrument` and `pluginSimulator`. */
export function driverSuite(
  driver: Driver,
  start: RigStarter,
  { patienceSeconds = 30 }: DriverSuiteOptions = {},
): Suite {
  return Object.entries({ ...healthyChecks, ...faultChecks }).map(([name, check]) => ({
    name,
    run: () => check({ driver, start, patienceSeconds }),
  }));
}
