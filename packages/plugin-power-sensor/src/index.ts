import { definePlugin } from "@noisewave/core";
import { keysightPowerMeter } from "./keysight.js";
import { rsNrp } from "./nrp.js";
import { rsNrpViaVna } from "./nrp-via-vna.js";

export default definePlugin({
  name: "@noisewave/plugin-power-sensor",
  instruments: [rsNrp, rsNrpViaVna, keysightPowerMeter],
});
