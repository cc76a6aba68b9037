import { test } from "node:test";
import { driverSuite, fakeScpi, register } from "@noisewave/testkit";
import { driver } from "./index.js";

// Write the instrument as its manual describes it. The more its replies depend on its settings, the more the suite finds.
const meter = fakeScpi({
  identity: "Example,PM1,1001,1.0",
  settings: { "UNIT:POW": "DBM", "SENS:FREQ": 50e6 },
  commands: {
    "CAL:ZERO:AUTO": () => {},
    "READ?"(settings) {
      const dbm = settings["SENS:FREQ"] === 1e9 ? -10 : -10.5;
      return settings["UNIT:POW"] === "W" ? 10 ** (dbm / 10 - 3) : dbm;
    },
  },
  calls: [
    {
      name: "reading −10 dBm at 1 GHz",
      prepare: ({ absolutePower }) => absolutePower.zero(),
      run: ({ absolutePower }) => absolutePower.read(1e9),
      expected: 1e-4,
    },
  ],
});

register(test, driverSuite(driver, meter));
