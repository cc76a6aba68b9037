import { wire } from "@noisewave/core";
import { driverSuite, methodSuite, pluginSimulator } from "@noisewave/testkit";
import { driver } from "./driver.js";
import plugin from "./index.js";
import { method } from "./method.js";
import { radiometer } from "./twin.js";

const rig = pluginSimulator(plugin, {
  bench: { ambient: "300 K" },
  calls: (bench) => [
    {
      name: "a load has the room's temperature",
      prepare: () => bench.rewire(wire([["load1.1", "radiometer.1"]], { parts: { radiometer } })),
      run: ({ brightness }) => brightness.read(3e8),
      expected: 300,
      tolerance: 1e-3,
    },
  ],
});

export const suites = [
  ...driverSuite(driver, rig),
  ...methodSuite(method, {
    recipe: { sweep: { start: "100 MHz", stop: "500 MHz", points: 5 }, ambient: "296.5 K" },
    bench: { dut: "uhf-two-port" },
    plugins: [plugin],
    // ngspice's figures for that amplifier.
    expected: { nfDb: { value: [3.9112, 3.9165, 3.9253, 3.9375, 3.9533], within: 0.01 } },
  }),
];
