import { definePlugin } from "@noisewave/core";
import { keysightXSeries } from "./keysight.js";
import { rigolRsa } from "./rigol.js";
import { siglentSsa } from "./siglent.js";

export default definePlugin({
  name: "@noisewave/plugin-analyzer",
  instruments: [keysightXSeries, siglentSsa, rigolRsa],
});
