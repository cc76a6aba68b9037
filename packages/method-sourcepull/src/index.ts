import { definePlugin } from "@noisewave/core";
import { misfit } from "./analysis/weighing.js";
import { noiseFit } from "./noise-fit.js";
import { sourcepull } from "./sourcepull.js";
import { sourcepullCouplers } from "./sourcepull-couplers.js";
import { sourcepullReceiver } from "./sourcepull-receiver.js";
import { sourcepullTwoPort } from "./sourcepull-two-port.js";

export default definePlugin({
  name: "@noisewave/method-sourcepull",
  methods: [sourcepull, sourcepullCouplers, sourcepullTwoPort, sourcepullReceiver, noiseFit],
  influences: [misfit],
});
