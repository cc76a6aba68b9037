import { forDevices } from "@noisewave/core";
import { singleOutputPull } from "./single-output.js";

const DEVICES = {
  usual: "twoPort",
  instead: { singleInput: "`noise-matrix`", differential: "`sourcepull` or `sourcepull-couplers`" },
} as const;

/** Thesis 1.6. */
export const sourcepullTwoPort = forDevices(DEVICES, (shape) =>
  singleOutputPull("sourcepull-two-port", "Noise parameters of a two-port, with a single tuner or terminations", shape),
);
