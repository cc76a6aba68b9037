import { test } from "node:test";
import { methodSuite, register } from "@noisewave/testkit";
import { method } from "./index.js";

register(
  test,
  methodSuite(method, {
    recipe: { sweep: ["1 GHz", "2 GHz"] },
    bench: { dut: { s: "amplifier.s2p" } },
    // Take these from the amplifier's file, a closed form or a simulator: never from the method's own output.
    expected: { gainDb: { value: [20, 18], within: 0.01 } },
  }),
);
