import {
  defineMethod,
  definePlugin,
  deviceStep,
  inDb,
  network,
  vnaCalibrationStep,
  vnaOptions,
  vnaReadings,
} from "@noisewave/core";
import { magnitudeSquared } from "@noisewave/rf";
import { z } from "zod";

// A two-port's gain. Put your readings, steps and equations in its place.
export const method = defineMethod({
  name: "__NAME__",
  about: "A two-port's gain",
  // Its own recipe keys, as zod schemas.
  options: { ...vnaOptions, direction: z.enum(["forward", "reverse"]).default("forward") },
  // Each comes from a file, an earlier run or the bench.
  readings: { ...vnaReadings, dut: network("the amplifier", { ports: { input: 1, output: 1 }, role: "device" }) },
  columns: { gainDb: { label: "Gain", unit: "dB", plot: "Gain", headline: true } },
  usesAmbient: false,
  // Plain data. Each step states all that it needs, since a resumed run may start at any of them.
  plan: (plan) => [vnaCalibrationStep(plan, 2), deviceStep(plan, 1)],
  // A stage is pure, and treats each point by itself. Its values are SI and linear until they become a column.
  analysis: (start) =>
    start.stage("gain", ({ dut }, { options }) => ({
      gainDb: inDb(options.direction === "forward" ? magnitudeSquared(dut.s, 1, 0) : magnitudeSquared(dut.s, 0, 1)),
    })),
});

export default definePlugin({ name: "__PACKAGE__", methods: [method] });
