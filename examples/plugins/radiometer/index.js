import { definePlugin } from "@noisewave/core";
import { measureBrightness, scaleError } from "./brightness.js";
import { driver } from "./driver.js";
import { method } from "./method.js";
import { radiometer, radiometerPad, twin } from "./twin.js";

export default definePlugin({
  name: "noisewave-plugin-radiometer",
  instruments: [driver],
  operations: [measureBrightness],
  influences: [scaleError],
  parts: [radiometer, radiometerPad],
  simulators: [twin],
  methods: [method],
});
