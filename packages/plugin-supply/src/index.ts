import { definePlugin } from "@noisewave/core";
import { keithley2400, keithley2450 } from "./keithley.js";
import { keysightE36300 } from "./keysight.js";
import { supplyNoiseSource } from "./noise-source.js";
import { rigolDp800 } from "./rigol.js";
import { rsHmp } from "./rs.js";

export default definePlugin({
  name: "@noisewave/plugin-supply",
  instruments: [keysightE36300, rsHmp, rigolDp800, keithley2400, keithley2450, supplyNoiseSource],
});
