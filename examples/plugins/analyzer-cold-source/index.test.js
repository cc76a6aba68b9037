import { test } from "node:test";
import { methodSuite, register } from "@noisewave/testkit";
import { analyzerColdSource } from "./index.js";

const sweep = { start: "100 MHz", stop: "500 MHz", points: 5 };

register(
  test,
  methodSuite(analyzerColdSource, {
    recipe: { sweep, ambient: "296.5 K", ifBandwidth: "5 MHz", detectorTime: "200 ms" },
    bench: { dut: "uhf-two-port" },
    // ngspice's figures for that amplifier.
    expected: { nfDb: { value: [3.9112, 3.9165, 3.9253, 3.9375, 3.9533], within: 0.03 } },
  }),
);
