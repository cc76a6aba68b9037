import { duration } from "@noisewave/core";
import { telnetAddress, telnetKey } from "@noisewave/scpi";
import { z } from "zod";

const axis = z.int().min(1).max(8);

const path = z.strictObject({
  address: telnetAddress,
  carriage: axis.default(1).describe("The carriage's axis number"),
  probe: axis.default(2).describe("The probe's axis number"),
});

export const tunerOptions = z.strictObject({
  paths: z
    .array(path)
    .min(1)
    .max(2)
    .refine((paths) => {
      const axes = paths.flatMap(({ address, carriage, probe }) =>
        [carriage, probe].map((n) => telnetKey(address) + n),
      );
      return new Set(axes).size === axes.length;
    }, "an axis is named twice: give each carriage and probe of a controller its own number")
    .describe("One path for a single tuner, two for a differential one"),
  timeout: duration.prefault("10 s").describe("The longest wait for a reply"),
  moveTimeout: duration.prefault("120 s").describe("The longest wait for a move or for homing"),
  accuracy: z.strictObject({ tunerRepeatability: z.number().nonnegative().optional() }).optional(),
});

export type TunerOptions = z.output<typeof tunerOptions>;
