import { describe, expect, test } from "vitest";
import { BUILT_INS } from "../built-ins.js";
import { driverSuite, register, virtualInstrument } from "../index.js";

const DRIVERS = BUILT_INS.flatMap((plugin) => plugin.instruments ?? []);

const CASES = [
  ["rs-vna", "vna", { vna: "zva" }],
  ["rs-vna", "vna", { vna: "znb" }],
  ["keysight-vna", "vna", { vna: "pna" }],
  ["rs-nrp", "powerSensor", { sensor: "lan" }],
  ["rs-nrp-via-vna", "powerSensor", { sensor: "vna" }],
  ["rs-fsv", "analyzer", {}],
  ["focus-ituner", "tuner", { tuner: { firmware: "rabbit" } }],
  ["minicircuits-switch", "switch", {}],
];

describe.each(CASES)("%s as the %s of %j", (name, role, bench) => {
  const driver = DRIVERS.find((each) => each.name === name);
  register(test, driverSuite(driver, virtualInstrument(role, { bench })));
});

test("no built-in driver is left out", () => {
  expect(new Set(CASES.map(([name]) => name))).toEqual(new Set(DRIVERS.map(({ name }) => name)));
});
