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
  ["keysight-power-meter", "powerSensor", { sensor: "epm-8480" }],
  ["keysight-x-series", "analyzer", { analyzer: "x-series" }],
  ["siglent-ssa", "analyzer", { analyzer: "siglent" }],
  ["rigol-rsa", "analyzer", { analyzer: "rigol" }],
  ["keysight-e36300", "supply", { supply: "e36300" }],
  ["rs-hmp", "supply", { supply: "hmp" }],
  ["rigol-dp800", "supply", { supply: "dp800" }],
  ["keithley-2400", "supply", { supply: "keithley-2400" }],
  ["keithley-2450", "supply", { supply: "keithley-2450" }],
  ["supply-noise-source", "noiseSource", { supply: "dp800", noiseSource: "supply" }],
  ["scpi-thermometer", "thermometer", {}],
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
