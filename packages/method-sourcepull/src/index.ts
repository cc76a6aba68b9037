import { definePlugin } from "@noisewave/core";
import { noiseFit } from "./noise-fit.js";
import { sourcepull } from "./sourcepull.js";
import { sourcepullCouplers } from "./sourcepull-couplers.js";
import { sourcepullTwoPort } from "./sourcepull-two-port.js";

export default definePlugin({
  name: "@noisewave/method-sourcepull",
  methods: [sourcepull, sourcepullCouplers, sourcepullTwoPort, noiseFit],
});
